// Puts tag guards into words, for findings and for `explain`.

import { remember } from "../../../common/maps.js";
import type * as ast from "../../../python/syntax/tree.js";
import type { TypedProgram } from "../../symbolic/program.js";
import { Prover } from "../../symbolic/prover.js";
import { syntaxIndexOf } from "../../symbolic/syntax-index.js";
import { familiesWith } from "./families.js";
import { ALL_TAGS, isBounded, subtract, type TagSet, unite } from "./sets.js";
import { TaggedUnion } from "./tagged-union.js";

/** One variant of a class. */
export interface TagGuard {
  /** The name of the tag attribute. */
  readonly tag: string;
  /** In Python, such as `code == 1` or `code >= 5`. */
  readonly condition: string;
  /** The attributes that exist exactly where the condition holds. */
  readonly attributes: readonly string[];
  /** The classes that the condition singles out. */
  readonly classes: readonly string[];
}

const MAX_LISTED_NUMBERS = 3n;

export function describeTags({ program, family: { tag }, sort }: TaggedUnion, set: TagSet): string {
  if (sort.kind === "bool") return set[0]?.low === 0n ? (set[0].high === 0n ? `not ${tag}` : "True") : tag;
  const isListed = ({ low, high }: TagSet[number]): boolean =>
    typeof low === "bigint" && typeof high === "bigint" && (sort.kind === "symbol" || high - low < MAX_LISTED_NUMBERS);
  const listing = (part: TagSet, one: string, several: string): string => {
    const numbers = part.flatMap(({ low, high }) =>
      Array.from({ length: Number(high) - Number(low) + 1 }, (_, index) => (low as bigint) + BigInt(index)),
    );
    const words = numbers.map((number) => (sort.kind === "symbol" ? program.symbols.spell(number) : String(number)));
    return words.length === 1 ? `${tag} ${one} ${words[0]}` : `${tag} ${several} (${words.join(", ")})`;
  };
  const rest = subtract(ALL_TAGS, set);
  if (rest.length > 0 && rest.every(isListed)) return listing(rest, "!=", "not in");
  const ranges = set
    .filter((each) => !isListed(each))
    .map(({ low, high }) =>
      low === -Infinity ? `${tag} <= ${high}` : high === Infinity ? `${tag} >= ${low}` : `${low} <= ${tag} <= ${high}`,
    );
  return [...(set.some(isListed) ? [listing(set.filter(isListed), "==", "in")] : []), ...ranges].join(" or ");
}

function guardsOf(union: TaggedUnion): TagGuard[] {
  const { family, builds } = union;
  const guards = new Map<string, { tag: string; condition: string; attributes: string[]; classes: string[] }>();
  const variant = (set: TagSet): { attributes: string[]; classes: string[] } => {
    const condition = describeTags(union, set);
    return remember(guards, condition, () => ({ tag: family.tag, condition, attributes: [], classes: [] }));
  };
  for (const info of family.classes.length > 1 ? family.classes : []) {
    const tags = unite(...builds.filter((build) => build.class === info).map((build) => build.tags));
    if (tags.length > 0 && isBounded(tags)) variant(tags).classes.push(info.name);
  }
  for (const [name, guard] of union.guards) variant(guard).attributes.push(name);
  return [...guards.values()];
}

/** The tag guards of the tagged unions that a class or its subclasses take part in. */
export async function guardsOfClass(program: TypedProgram, node: ast.ClassDef): Promise<TagGuard[]> {
  const info = program.propagation.survey.classes.find((each) => each.node === node);
  if (!info) return [];
  const relatives = [...info.lineage, ...program.descendantsOf(info)].filter(({ inProgram }) => inProgram);
  const { tested } = syntaxIndexOf(program.declarations);
  const guards: TagGuard[] = [];
  for (const tag of new Set(relatives.flatMap(({ ownMemberNames }) => ownMemberNames))) {
    const family = tested.has(tag)
      ? familiesWith(program, tag).find(({ classes }) => classes.some((each) => each.ancestor(info)))
      : undefined;
    const union = family && (await TaggedUnion.infer(program, new Prover(), family));
    if (union) guards.push(...guardsOf(union));
  }
  return guards;
}
