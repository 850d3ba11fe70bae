// Finds the families of classes that may form a tagged union, by their syntax alone.

import { append } from "../../../common/maps.js";
import { lookUp, referenceKey } from "../../../python/binding/lookup.js";
import type { ScopedNode } from "../../../python/binding/model.js";
import { type DeclaredClass, SourceClass } from "../../../python/declarations/classes.js";
import type { InstanceAttribute } from "../../../python/declarations/members.js";
import { compareText } from "../../../python/project/file-tree.js";
import type * as ast from "../../../python/syntax/tree.js";
import { isInstanceOf, isLiteral } from "../../../python/types/algebra.js";
import { ConditionEvaluator } from "../../symbolic/expressions.js";
import { bodyAround, type TypedProgram } from "../../symbolic/program.js";
import { syntaxIndexOf, type TestedAttribute } from "../../symbolic/syntax-index.js";

/** Classes that share an attribute which might be a tag. */
export interface Family {
  readonly tag: string;
  readonly classes: readonly SourceClass[];
}

export function storesThroughSelf(info: DeclaredClass, name: string): InstanceAttribute {
  return info.lineage.flatMap((each) => (each instanceof SourceClass ? (each.attributes.get(name) ?? []) : []));
}

export function isInConstructor({ scope: { node } }: Pick<ScopedNode, "scope">): boolean {
  return node.kind === "FunctionDef" && node.name.text === "__init__";
}

/** Whether instances have the attribute. One that is set outside the constructor counts as `always`: no tag decides. */
export function presenceOf(info: DeclaredClass, name: string): "always" | "never" | "conditional" {
  const member = info.member(name);
  if (!member) return "never";
  if (
    (member.kind !== "declared" && member.kind !== "inferred") ||
    !member.owner.inProgram ||
    info.fields.some((field) => field.name === name)
  )
    return "always";
  const hasValue = info.lineage.some(
    (each) =>
      each instanceof SourceClass &&
      each.scope.symbols
        .get(name)
        ?.declarations.some((one) => one.kind !== "variable" || !one.statement || one.statement.value),
  );
  const stores = storesThroughSelf(info, name).filter(({ statement }) => !statement || statement.value);
  const setsIt = (block: readonly ast.Statement[]): boolean =>
    block.some((each) =>
      each.kind === "If"
        ? setsIt(each.body) && setsIt(each.orElse)
        : stores.some(({ statement }) => statement === each),
    );
  const isPlain = ({ statement, scope }: InstanceAttribute[number]): boolean =>
    !isInConstructor({ scope }) || !statement || setsIt((scope.node as ast.FunctionDef).body);
  return hasValue || stores.some(isPlain) ? "always" : stores.length > 0 ? "conditional" : "never";
}

/** Whether the receiver is `self`, in which case the class has the attribute as its own. */
export function isThroughSelf(
  { declarations }: TypedProgram,
  { node: { value }, scope }: ScopedNode<ast.Attribute>,
): boolean {
  const first = value.kind === "Name" ? lookUp(scope, value.id)?.declarations[0] : undefined;
  const method = first?.kind === "parameter" ? declarations.functionOf(first.scope) : undefined;
  return method?.hasReceiver === true && method.node.parameters[0] === first!.node;
}

export function familiesWith({ propagation: { survey } }: TypedProgram, tag: string): Family[] {
  const owners = (survey.definers.get(tag) ?? []).filter((info) => !info.isEnum && !info.isProtocol);
  const groups = new Map<unknown, SourceClass[]>();
  for (const info of new Set(owners.flatMap((owner) => [owner, ...(survey.subclasses.get(owner) ?? [])]))) {
    // Classes that merely take an argument of the same name have nothing to do with each other.
    const root = info.lineage.findLast((each) => each.inProgram && (!takesTag(info, tag) || each.has(tag)))!;
    // Classes without a common base can still be the members of a union.
    const isLoner = root === info && !survey.subclasses.has(info) && !takesTag(info, tag);
    append(groups, isLoner ? info.around : root, info);
  }
  const isStatic = (info: SourceClass): boolean =>
    !info.hasUnknownBase && !info.has("__getattr__") && !survey.dynamicClasses.has(info);
  const asWritten = (a: SourceClass, b: SourceClass): number =>
    compareText(a.around.module.path, b.around.module.path) || a.node.start - b.node.start;
  return [...groups.values()]
    .filter((classes) => classes.every(isStatic))
    .map((classes) => ({ tag, classes: classes.sort(asWritten) }));
}

function takesTag(info: SourceClass, tag: string): boolean {
  const stores = storesThroughSelf(info, tag);
  return stores.length > 0
    ? stores.some(({ statement, scope }) => statement?.value?.kind === "Name" && scope.symbols.has(statement.value.id))
    : info.fields.some(({ name, optional, type }) => name === tag && !optional && !isLiteral(type));
}

/** Whether some instances of the family may have the attribute while others lack it. */
export function mayVary({ propagation: { survey } }: TypedProgram, { classes }: Family, name: string): boolean {
  const presences = new Set(classes.map((info) => presenceOf(info, name)));
  if (presences.size > 1 || presences.has("conditional")) return true;
  return presences.has("never") && survey.namesSetFromOutside.has(name);
}

/** The classes of the family that a receiver may be; all of them where it is unknown. */
export function classesAt(
  program: TypedProgram,
  { classes }: Family,
  { node, scope }: ScopedNode<ast.Attribute>,
): SourceClass[] {
  const types = program.arrivals(node.value, scope);
  return classes.filter((info) =>
    types.some((type) => type.kind === "unknown" || (type.kind === "instance" && info.ancestor(type.class))),
  );
}

/** Whether the attribute is compared with a constant, matched, or is a flag whose truth is taken. */
function isTagTest(program: TypedProgram, { node, scope, test }: TestedAttribute): boolean {
  const isTagLike = (other: ast.Expression): boolean =>
    "items" in other
      ? other.items.some(isTagLike)
      : other !== node &&
        other.kind !== "Call" &&
        new ConditionEvaluator(program, scope).value(other).cases.some(({ atom }) => "term" in atom);
  if (test.kind === "Compare") return [test.left, ...test.comparators].some(isTagLike);
  return test.kind === "Match" || program.arrivals(node, scope).every((type) => isInstanceOf(type, "builtins.bool"));
}

/** The families whose tag is tested in a body that also casts, or uses an attribute of that object which may vary. */
export function likelyFamilies(program: TypedProgram): Family[] {
  const { tested, calls, attributesByBody } = syntaxIndexOf(program.declarations);
  const casting = new Set(calls.get("cast")?.map(({ scope }) => scope));
  return [...tested].flatMap(([tag, sites]) => {
    if (!program.propagation.survey.definers.has(tag)) return [];
    const tests = sites.filter((site) => !isInConstructor(site) && isTagTest(program, site));
    return (tests.length > 0 ? familiesWith(program, tag) : []).filter((family) => {
      const isUsedWithVariant = ({ node, scope }: TestedAttribute): boolean => {
        const key = referenceKey(node.value);
        const used = attributesByBody
          .get(bodyAround(scope))!
          .filter(({ name, value }) => name.text !== tag && referenceKey(value) === key);
        return (
          (casting.has(scope) && family.classes.length > 1) ||
          [...new Set(used.map(({ name }) => name.text))].some((name) => mayVary(program, family, name))
        );
      };
      return tests.some((site) => classesAt(program, family, site).length > 0 && isUsedWithVariant(site));
    });
  });
}
