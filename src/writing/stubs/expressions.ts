// Copies an annotation from the source to its stub, in modern spelling: `Optional[List[T]]` becomes `list[T] | None`.

import { lookUp } from "../../python/binding/lookup.js";
import { parseExpression } from "../../python/syntax/parse.js";
import type * as ast from "../../python/syntax/tree.js";
import { fullNameAt, type StubEnv } from "./model.js";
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

export function incomplete({ names, members }: StubEnv): string {
  return names.standard("_typeshed.Incomplete", members);
}

export function standardName({ names, members }: StubEnv, fullName: string): string {
  return names.standard(fullName, members);
}

/** Writes a name or dotted name, and makes sure that the stub imports or declares it. */
export function referenceText(env: StubEnv, node: ast.Expression): string | undefined {
  const { program, names, scope, members } = env;
  const fullName = fullNameAt(env, node);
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

  /** Whether an annotation can mean the class's member. In `date: date`, it means the module's `date` instead. */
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

function subscriptText(env: StubEnv, { value, index }: ast.Subscript, source: string): string {
  const head = fullNameAt(env, value);
  const items = itemsOf(index);
  const types = (): string[] => items.map((item) => typeText(env, item, source));
  if (head === "typing.Optional") return `${types().join(" | ")} | None`;
  if (head === "typing.Union") return types().join(" | ");
  // The rest of `Annotated` is values, which a stub cannot build.
  if (head === "typing.Annotated") return typeText(env, items[0]!, source);
  const name = referenceText(env, value);
  if (name === undefined) return incomplete(env);
  const literal = (item: ast.Expression): string =>
    item.kind === "Constant" ? constantText(item, source) : typeText(env, item, source);
  return `${name}[${(head === "typing.Literal" ? items.map(literal) : types()).join(", ")}]`;
}

/** `source` is the text that `node` was parsed from. Whatever is no type becomes `Incomplete`. */
export function typeText(env: StubEnv, node: ast.Expression, source = env.scope.module.text): string {
  const inner = (part: ast.Expression): string => typeText(env, part, source);
  switch (node.kind) {
    case "Constant": {
      if (node.value.type === "None" || node.value.type === "Ellipsis") return constantText(node, source);
      const text = node.value.type === "str" ? `(${node.value.value})` : "";
      const parsed = parseExpression(text);
      return parsed ? typeText(env, parsed, text) : incomplete(env);
    }
    case "Subscript":
      return subscriptText(env, node, source);
    case "BinOp":
      return node.operator === "|" ? `${inner(node.left)} | ${inner(node.right)}` : incomplete(env);
    case "List":
      return `[${node.items.map(inner).join(", ")}]`;
    case "Tuple":
      return `(${node.items.map(inner).join(", ")})`;
    case "Starred":
      return `*${inner(node.value)}`;
    case "UnaryOp":
      if (node.operator !== "-" || node.operand.kind !== "Constant") return incomplete(env);
      return `-${constantText(node.operand, source)}`;
    default:
      return referenceText(env, node) ?? incomplete(env);
  }
}

/** The keyword arguments whose values are simple; the others mean nothing to a checker. */
export function simpleKeywords({ scope }: StubEnv, args: readonly ast.Argument[]): string[] {
  return args.flatMap(({ name, value }) => {
    const text = name && simpleValue(value, scope.module);
    return name && text ? [`${name.text}=${text}`] : [];
  });
}

/** The `[T: Bound]` of a generic definition, or nothing. */
export function typeParametersText(env: StubEnv, parameters: readonly ast.TypeParameter[]): string {
  const stars = { TypeVar: "", TypeVarTuple: "*", ParamSpec: "**" };
  const texts = parameters.map(
    ({ form, name, bound, default: fallback }) =>
      stars[form] +
      name.text +
      (bound ? `: ${typeText(env, bound)}` : "") +
      (fallback ? ` = ${typeText(env, fallback)}` : ""),
  );
  return texts.length === 0 ? "" : `[${texts.join(", ")}]`;
}
