// The classes that may follow a tag protocol, by their syntax alone.

import { lookUp, referenceKey } from "../../binding/lookup.js";
import { append, remember } from "../../common/maps.js";
import { type DeclaredClass, SourceClass } from "../../declarations/classes.js";
import type { InstanceAttribute } from "../../declarations/members.js";
import type * as ast from "../../syntax/tree.js";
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

/** The families whose tag is tested in a body that also uses an attribute which may vary, on the same object. */
export function likelyFamilies(program: Program): Family[] {
  const { attributes, tested } = sitesOf(program.declarations);
  const neighbours = new Map<unknown, Map<string | undefined, string[]>>();
  const around = ({ node, scope }: Site<ast.Attribute>): string[] =>
    remember(remember(neighbours, bodyAround(scope), () => new Map<string | undefined, string[]>()), referenceKey(node.value), () => []);
  for (const [name, sites] of attributes) for (const site of sites) around(site).push(name);
  return [...tested].flatMap((tag) => {
    const families = familiesWith(program, tag);
    const sites = families.length > 0 ? attributes.get(tag)!.filter((site) => !isInConstructor(site)) : [];
    const names = [...new Set(sites.flatMap(around))];
    const hasCast = sites.some(({ scope }) => sitesOf(program.declarations).calls.get("cast")?.some((call) => call.scope === scope));
    return families.filter((family) => (hasCast && family.classes.length > 1) || names.some((name) => mayVary(program, family, name)));
  });
}
