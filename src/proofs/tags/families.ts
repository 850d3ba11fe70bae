// The classes that may follow a tag protocol, by their syntax alone.

import { lookUp, referenceKey } from "../../binding/lookup.js";
import { append, remember } from "../../common/maps.js";
import { type DeclaredClass, SourceClass } from "../../declarations/classes.js";
import type { InstanceAttribute } from "../../declarations/members.js";
import type * as ast from "../../syntax/tree.js";
import { isInstanceOf } from "../../types/algebra.js";
import { ConditionEvaluator } from "../expressions.js";
import { bodyAround, type Program } from "../program.js";
import { type Site, sitesOf } from "../sites.js";

/** Classes that share an attribute which might be a tag. */
export interface Family {
  readonly tag: string;
  readonly classes: readonly SourceClass[];
}

export function storesThroughSelf(info: DeclaredClass, name: string): InstanceAttribute {
  return info.lineage.flatMap((each) => (each instanceof SourceClass ? (each.attributes.get(name) ?? []) : []));
}

export function isInConstructor({ scope: { node } }: Pick<Site, "scope">): boolean {
  return node.kind === "FunctionDef" && node.name.text === "__init__";
}

/** `always` also where a method other than the constructor sets it, as the tag then has no say. */
export function presenceOf(info: DeclaredClass, name: string): "always" | "never" | "conditional" {
  const member = info.member(name);
  if (!member) return "never";
  if ((member.kind !== "declared" && member.kind !== "inferred") || !member.owner.inProgram || info.fields.some((field) => field.name === name))
    return "always";
  const hasValue = info.lineage.some(
    (each) =>
      each instanceof SourceClass &&
      each.scope.symbols.get(name)?.declarations.some((one) => one.kind !== "variable" || !one.statement || one.statement.value),
  );
  const stores = storesThroughSelf(info, name).filter(({ statement }) => !statement || statement.value);
  const isPlain = ({ statement, scope }: InstanceAttribute[number]): boolean =>
    !isInConstructor({ scope }) || !statement || (scope.node as ast.FunctionDef).body.includes(statement);
  return hasValue || stores.some(isPlain) ? "always" : stores.length > 0 ? "conditional" : "never";
}

/** Whether the receiver is `self`, in which case the class has the attribute as its own. */
export function isThroughSelf({ declarations }: Program, { node: { value }, scope }: Site<ast.Attribute>): boolean {
  const first = value.kind === "Name" ? lookUp(scope, value.id)?.declarations[0] : undefined;
  const method = first?.kind === "parameter" ? declarations.functionOf(first.scope) : undefined;
  return method?.hasReceiver === true && method.node.parameters[0] === first!.node;
}

export function familiesWith({ propagation: { survey } }: Program, tag: string): Family[] {
  const owners = (survey.definers.get(tag) ?? []).filter((info) => !info.isEnum && !info.isProtocol);
  const groups = new Map<unknown, SourceClass[]>();
  for (const info of new Set(owners.flatMap((owner) => [owner, ...(survey.subclasses.get(owner) ?? [])]))) {
    const root = info.lineage.findLast((each) => each.inProgram)!;
    // Classes without a common base can still be the members of a union.
    const isLoner = root === info && !survey.subclasses.has(info) && !takesTag(info, tag);
    append(groups, isLoner ? info.around : root, info);
  }
  const isStatic = (info: SourceClass): boolean => !info.hasUnknownBase && !info.has("__getattr__") && !survey.dynamicClasses.has(info);
  return [...groups.values()].filter((classes) => classes.every(isStatic)).map((classes) => ({ tag, classes }));
}

function takesTag(info: SourceClass, tag: string): boolean {
  const stores = storesThroughSelf(info, tag);
  return stores.length > 0
    ? stores.some(({ statement, scope }) => statement?.value?.kind === "Name" && scope.symbols.has(statement.value.id))
    : info.fields.some(({ name, optional, type }) => name === tag && !optional && !(type.kind === "instance" && type.literal !== undefined));
}

/** Whether some instances of the family may have the attribute while others lack it. */
export function mayVary({ propagation: { survey } }: Program, { classes }: Family, name: string): boolean {
  const presences = new Set(classes.map((info) => presenceOf(info, name)));
  if (presences.size > 1 || presences.has("conditional")) return true;
  return presences.has("never") && survey.namesSetFromOutside.has(name);
}

/** The classes of the family that a receiver may be; all of them where it is unknown. */
export function classesAt(program: Program, { classes }: Family, { node, scope }: Site<ast.Attribute>): SourceClass[] {
  const types = program.arrivals(node.value, scope);
  return classes.filter((info) => types.some((type) => type.kind === "unknown" || (type.kind === "instance" && info.ancestor(type.class))));
}

/** Whether a value, or the variable that it is copied to, is compared with a constant or matched; or is a flag that is tested. */
function isTested(program: Program, { node, scope }: Site, isCopy = false): boolean {
  const outline = program.outlineOf(scope);
  const parent = outline.parentOf(node)!;
  const isTagLike = (other: ast.Expression): boolean =>
    "items" in other ? other.items.some(isTagLike) : new ConditionEvaluator(program, scope).value(other).cases.some(({ atom }) => "term" in atom);
  if (parent.kind === "Match") return true;
  if (parent.kind === "Compare") return [parent.left, ...parent.comparators].some(isTagLike);
  if (parent.kind === "If" || parent.kind === "IfExp" || parent.kind === "UnaryOp" || parent.kind === "BoolOp")
    return program.arrivals(node, scope).every((type) => isInstanceOf(type, "builtins.bool"));
  const copy = parent.kind === "Assign" ? parent.targets[0] : "target" in parent ? parent.target : undefined;
  if (isCopy || copy?.kind !== "Name") return false;
  return outline.nodes.some((other) => other.kind === "Name" && other.id === copy.id && isTested(program, { node: other, scope }, true));
}

/** The families whose tag is tested in a body that also casts, or uses an attribute of that object which may vary. */
export function likelyFamilies(program: Program): Family[] {
  const { attributes, tested, calls, neighbours } = sitesOf(program.declarations);
  const casting = new Set(calls.get("cast")?.map(({ scope }) => scope));
  return [...tested].flatMap((tag) =>
    familiesWith(program, tag).filter((family) => {
      const varies = new Map<string, boolean>();
      const isUsedWithVariant = ({ node, scope }: Site<ast.Attribute>): boolean =>
        (casting.has(scope) && family.classes.length > 1) ||
        neighbours.get(bodyAround(scope))!.some(
          ({ name: { text }, value }) =>
            text !== tag && remember(varies, text, () => mayVary(program, family, text)) && referenceKey(value) === referenceKey(node.value),
        );
      return attributes.get(tag)!.some((site) => !isInConstructor(site) && isUsedWithVariant(site) && isTested(program, site) && classesAt(program, family, site).length > 0);
    }),
  );
}
