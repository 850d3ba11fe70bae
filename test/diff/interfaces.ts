// Generated classes, each with programs that use it. A class follows from its genes, and an edit changes one gene.

import fc from "fast-check";

type Genes = Readonly<Record<string, string>>;

interface Family {
  readonly genes: Readonly<Record<string, readonly string[]>>;
  /** Defines `C`. */
  source(genes: Genes): string[];
  /** Each is one program. Those that the old class does not support are dropped later. */
  users(genes: Genes): string[];
  /** Its syntax needs Python 3.12, so only the checker judges it. */
  readonly isNew?: true;
}

const FLAG = ["False", "True"];
const VALUES: Genes = { int: "1", str: '"s"', "int | str": '"s"', bool: "True" };
const indent = (lines: readonly string[]) => (lines.length > 0 ? lines : ["pass"]).map((line) => `    ${line}`);

const FIELD = ["", "int", "int", "str", "int =", "str =", "int = kw_only=True", "int = init=False", "int = alias"];

function fieldsOf(genes: Genes) {
  const all = [...genes.names!].flatMap((name) => {
    const [type, equals, option] = genes[name]!.split(" ");
    return type ? [{ name, type, hasDefault: equals !== undefined, option }] : [];
  });
  return all.sort((a, b) => Number(a.hasDefault) - Number(b.hasDefault));
}

function records(makers: readonly string[]): Family {
  return {
    genes: {
      ...{ maker: makers, order: FLAG, frozen: FLAG, kw_only: ["False", ...FLAG], match_args: [...FLAG, "True"] },
      ...{ names: ["abc", "bac", "acb"], a: FIELD.slice(1), b: FIELD, c: FIELD },
    },
    source(genes) {
      const maker = genes.maker!;
      const specifier = { "attrs.define": "attrs.field", "attr.s": "attr.ib", BaseModel: "Field" }[maker] ?? "field";
      const body = fieldsOf(genes).map(({ name, type, hasDefault, option }) => {
        const alias = specifier === "field" ? "" : `alias="${name}_"`;
        const extra = maker === "NamedTuple" ? "" : option === "alias" ? alias : option;
        const args = [hasDefault && `default=${VALUES[type]}`, extra].filter(Boolean).join(", ");
        const value = extra || maker === "attr.s" ? `${specifier}(${args})` : hasDefault && VALUES[type];
        return `${name}: ${type}${value ? ` = ${value}` : ""}`;
      });
      const options = ["order", "frozen", "kw_only", "match_args"].map((name) => `${name}=${genes[name]}`).join(", ");
      const header = {
        NamedTuple: ["class C(NamedTuple):"],
        BaseModel: [`class C(BaseModel, frozen=${genes.frozen}):`],
        Record: [`class C(Record, ${options}):`],
      }[maker] ?? [`@${maker}(${options})`, "class C:"];
      return [...header, ...indent(body)];
    },
    users(genes) {
      const fields = fieldsOf(genes);
      const passed = fields.filter(({ option }) => option !== "init=False");
      const named = (some: typeof fields, suffix = "") =>
        some.map(({ name, type, option }) => `${name}${option === "alias" ? suffix : ""}=${VALUES[type]}`).join(", ");
      const make = `o = C(${named(passed.filter(({ hasDefault }) => !hasDefault))})`;
      const names = fields.map(({ name }) => name).join(", ");
      const values = fields.map(({ name }) => `o.${name}`).join(", ");
      return [
        ...["", "_"].map((suffix) => `C(${named(passed, suffix)})`),
        `o = C(${passed.map(({ type }) => VALUES[type]).join(", ")})`,
        `${make}\n${fields.map(({ name, type }) => `${name}: ${type} = o.${name}`).join("\n")}`,
        ...[`o.a = ${VALUES[fields.find(({ name }) => name === "a")!.type]}`, "print(o < o)", "hash(o)"].map(
          (use) => `${make}\n${use}`,
        ),
        // Iterating over a model lists whatever fields it has, as `vars` would.
        ...(genes.maker === "BaseModel" ? [] : [`${make}\n${names}, = o`]),
        `${make}\nmatch o:\n    case C(${names}): assert [${names}] == [${values}]`,
        `@dataclass(frozen=${genes.frozen})\nclass S(C):\n    z: int = 0`.replace(
          /^@.*\n/,
          genes.maker === "dataclass" ? "$&" : "",
        ),
      ];
    },
  };
}

const PARAMETERS = ["x: int", "x: int | str", "x: int = 1", "y: int", "x: int, /", "*, x: int", "x: int, y: int = 1"];

const methods: Family = {
  genes: {
    host: ["", "ABC", "Protocol"],
    parameters: PARAMETERS,
    returns: ["int", "bool", "int | str"],
    binding: ["", "", "@staticmethod", "@classmethod", "staticmethod", "classmethod"],
    mark: ["", "", "@final"],
    extra: ["", "", "other", "@abstractmethod other", "@abstractmethod _hook"],
    special: ["", "__eq__", "__lt__", "__lt__ total_ordering"],
  },
  source({ host, parameters, returns, binding = "", mark, extra = "", special = "" }) {
    const isPlain = host === "";
    const receiver = !isPlain || !binding ? "self, " : binding.endsWith("classmethod") ? "cls, " : "";
    const decorators = isPlain ? [mark!, binding] : [host === "ABC" ? "@abstractmethod" : ""];
    const [name, isTotal] = special.split(" ");
    const [extraName, extraMark] = extra.split(" ").reverse();
    return [
      ...(isTotal && isPlain ? ["@total_ordering"] : []),
      `class C(${host}):`,
      ...indent([
        ...decorators.filter((each) => each.startsWith("@")),
        `def m(${receiver}${parameters}) -> ${returns}: return ${VALUES[returns!]}`,
        ...(isPlain && /^\w/.test(binding) ? [`m = ${binding}(m)`] : []),
        ...(extraMark && !isPlain ? [extraMark] : []),
        ...(extraName ? [`def ${extraName}(self) -> None: return None`] : []),
        ...(name && isPlain ? [`def ${name}(self, other: object) -> bool: return True`] : []),
      ]),
    ];
  },
  users({ host, parameters, returns, extra = "", mark }) {
    const own = [`def m(self, ${parameters}) -> ${returns}: return ${VALUES[returns!]}`];
    if (extra) own.push(`def ${extra.split(" ").at(-1)}(self) -> None: return None`);
    const heir = (base: string) => [`class S(${base}):`, ...indent(own), "o: C = S()"].join("\n");
    const calls = ["1", '"s"', "", "x=1", "y=1", "1, 1"];
    return [
      ...calls.map((args) => `def use(o: C) -> ${returns}: return o.m(${args})${host ? "" : "\nuse(C())"}`),
      ...(host ? [heir("C"), heir("")] : ["C.m(1)", "hash(C())", "print(C() < C())", "print(C() >= C())"]),
      // An override of a concrete method is outside the promise, but a method that becomes final is not.
      ...(host || mark ? [] : ["class S(C):\n    def m(self, *args: Any, **kwargs: Any) -> Any: ..."]),
    ];
  },
};

const attributes: Family = {
  genes: {
    host: ["", "", "Protocol"],
    form: ["attribute", "getter", "setter", "call", "call with setter", "base's", "base's with setter"],
    type: ["int", "bool", "int | str"],
  },
  source({ host, form = "", type }) {
    const getter = (name: string) => `def ${name}(self) -> ${type}: return ${VALUES[type!]}`;
    const setter = (name: string) => `def ${name}(self, value: ${type}) -> None: return None`;
    const isSet = form.endsWith("setter");
    if (form.startsWith("base") && !host) {
      const base = ["class _BaseC:", ...indent(["@property", getter("p")])];
      return [...base, "class C(_BaseC):", ...indent(isSet ? ["@_BaseC.p.setter", setter("p")] : [])];
    }
    const body =
      form === "attribute"
        ? [`p: ${type} = ${VALUES[type!]}`]
        : form.startsWith("call") && !host
          ? [getter("_get"), setter("_set"), `p = property(_get${isSet ? ", _set" : ""})`]
          : ["@property", getter("p"), ...(isSet ? ["@p.setter", setter("p")] : [])];
    return [`class C(${host}):`, ...indent(body)];
  },
  users: ({ host, type }) => [
    ...[`v: ${type} = o.p`, `o.p = ${VALUES[type!]}`].map(
      (use) => `def use(o: C):\n    ${use}${host ? "" : "\nuse(C())"}`,
    ),
    ...[[`p: ${type} = ${VALUES[type!]}`], ["@property", `def p(self) -> ${type}: return ${VALUES[type!]}`]].map(
      (body) => ["class S:", ...indent(body), "o: C = S()"].join("\n"),
    ),
  ],
};

const enums: Family = {
  genes: { names: ["", "A B", "A B D", "B A", "A D"], spelling: ["lines", "tuple", "range"] },
  source({ names: listed = "", spelling }) {
    const names = listed.split(" ").filter(Boolean);
    const values = spelling === "range" ? `range(${names.length})` : [...names.keys()].join(", ");
    const isUnpacked = spelling !== "lines" && names.length > 0;
    return [
      "class C(Enum):",
      ...indent(isUnpacked ? [`${names.join(", ")} = ${values}`] : names.map((name, index) => `${name} = ${index}`)),
    ];
  },
  users: () => ["a: C = C.A", "print(C.B.name)", "print(C.D.name)", "class S(C):\n    Z = 9"],
};

const GENERIC_MEMBERS: Genes = {
  get: "def get(self) -> T: ...",
  put: "def put(self, item: T) -> None: ...",
  all: "def all(self) -> list[T]: ...",
  each: "def each(self, action: Callable[[T], None]) -> None: ...",
  item: "item: T",
};

const generics: Family = {
  genes: {
    first: ["get", "put"],
    second: ["", ...Object.keys(GENERIC_MEMBERS)],
    base: ["", "", "Iterable[T]", "list[T]"],
  },
  source: ({ first, second, base }) => [
    `class C[T](${base}):`,
    ...indent([...new Set([first!, second!])].flatMap((name) => GENERIC_MEMBERS[name] ?? [])),
  ],
  users: () => ["def use(o: C[int]) -> C[object]: return o", "def use(o: C[object]) -> C[int]: return o"],
  isNew: true,
};

export const PRELUDE = `from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from enum import Enum
from functools import total_ordering
from typing import Any, Callable, Iterable, NamedTuple, Protocol, dataclass_transform, final
@dataclass_transform(field_specifiers=(field,))
def model(**options: bool) -> Callable[[Any], Any]: return dataclass(**options)
@dataclass_transform(field_specifiers=(field,))
class Record:
    def __init_subclass__(cls, **options: bool) -> None: dataclass(**options)(cls) if options else None
`;

export const PACKAGES_PRELUDE = "import attr, attrs\nfrom pydantic import BaseModel, Field\n";

export interface Edit {
  readonly name: string;
  readonly old: string;
  readonly new: string;
  readonly users: readonly string[];
  readonly isNew: boolean;
}

export function edits(seed: number, count: number, withPackages: boolean): Edit[] {
  const makers = ["dataclass", "model", "Record", "NamedTuple"];
  if (withPackages) makers.push("attrs.define", "attr.s", "BaseModel");
  const families = [records(makers), records(makers), methods, methods, attributes, enums, generics];
  const arbitrary = fc.constantFrom(...families).chain((family) => {
    const choices = Object.entries(family.genes);
    const changes = choices.flatMap(([gene, values]) => values.map((value) => ({ [gene]: value })));
    return fc
      .tuple(
        fc.record(Object.fromEntries(choices.map(([gene, values]) => [gene, fc.constantFrom(...values)]))),
        fc.constantFrom(...changes),
      )
      .map(([genes, change]) => ({
        old: family.source(genes).join("\n"),
        new: family.source({ ...genes, ...change }).join("\n"),
        users: family.users(genes),
        isNew: family.isNew === true,
      }))
      .filter((edit) => edit.old !== edit.new);
  });
  return fc.sample(arbitrary, { seed, numRuns: count, unbiased: true }).map((edit, index) => {
    const named = (text: string) => text.replace(/\b(_Base)?C\b/g, `$&${index}`);
    return { ...edit, name: `C${index}`, old: named(edit.old), new: named(edit.new), users: edit.users.map(named) };
  });
}
