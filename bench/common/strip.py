"""Turns an annotated package into the untyped one its authors might have written."""

import ast
from pathlib import Path

from bench.common.syntax import Function, is_overload, is_protocol, last_name, parameters, parse

# In these classes an annotation declares a field, so it has to stay.
FIELD_DECORATORS = {"dataclass", "define", "frozen", "mutable", "s", "attrs"}
FIELD_BASES = {"NamedTuple", "TypedDict", "BaseModel"}


class Stripper(ast.NodeTransformer):
    def __init__(self) -> None:
        self.annotations_declare_fields = [False]

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        if is_protocol(node):
            return node
        return self.descend(
            node,
            any(last_name(d) in FIELD_DECORATORS for d in node.decorator_list)
            or any(last_name(b) in FIELD_BASES for b in node.bases)
            or any(k.arg == "total" for k in node.keywords),
        )

    def visit_FunctionDef(self, node: Function) -> ast.AST | None:
        if is_overload(node):
            return None
        node.returns = None
        for parameter in parameters(node):
            parameter.annotation = None
        return self.descend(node, False)

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        if self.annotations_declare_fields[-1] or last_name(node.annotation) == "TypeAlias":
            return node
        if node.value is None:
            return None
        return ast.Assign([node.target], self.visit(node.value), lineno=node.lineno)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if ast.unparse(node.func) in ("cast", "t.cast", "typing.cast") and len(node.args) == 2:
            value: ast.AST = self.visit(node.args[1])
            return value
        return self.generic_visit(node)

    def descend(self, node: ast.AST, declares_fields: bool) -> ast.AST:
        self.annotations_declare_fields.append(declares_fields)
        self.generic_visit(node)
        self.annotations_declare_fields.pop()
        return node


def drop_telltale_imports(tree: ast.Module) -> None:
    """An import that only annotations used would give the answer away."""
    words = {n.id for n in ast.walk(tree) if isinstance(n, ast.Name)}
    strings = [n.value for n in ast.walk(tree) if isinstance(n, ast.Constant) and isinstance(n.value, str)]
    quoted = " ".join(s for s in strings if len(s) < 80 and "\n" not in s)

    def needed(statement: ast.stmt) -> bool:
        if not isinstance(statement, ast.Import | ast.ImportFrom):
            return True
        names = [(a.asname or a.name).split(".")[0] for a in statement.names]
        statement.names = [a for a, n in zip(statement.names, names, strict=True) if n in words or n in quoted]
        return bool(statement.names)

    for node in ast.walk(tree):
        if isinstance(node, ast.If) and last_name(node.test) == "TYPE_CHECKING":
            node.body = [s for s in node.body if needed(s)]


def strip_package(source: Path, target: Path) -> None:
    for path in source.rglob("*.py"):
        tree = Stripper().visit(parse(path))
        drop_telltale_imports(tree)
        for node in ast.walk(tree):
            body = getattr(node, "body", None)
            if body == [] and not isinstance(node, ast.Module):
                body.append(ast.Pass())
        out = target / path.relative_to(source)
        out.parent.mkdir(parents=True, exist_ok=True)
        out.write_text(ast.unparse(tree) + "\n", encoding="utf-8")
