// Carries a type that the source writes over to its stub, in today's spelling.

import { lookUp } from "../../python/binding/lookup.js";
import { parseExpression } from "../../python/syntax/parse.js";
import type * as ast from "../../python/syntax/tree.js";
import { fullNameAt, type StubScope } from "./model.js";
import { constantText, simpleValue } from "./values.js";

const MODERN_NAMES: Readonly<Record<string, string>> = {
  "typing.List": "builtins.list",
  "typing.Dict": "builtins.dict",
  "typing.Set": "builtins.set",
  "typing.FrozenSet": "builtins.frozenset",
  "typing.Tuple": "builtins.tuple",
  "typing.Type": "builtins.type",
  "typing.Text": "builtins.str",
  "typing.Deque": "collections.deque",
  "typing.DefaultDict": "collections.defaultdict",
};

export function incomplete({ names, members }: StubScope): string {
  return names.standard("_typeshed.Incomplete", members);
}

export function standardName({ names, members }: StubScope, fullName: string): string {
  return names.standard(fullName, members);
}

/** A name or a dotted name, with whatever it takes for the stub to know it. */
export function referenceText(place: StubScope, node: ast.Expression): string | undefined {
  const { program, names, scope, members } = place;
  const fullName = fullNameAt(place, node);
  const [, moduleName, name] =
    /^(typing|builtins|collections|abc)\.(\w+)$/.exec(MODERN_NAMES[fullName] ?? fullName) ?? [];
  const modern = moduleName && name && names.refer(moduleName, name, members);
  return modern ? modern : writtenReference(node);

  function writtenReference(part: ast.Expression): string | undefined {
    if (part.kind === "Name") {
      const symbol = lookUp(scope, part.id);
      const isLocal =
        symbol?.scope.kind === "typeParameters" || (symbol?.scope.kind === "class" && isDefinition(part.id));
      return isLocal ? part.id : names.own(part.id, members);
    }
    if (part.kind !== "Attribute") return undefined;
    const owner = program.imports.expression(part.value, scope);
    if (owner?.kind === "module") program.require(owner.module, part.name.text, true);
    const prefix = writtenReference(part.value);
    return prefix && `${prefix}.${part.name.text}`;
  }

  /** In `date: date`, and beside a method `date`, the type is that of the module. */
  function isDefinition(id: string): boolean {
    const first = lookUp(scope, id)?.declarations[0];
    if (first?.kind === "variable")
      return !program.imports.bound(scope.module).scope.symbols.has(id) && members.has(id);
    return first?.kind === "class" || first?.kind === "typeAlias";
  }
}

function itemsOf(index: ast.Expression): readonly ast.Expression[] {
  return index.kind === "Tuple" && index.items.length > 0 ? index.items : [index];
}

function subscriptText(place: StubScope, { value, index }: ast.Subscript, source: string): string {
  const head = fullNameAt(place, value);
  const items = itemsOf(index);
  const types = (): string[] => items.map((item) => typeText(place, item, source));
  if (head === "typing.Optional") return `${types().join(" | ")} | None`;
  if (head === "typing.Union") return types().join(" | ");
  // The rest of `Annotated` is values, which a stub cannot build.
  if (head === "typing.Annotated") return typeText(place, items[0]!, source);
  const name = referenceText(place, value);
  if (name === undefined) return incomplete(place);
  const literal = (item: ast.Expression): string =>
    item.kind === "Constant" ? constantText(item, source) : typeText(place, item, source);
  return `${name}[${(head === "typing.Literal" ? items.map(literal) : types()).join(", ")}]`;
}

/** `source` is the text that `node` was parsed from. Whatever is no type becomes `Incomplete`. */
export function typeText(place: StubScope, node: ast.Expression, source = place.scope.module.text): string {
  const inner = (part: ast.Expression): string => typeText(place, part, source);
  switch (node.kind) {
    case "Constant": {
      if (node.value.type === "None" || node.value.type === "Ellipsis") return constantText(node, source);
      const text = node.value.type === "str" ? `(${node.value.value})` : "";
      const parsed = parseExpression(text);
      return parsed ? typeText(place, parsed, text) : incomplete(place);
    }
    case "Subscript":
      return subscriptText(place, node, source);
    case "BinOp":
      return node.operator === "|" ? `${inner(node.left)} | ${inner(node.right)}` : incomplete(place);
    case "List":
      return `[${node.items.map(inner).join(", ")}]`;
    case "Tuple":
      return `(${node.items.map(inner).join(", ")})`;
    case "Starred":
      return `*${inner(node.value)}`;
    case "UnaryOp":
      return node.operator === "-" && node.operand.kind === "Constant"
        ? `-${constantText(node.operand, source)}`
        : incomplete(place);
    default:
      return referenceText(place, node) ?? incomplete(place);
  }
}

/** The keyword arguments whose values are simple; the others mean nothing to a checker. */
export function simpleKeywords({ scope }: StubScope, args: readonly ast.Argument[]): string[] {
  return args.flatMap(({ name, value }) => {
    const text = name && simpleValue(value, scope.module);
    return name && text ? [`${name.text}=${text}`] : [];
  });
}

/** The `[T: Bound]` of a generic definition, or nothing. */
export function typeParametersText(place: StubScope, parameters: readonly ast.TypeParameter[]): string {
  const stars = { TypeVar: "", TypeVarTuple: "*", ParamSpec: "**" };
  const texts = parameters.map(
    ({ form, name, bound, default: fallback }) =>
      stars[form] +
      name.text +
      (bound ? `: ${typeText(place, bound)}` : "") +
      (fallback ? ` = ${typeText(place, fallback)}` : ""),
  );
  return texts.length === 0 ? "" : `[${texts.join(", ")}]`;
}
