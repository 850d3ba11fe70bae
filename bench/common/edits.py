"""Lists the small edits that could plant a fault in a module, from its syntax alone."""

import ast
import random
from collections.abc import Container, Iterator
from dataclasses import dataclass
from pathlib import Path

from bench.common.syntax import Function

SWAPPED_ARGUMENTS = "swapped-arguments"
WRONG_LITERAL = "wrong-literal"
MISSPELT_MEMBER = "misspelt-member"
DROPPED_RETURN = "dropped-return"
WRONG_ARITY = "wrong-arity"
KINDS = [SWAPPED_ARGUMENTS, WRONG_LITERAL, MISSPELT_MEMBER, DROPPED_RETURN, WRONG_ARITY]

SHORTEST_MISSPELT_NAME = 4
TYPE_FIELDS = {"annotation", "returns"}


@dataclass(frozen=True)
class Edit:
    """Replaces a span within one line. Columns count UTF-8 bytes, as in `ast`."""

    kind: str
    file: str
    # The dotted name of the outermost function around the edit.
    function: str
    # The line of the innermost `def` around it.
    def_line: int
    # Of a compound statement only the header, or blame anywhere in its body would count.
    statement_lines: range
    assigns_attribute: bool
    line: int
    start: int
    end: int
    old: str
    new: str

    def apply(self, source: str) -> str:
        lines = source.encode().split(b"\n")
        line = lines[self.line - 1]
        lines[self.line - 1] = line[: self.start] + self.new.encode() + line[self.end :]
        return b"\n".join(lines).decode()


def call_mutations(call: ast.Call) -> Iterator[tuple[str, ast.expr]]:
    arguments = call.args
    if any(isinstance(argument, ast.Starred) for argument in arguments):
        return
    for index in range(len(arguments) - 1):
        first, second = arguments[index : index + 2]
        if ast.dump(first) != ast.dump(second):
            swapped = [*arguments[:index], second, first, *arguments[index + 2 :]]
            yield SWAPPED_ARGUMENTS, ast.Call(call.func, swapped, call.keywords)
    if arguments:
        yield WRONG_ARITY, ast.Call(call.func, arguments[:-1], call.keywords)
    extra = arguments[-1] if arguments else ast.Constant(0)
    yield WRONG_ARITY, ast.Call(call.func, [*arguments, extra], call.keywords)


def mutations(node: ast.AST) -> Iterator[tuple[str, ast.expr]]:
    """Gives each kind of fault that fits this node, with what would take the node's place."""
    match node:
        case ast.Call():
            yield from call_mutations(node)
        case ast.Constant(value=bool()) | ast.Return(value=ast.Constant(value=None)):
            pass
        case ast.Constant(value=int() | float() as number):
            yield WRONG_LITERAL, ast.Constant(str(number))
        case ast.Constant(value=str() as text):
            yield WRONG_LITERAL, ast.Constant(len(text))
        case ast.Constant(value=bytes() as data):
            yield WRONG_LITERAL, ast.Constant(data.decode("latin-1"))
        case ast.Attribute(value=owner, attr=name, ctx=ast.Load()) if len(name) >= SHORTEST_MISSPELT_NAME:
            middle = len(name) // 2
            yield MISSPELT_MEMBER, ast.Attribute(owner, name[:middle] + name[middle + 1 :], ast.Load())
        case ast.Return(value=ast.expr() as value):
            yield DROPPED_RETURN, value


def own_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """The node and its parts, without nested statements, annotations, docstrings and f-strings."""
    match node:
        case ast.JoinedStr() | ast.Expr(value=ast.Constant()):
            return
        # `''.join` with a number in place of the string would not parse.
        case ast.Attribute(value=ast.Constant()):
            yield node
            return
    yield node
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if name not in TYPE_FIELDS and isinstance(child, ast.expr | ast.keyword | ast.comprehension | ast.withitem):
                yield from own_nodes(child)


def statements_in_functions(
    node: ast.AST, scope: tuple[str, ...] = (), function: Function | None = None
) -> Iterator[tuple[str, Function, ast.stmt]]:
    """Gives each with the name of its outermost function, and its innermost function."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, Function | ast.ClassDef):
            inner_scope = scope if function else (*scope, child.name)
            yield from statements_in_functions(child, inner_scope, child if isinstance(child, Function) else function)
        elif not isinstance(child, ast.expr):
            if function and isinstance(child, ast.stmt):
                yield ".".join(scope), function, child
            yield from statements_in_functions(child, scope, function)


def header_lines(statement: ast.stmt) -> range:
    ends = [node.end_lineno or node.lineno for node in own_nodes(statement) if isinstance(node, ast.expr)]
    last = max(ends, default=None) if hasattr(statement, "body") else statement.end_lineno
    return range(statement.lineno, (last or statement.lineno) + 1)


def possible_edits(file: str, source: str) -> Iterator[Edit]:
    lines = source.encode().split(b"\n")
    for name, function, statement in statements_in_functions(ast.parse(source)):
        nodes = [node for node in own_nodes(statement) if isinstance(node, ast.expr | ast.stmt)]
        statement_lines = header_lines(statement)
        assigns_attribute = any(isinstance(n, ast.Attribute) and isinstance(n.ctx, ast.Store) for n in nodes)
        for node in nodes:
            if node.end_lineno != node.lineno or node.end_col_offset is None:
                continue
            for kind, replacement in mutations(node):
                yield Edit(
                    kind=kind,
                    file=file,
                    function=name,
                    def_line=function.lineno,
                    statement_lines=statement_lines,
                    assigns_attribute=assigns_attribute,
                    line=node.lineno,
                    start=node.col_offset,
                    end=node.end_col_offset,
                    old=lines[node.lineno - 1][node.col_offset : node.end_col_offset].decode(),
                    new=ast.unparse(replacement),
                )


def seeded_edit(package: Path, chance: random.Random, kinds: Container[str]) -> tuple[Path, str]:
    """A file, chosen by its size, and its text after one edit inside a function."""
    files = sorted(package.rglob("*.py"))
    while True:
        [file] = chance.choices(files, [each.stat().st_size for each in files])
        source = file.read_text()
        if edits := [edit for edit in possible_edits(file.name, source) if edit.kind in kinds]:
            return file, chance.choice(edits).apply(source)
