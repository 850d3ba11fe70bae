"""Prints CPython's reading of each source in the shape of src/python/syntax/tree.ts, one JSON line per source.

Standard input is a JSON list of sources. Whatever CPython does not record, such as the span of a
`with` item, is left out, and the comparison then passes over it.
"""

import ast
import json
import re
import sys
import warnings

OPERATORS = dict(
    Add="+", Sub="-", Mult="*", MatMult="@", Div="/", FloorDiv="//", Mod="%", Pow="**", LShift="<<", RShift=">>",
    BitAnd="&", BitOr="|", BitXor="^", UAdd="+", USub="-", Invert="~", Not="not", And="and", Or="or", Eq="==",
    NotEq="!=", Lt="<", LtE="<=", Gt=">", GtE=">=", Is="is", IsNot="is not", In="in", NotIn="not in",
)  # fmt: skip
KINDS = dict(
    AsyncFunctionDef="FunctionDef", AsyncFor="For", AsyncWith="With", TryStar="Try", comprehension="ForClause",
    withitem="WithItem", alias="ImportAlias", match_case="MatchCase",
)  # fmt: skip
FIELDS = dict(
    elts="items", op="operator", ops="operators", orelse="orElse", slice="index", iter="iterable", ifs="conditions",
    func="callee", decorator_list="decorators", type_params="typeParameters", exc="exception", msg="message",
    context_expr="manager", optional_vars="target", finalbody="finalBody", asname="asName", cls="class",
    kwd_attrs="keywordNames", kwd_patterns="keywordPatterns", is_async="isAsync", attr="name", default_value="default",
)  # fmt: skip
IGNORED = {"ctx", "type_comment", "type_ignores", "simple", "keywords", "bases"}
COMPREHENSIONS = dict(ListComp="list", SetComp="set", DictComp="dict", GeneratorExp="generator")
STRINGS = ("JoinedStr", "TemplateStr")


class Converter:
    def __init__(self, source):
        self.names_characters = "\\N{" in source
        self.lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n|$)", source)
        self.starts = [0]
        for line in self.lines:
            self.starts.append(self.starts[-1] + utf16_length(line))
        self.has_spans = True

    def offset(self, line, byte):
        text = self.lines[line - 1]
        return self.starts[line - 1] + (byte if text.isascii() else utf16_length(text.encode()[:byte].decode()))

    def span(self, node):
        if not self.has_spans or not hasattr(node, "end_lineno"):
            return {}
        return {"start": self.offset(node.lineno, node.col_offset), "end": self.end(node)}

    def end(self, node):
        # CPython lets a compound statement take in a trailing semicolon.
        for field in ("finalbody", "orelse", "handlers", "cases", "body"):
            block = getattr(node, field, None)
            if isinstance(block, list) and block:
                return self.end(block[-1])
        return self.offset(node.end_lineno, node.end_col_offset)

    def convert(self, node):
        if isinstance(node, list):
            return [self.convert(item) for item in node]
        if not isinstance(node, ast.AST):
            return node
        name = type(node).__name__
        return OPERATORS.get(name) or {**self.span(node), **self.fields(name, node)}

    def fields(self, name, node):
        if name == "Constant":
            return {"kind": name, "value": self.constant(node.value)}
        if name == "MatchSingleton":
            return {"kind": "MatchValue", "value": {"kind": "Constant", "value": self.constant(node.value)}}
        if name in STRINGS:
            return {"kind": "FormatString", "template": name == "TemplateStr", "values": self.format_values(node)}
        if name == "Dict":
            pairs = zip(self.convert(node.keys), self.convert(node.values))
            return {"kind": name, "entries": [{"key": key, "value": value} for key, value in pairs]}
        if name in COMPREHENSIONS:
            key, element = (node.key, node.value) if name == "DictComp" else (None, node.elt)
            parts = self.convert([key, element, node.generators])
            return {
                "kind": "Comprehension",
                "form": COMPREHENSIONS[name],
                **dict(zip(("key", "element", "clauses"), parts)),
            }

        result = {"kind": KINDS.get(name, name)}
        for field in node._fields:
            if field not in IGNORED and field != "args":
                result[FIELDS.get(field, field)] = self.convert(getattr(node, field))
        self.reshape(name, node, result)
        return result

    def reshape(self, name, node, result):
        kind = result["kind"]
        if name in ("TypeVar", "TypeVarTuple", "ParamSpec"):
            result.update(kind="TypeParameter", form=name)
        if result["kind"] in ("FunctionDef", "ClassDef", "Attribute", "TypeParameter"):
            result["name"] = {"kind": "Identifier", "text": result["name"]}
        if kind in ("FunctionDef", "For", "With", "ForClause"):
            result["isAsync"] = name.startswith("Async") or bool(result.get("isAsync"))
        if kind in ("FunctionDef", "Lambda"):
            result["parameters"] = self.parameters(node.args)
        elif kind in ("Call", "ClassDef"):
            result["args"] = self.arguments(node.args if kind == "Call" else node.bases, node.keywords)
        elif kind in ("ExceptHandler", "MatchAs", "MatchStar", "MatchMapping"):
            field = "rest" if kind == "MatchMapping" else "name"
            result[field] = result[field] and {"kind": "Name", "id": result[field]}
        elif kind in ("Global", "Nonlocal", "MatchClass"):
            field = "keywordNames" if kind == "MatchClass" else "names"
            result[field] = [{"text": text} for text in result[field]]
        elif kind == "Try":
            result["isStar"] = name == "TryStar"
        elif kind == "ImportFrom":
            result["module"] = node.module or ""

    def constant(self, value):
        if value is None or value is ...:
            return {"type": repr(value)}
        result = {"type": type(value).__name__, "value": value}
        if isinstance(value, bytes):
            result["value"] = value.decode("latin-1")
        elif isinstance(value, (float, complex)):
            result["value"] = {"$number": repr(value.imag or value.real).replace("inf", "Infinity")}
        elif isinstance(value, int) and not isinstance(value, bool):
            result["value"] = {"$bigint": hex(value)}
        elif isinstance(value, str) and self.names_characters:
            result["value"] = {"$named": value}
        return result

    def format_values(self, node):
        # Before 3.12, the positions inside an f-string are unreliable.
        had_spans, self.has_spans = self.has_spans, self.has_spans and sys.version_info >= (3, 12)
        values = []
        for piece in node.values if isinstance(node, ast.expr) and hasattr(node, "values") else []:
            if not isinstance(piece, ast.Constant):
                values += [self.convert(piece.value), *self.format_values(piece.format_spec)]
        self.has_spans = had_spans
        return values

    def parameters(self, node):
        positional = [("positionalOnly", arg) for arg in node.posonlyargs] + [("standard", arg) for arg in node.args]
        defaults = [None] * (len(positional) - len(node.defaults)) + node.defaults
        rows = [(form, arg, default) for (form, arg), default in zip(positional, defaults)]
        rows.append(("*", node.vararg, None))
        rows += [("keywordOnly", arg, default) for arg, default in zip(node.kwonlyargs, node.kw_defaults)]
        rows.append(("**", node.kwarg, None))
        return [
            {
                "form": form,
                "name": {"text": arg.arg, **{key: at for key, at in self.span(arg).items() if key == "start"}},
                "annotation": self.convert(arg.annotation),
                "default": self.convert(default),
            }
            for form, arg, default in rows
            if arg
        ]

    def arguments(self, positional, keywords):
        result = []
        for node in sorted(positional + keywords, key=lambda node: (node.lineno, node.col_offset)):
            if isinstance(node, ast.keyword):
                form, name = ("keyword", {"text": node.arg}) if node.arg else ("**", None)
                result.append({**self.span(node), "form": form, "name": name, "value": self.convert(node.value)})
            elif isinstance(node, ast.Starred):
                result.append({**self.span(node), "form": "*", "value": self.convert(node.value)})
            else:
                result.append({"form": "positional", "value": self.convert(node)})
        return result


def utf16_length(text):
    return len(text) if text.isascii() else len(text.encode("utf-16-le")) // 2


def read(source):
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError) as error:
        return {"error": str(error)}
    return {"tree": Converter(source).convert(tree)}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(20_000)
    for text in json.load(sys.stdin.buffer):
        print(json.dumps(read(text)))
