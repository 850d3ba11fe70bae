"""Whether a recorded value belongs to a type in the spelling of signatures.py. In doubt, it does."""

import ast
import builtins
import collections.abc
from typing import Any

from bench.scoring.signatures import Union, show

Shape = list[Any]  # tracer.Shape, as JSON gives it back
STANDS_IN = {
    "float": {"int"}, "complex": {"int", "float"}, "bytes": {"bytearray", "memoryview"}, "None": {"NoneType"},
    "dict": {"Dict"}, "list": {"List"}, "tuple": {"Tuple"},  # ast's classes, which signatures.py takes for typing's
}  # fmt: skip
STANDARD = {*vars(builtins), *collections.abc.__all__, "NoReturn"}


def belongs(shape: Shape, union: Union, classes: set[str]) -> bool:
    """`classes` are the names known to be nominal; any other may be a protocol or an alias."""

    def fits(value: Shape, node: ast.expr) -> bool:
        names, groups = value
        if isinstance(node, ast.BinOp):
            return fits(value, node.left) or fits(value, node.right)
        head = ast.unparse(node.value if isinstance(node, ast.Subscript) else node)
        is_sentinel = names[:1] == ["object"]
        if not names or is_sentinel or (head not in STANDARD and head not in classes):
            return True
        if not ({head} | STANDS_IN.get(head, set())) & set(names):
            return False
        if not isinstance(node, ast.Subscript) or not groups:
            return True
        arguments = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        if head == "tuple" and ast.unparse(arguments[-1]) != "...":
            fields = groups[0]
            return len(arguments) > 12 or (len(fields) == len(arguments) and all(map(fits, fields, arguments)))
        return all(fits(item, argument) for group, argument in zip(groups, arguments, strict=False) for item in group)

    try:
        return fits(shape, ast.parse(show(union).replace("tuple[[]]", "tuple"), mode="eval").body)
    except SyntaxError:
        return True


def strays(shapes: list[Shape], union: Union, classes: set[str]) -> list[Shape]:
    """The values that contradict an annotation."""
    return [shape for shape in shapes if not belongs(shape, union, classes)]


def describe(shape: Shape) -> str:
    names, groups = shape
    inside = ", ".join("|".join(sorted({describe(item) for item in group})) for group in groups if group)
    return (names[0] if names else "?") + (f"[{inside}]" if inside else "")
