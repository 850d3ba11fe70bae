"""Checks that annotating a file added annotations and did nothing else."""

import ast
from pathlib import Path

from bench.common.syntax import Function, last_name, parameters, parse

TYPING_CALLS = {"TypeVar", "ParamSpec", "TypeVarTuple"}


def only_inserts(before: bytes, after: bytes) -> bool:
    remaining = iter(after)
    return all(byte in remaining for byte in before)


class Eraser(ast.NodeTransformer):
    """Removes all that an annotator may add, from both sides of a comparison."""

    def visit(self, node: ast.AST) -> ast.AST | None:
        self.generic_visit(node)
        match node:
            case ast.Import() | ast.ImportFrom() | ast.AnnAssign(value=None) | ast.Pass():
                return None
            case ast.If(test=test, orelse=[]) if last_name(test) == "TYPE_CHECKING":
                return None
            case ast.Assign(value=ast.Call() as call) if last_name(call) in TYPING_CALLS:
                return None
            case ast.AnnAssign(target=target, value=ast.expr() as value):
                return ast.Assign([target], value)
            case ast.ClassDef():
                node.bases = [b for b in node.bases if last_name(b) != "Generic"]
            case _ if isinstance(node, Function):
                node.returns = None
                for parameter in parameters(node):
                    parameter.annotation = None
        return node


def erased(path: Path) -> str:
    return ast.dump(Eraser().generic_visit(parse(path)))


def harm_done(original: Path, annotated: Path) -> list[str]:
    found = []
    for before in sorted(original.rglob("*.py")):
        name = before.relative_to(original)
        after = annotated / name
        try:
            if after.read_bytes() == before.read_bytes():
                continue
            compile(after.read_bytes(), str(name), "exec", dont_inherit=True)
        except (OSError, SyntaxError) as error:
            found.append(f"{name}: {error}")
            continue
        if not only_inserts(before.read_bytes(), after.read_bytes()):
            found.append(f"{name}: original bytes were changed or removed")
        elif erased(before) != erased(after):
            found.append(f"{name}: code other than annotations differs")
    return found
