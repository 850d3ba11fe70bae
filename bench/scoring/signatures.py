"""Reads a package's annotations into one canonical spelling."""

import ast
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from bench.common.syntax import Function, is_overload, is_protocol, last_name, parameters, parse

Union = frozenset[str]  # members such as "list[int]"; a lone type is a union of one
Slot = tuple[str, str, str]  # file, qualified scope, and a parameter, "return" or "variable NAME"
ANY: Union = frozenset({"Any"})

SYNONYMS = {
    "List": "list", "Dict": "dict", "Set": "set", "FrozenSet": "frozenset", "Tuple": "tuple",
    "Type": "type", "Deque": "deque", "DefaultDict": "defaultdict", "Text": "str",
    "LiteralString": "str", "NoneType": "None", "Never": "NoReturn", "Incomplete": "Any",
    "ContextManager": "AbstractContextManager", "AsyncContextManager": "AbstractAsyncContextManager",
    "Unused": "Any", "MaybeNone": "Any",
}  # fmt: skip


class Written(NamedTuple):
    text: str
    type: Union


def show(union: Union) -> str:
    return " | ".join(sorted(union))


class Speller:
    """Ignores qualifiers, aliases, quoting, union order, `Literal` values and type variable names."""

    def __init__(self, trees: list[ast.Module]) -> None:
        self.aliases: dict[str, ast.expr] = {}
        self.variables = {"AnyStr"}
        for tree in trees:
            self.learn(tree.body)

    def learn(self, body: list[ast.stmt]) -> None:
        for node in body:
            match node:
                case ast.If() | ast.Try():
                    self.learn(node.body + node.orelse)
                case ast.ImportFrom(names=names):
                    self.aliases |= {a.asname: ast.Name(a.name) for a in names if a.asname not in (None, a.name)}
                case (
                    ast.Assign(targets=[ast.Name(id=name)], value=value)
                    | ast.AnnAssign(target=ast.Name(id=name), value=value)
                ) if value and name.lstrip("_")[:1].isupper():
                    if isinstance(value, ast.Call) and last_name(value) in ("TypeVar", "ParamSpec"):
                        self.variables.add(name)
                    elif isinstance(value, ast.Subscript | ast.BinOp):
                        self.aliases[name] = value

    def spell(self, node: ast.expr, owner: str, seen: tuple[str, ...] = ()) -> Union:
        def one(inner: ast.expr) -> Union:
            return self.spell(inner, owner, seen)

        def join(members: list[ast.expr]) -> Union:
            union = frozenset().union(*map(one, members))
            return union - {"int"} if "float" in union else union

        match node:
            case ast.Constant(value=str(text)):
                try:
                    return one(ast.parse(text.strip(), mode="eval").body)
                except SyntaxError:
                    return frozenset({text})
            case ast.BinOp(left=left, right=right):
                return join([left, right])
            case ast.List(elts=items) | ast.Tuple(elts=items):
                return frozenset({f"[{', '.join(show(one(i)) for i in items)}]"})
            case ast.Name() | ast.Attribute():
                name = last_name(node)
                if name in self.variables:
                    return frozenset({"T"})
                if name in self.aliases and name not in seen:
                    return self.spell(self.aliases[name], owner, (*seen, name))
                return frozenset({owner if name == "Self" else SYNONYMS.get(name, name)})
            case ast.Subscript(value=head, slice=inside):
                items = inside.elts if isinstance(inside, ast.Tuple) else [inside]
                heads = one(head)
                name = show(heads)
                if len(heads) > 1 or "[" in name:  # a generic alias
                    return heads
                if name in ("Union", "Optional"):
                    return join(items) | ({"None"} if name == "Optional" else set())
                if name in ("Annotated", "Final", "ClassVar"):
                    return one(items[0])
                if name in ("TypeGuard", "TypeIs"):
                    return frozenset({"bool"})
                if name == "Literal":
                    return frozenset(literal_type(i) for i in items)
                arguments = [show(one(i)) for i in items]
                if name.endswith("Generator") and set(arguments[1:]) <= {"None", "Any"}:
                    name, arguments = name.replace("Generator", "Iterator"), arguments[:1]
                if set(arguments) <= {"Any", "..."}:
                    return frozenset({name})
                return frozenset({f"{name}[{', '.join(arguments)}]"})
        return frozenset({ast.unparse(node)})


def literal_type(node: ast.expr) -> str:
    if isinstance(node, ast.Attribute):
        return last_name(node.value)
    try:
        value = ast.literal_eval(node)
    except ValueError:
        return ast.unparse(node)
    return "None" if value is None else type(value).__name__


def functions(node: ast.AST, prefix: str = "", owner: str = "") -> Iterator[tuple[str, str, Function]]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.ClassDef):
            if not is_protocol(child):
                yield from functions(child, f"{prefix}{child.name}.", child.name)
        elif isinstance(child, Function):
            if not is_overload(child):
                yield prefix + child.name, owner, child
                yield from functions(child, f"{prefix}{child.name}.", owner)
        else:
            yield from functions(child, prefix, owner)


def read_trees(root: Path, suffix: str = ".py") -> dict[str, ast.Module]:
    """A stub is listed under the name of the module that it describes."""
    return {p.relative_to(root).with_suffix(".py").as_posix(): parse(p) for p in sorted(root.rglob(f"*{suffix}"))}


def slots_of(trees: dict[str, ast.Module]) -> Iterator[tuple[Slot, str, Function, ast.expr | None]]:
    """Gives each slot with its class, its function and its annotation."""
    for file, tree in trees.items():
        repeats: Counter[str] = Counter()
        for name, owner, function in functions(tree):
            repeats[name] += 1
            key = name if repeats[name] == 1 else f"{name}#{repeats[name]}"
            written = [(p.arg, p.annotation) for p in parameters(function) if p.arg not in ("self", "cls")]
            for slot, annotation in [*written, ("return", function.returns)]:
                yield (file, key, slot), owner, function, annotation


def declarations(node: ast.AST, scope: str = "", owner: str = "") -> Iterator[tuple[str, str, str, ast.expr]]:
    """Gives each annotated variable's scope, name, class and annotation.

    An attribute is listed under its class, as one author declares it there and another in `__init__`.
    """
    for child in ast.iter_child_nodes(node):
        match child:
            case ast.AnnAssign(target=ast.Attribute(value=ast.Name(id="self" | "cls"), attr=name)) if owner:
                yield owner, f"attribute {name}", owner, child.annotation
            case ast.AnnAssign():
                kind = "attribute" if owner and scope == owner else "variable"
                yield scope, f"{kind} {ast.unparse(child.target)}", owner, child.annotation
            case ast.ClassDef(name=name) | ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                inner = f"{scope}.{name}" if scope else name
                yield from declarations(child, inner, inner if isinstance(child, ast.ClassDef) else owner)
            case _:
                yield from declarations(child, scope, owner)


def variables_of(trees: dict[str, ast.Module]) -> Iterator[tuple[Slot, str, ast.expr]]:
    """Gives the slot of each annotated variable or attribute, with its class and its annotation."""
    for file, tree in trees.items():
        repeats: Counter[tuple[str, str]] = Counter()
        for scope, name, owner, annotation in declarations(tree):
            repeats[scope, name] += 1
            key = name if repeats[scope, name] == 1 else f"{name}#{repeats[scope, name]}"
            yield (file, scope, key), owner.rpartition(".")[2], annotation


def read_signatures(root: Path, suffix: str = ".py") -> tuple[dict[Slot, Union], Speller]:
    trees = read_trees(root, suffix)
    speller = Speller(list(trees.values()))
    return {slot: speller.spell(written, owner) for slot, owner, _, written in slots_of(trees) if written}, speller


def read_annotations(root: Path, suffix: str = ".py") -> dict[Slot, Written]:
    """Those of variables and attributes too, which no score counts."""
    trees = read_trees(root, suffix)
    speller = Speller(list(trees.values()))
    signatures = ((slot, owner, annotation) for slot, owner, _, annotation in slots_of(trees))
    return {
        slot: Written(ast.unparse(annotation), speller.spell(annotation, owner))
        for slot, owner, annotation in chain(signatures, variables_of(trees))
        if annotation
    }
