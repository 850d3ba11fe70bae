// Where the tags of a family come from: its classes, its constructors and the calls of those.

import { lookUp } from "../../../python/binding/lookup.js";
import type { NameSymbol, Scope, ScopedNode } from "../../../python/binding/model.js";
import { type DeclaredClass, SourceClass } from "../../../python/declarations/classes.js";
import { targetsOf } from "../../../python/syntax/targets.js";
import type * as ast from "../../../python/syntax/tree.js";
import { ConditionEvaluator } from "../../symbolic/expressions.js";
import { valueOfType } from "../../symbolic/inputs.js";
import type { TypedProgram } from "../../symbolic/program.js";
import { syntaxIndexOf } from "../../symbolic/syntax-index.js";
import type { SymbolicValue } from "../../symbolic/values.js";
import { classesAt, type Family, isInConstructor, isThroughSelf, storesThroughSelf } from "./families.js";

/** How a class gets its tag: from a constructor's `parameter` with `fixed` as its default, or else always `fixed`. */
export interface ClassTag {
  readonly parameter?: string;
  readonly fixed?: SymbolicValue;
}

export interface Construction extends ScopedNode<ast.Call> {
  readonly class: SourceClass;
  /** The variable that holds the new object, and nothing else from there on in its block. */
  readonly holder: NameSymbol | undefined;
  readonly source: ast.Expression | undefined;
  /** The attributes that are set on the new object afterwards. */
  readonly stores: readonly ScopedNode<ast.Attribute>[];
}

export function isStore(program: TypedProgram, { node, scope }: ScopedNode<ast.Attribute>): boolean {
  const syntax = program.syntaxOf(scope);
  const parent = syntax.parentOf(node);
  return syntax.isTarget(node) && parent?.kind !== "AugAssign" && !(parent?.kind === "AnnAssign" && !parent.value);
}

/** `null` where the variable is bound more than once, so that the tag cannot be told. */
function tagInConstructor(program: TypedProgram, node: ast.Expression, scope: Scope): ClassTag | null {
  const [first, second] = (node.kind === "Name" && scope.symbols.get(node.id)?.declarations) || [];
  if (second) return null;
  if (first?.kind !== "parameter") return { fixed: new ConditionEvaluator(program, scope).value(node) };
  const fallback = first.node.default;
  return {
    parameter: first.node.name.text,
    fixed: fallback && new ConditionEvaluator(program, scope.parent!).value(fallback),
  };
}

export function tagOfClass(
  program: TypedProgram,
  info: DeclaredClass,
  tag: string,
  after?: DeclaredClass,
): ClassTag | undefined {
  return info.findInMro((owner) => {
    if (!(owner instanceof SourceClass)) return undefined;
    const [store, another] = owner.attributes.get(tag) ?? [];
    if (store)
      return !another && store.statement?.value ? tagInConstructor(program, store.statement.value, store.scope) : null;
    const symbol = owner.scope.symbols.get("__init__");
    const body = symbol && program.declarations.functionOfSymbol(symbol)?.scope;
    const inherited = body && tagOfClass(program, info, tag, owner);
    if (body && inherited?.parameter) {
      const passed = program
        .syntaxOf(body)
        .nodes.flatMap((node) =>
          node.kind === "Call" && node.callee.kind === "Attribute" && node.callee.name.text === "__init__"
            ? (program.calleeOf(node, body)?.args.get(inherited.parameter!) ?? [])
            : [],
        );
      return passed.length === 1 ? tagInConstructor(program, passed[0]!, body) : null;
    }
    const declaration = owner.scope.symbols.get(tag)?.declarations[0];
    if (!declaration) return undefined;
    const statement = declaration.kind === "variable" ? declaration.statement : undefined;
    if (!statement) return null;
    const parameter = info.fields.some(({ name, inConstructor }) => name === tag && inConstructor) ? tag : undefined;
    if (!parameter && storesThroughSelf(info, tag).length > 0) return undefined;
    const type = program.declarations.annotations.ofVariable(statement, owner.scope);
    const isLiteral = type?.kind === "instance" && type.literal !== undefined;
    if (isLiteral) return { fixed: valueOfType(program, type, { varKind: "ranged" }) };
    return { parameter, fixed: statement.value && new ConditionEvaluator(program, owner.scope).value(statement.value) };
  }, after);
}

function storesAfter(
  program: TypedProgram,
  { node, scope }: ScopedNode<ast.Call>,
): Pick<Construction, "holder" | "stores"> {
  const syntax = program.syntaxOf(scope);
  const [target] = targetsOf(syntax.parentOf(node));
  const holder = target?.kind === "Name" ? lookUp(scope, target.id) : undefined;
  if (!holder) return { holder, stores: [] };
  const next = holder.declarations.find((each) => each.node.start > node.end)?.node.start ?? Infinity;
  const stores = scope.memberAssignments
    .filter(
      ({ target: { value, start } }) =>
        value.kind === "Name" && value.id === holder.name && node.end <= start && start < next,
    )
    .map(({ target: stored }) => ({ node: stored, scope }));
  return { holder, stores };
}

export function constructionsOf(
  program: TypedProgram,
  { tag, classes }: Family,
  tags: ReadonlyMap<SourceClass, ClassTag>,
): Construction[] {
  const { calls } = syntaxIndexOf(program.declarations);
  const names = new Set([...classes.map(({ name }) => name), "cls"]);
  return [...names]
    .flatMap((name) => calls.get(name) ?? [])
    .flatMap((site) => {
      const callee = program.calleeOf(site.node, site.scope);
      const info = classes.find((each) => each === callee?.class);
      if (!info || !program.syntaxOf(site.scope).flowOf(site.node)) return [];
      const { holder, stores } = storesAfter(program, site);
      const later = stores.findLast(({ node }) => node.name.text === tag);
      const parameter = tags.get(info)?.parameter;
      const passed = parameter ? callee!.args.get(parameter) : undefined;
      const source = later ? program.syntaxOf(site.scope).sourceOf(later.node) : passed;
      return [{ ...site, class: info, holder, source, stores }];
    });
}

/** The stores of an attribute on objects of the family that are neither `self` nor new. */
export function looseStores(
  program: TypedProgram,
  family: Family,
  name: string,
  constructions: readonly Construction[],
): ScopedNode<ast.Attribute>[] {
  if (!program.propagation.survey.namesSetFromOutside.has(name)) return [];
  return (syntaxIndexOf(program.declarations).attributes.get(name) ?? []).filter(
    (site) =>
      isStore(program, site) &&
      !isThroughSelf(program, site) &&
      !constructions.some(({ stores }) => stores.some(({ node }) => node === site.node)) &&
      classesAt(program, family, site).length > 0,
  );
}

/** Whether the attribute may change over an object's life, in which case it is no tag. */
export function isMutable(program: TypedProgram, family: Family, constructions: readonly Construction[]): boolean {
  const { tag, classes } = family;
  const isStoredAgain = ({ stores, node, scope }: Construction): boolean => {
    const syntax = program.syntaxOf(scope);
    const blockOf = (part: ast.Node): ast.Node | undefined => syntax.parentOf(syntax.parentOf(part)!);
    const own = stores.filter((store) => store.node.name.text === tag);
    return own.length > 1 || own.some((store) => blockOf(store.node) !== blockOf(node));
  };
  return (
    classes.some((info) => storesThroughSelf(info, tag).some((store) => !isInConstructor(store))) ||
    constructions.some(isStoredAgain) ||
    looseStores(program, family, tag, constructions).length > 0
  );
}
