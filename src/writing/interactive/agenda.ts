// The order in which open slots are put to the user.

import { reachableFrom } from "../../common/lists.js";
import { followersOf, rankLeads } from "../../inference/answers/leads.js";
import type { Answer } from "../../inference/answers/model.js";
import { nodePathAt } from "../../python/binding/scopes.js";
import { UNKNOWN } from "../../python/types/factory.js";
import { type LinkedProgram, TypeSources } from "../verify/type-sources.js";

export interface AgendaItem {
  readonly answer: Answer;
  /** The open slots whose values come from this one, directly or not. */
  readonly followers: ReadonlySet<Answer>;
}

/** What an answer depends on: the slots that it waits for if it is empty, else those that its evidence reads. */
function sourcesOf(answer: Answer, sources: TypeSources): Answer[] {
  const { evidence, waitsFor = [] } = answer.explain();
  if (answer.type === UNKNOWN) return sources.at(...waitsFor).filter((each) => each !== answer);
  const read = evidence.flatMap(({ place }) => {
    if (!place || place.module.role === "library") return [];
    const { path, scope } = nodePathAt(sources.program.bound(place.module), place.span.start);
    const node = path.findLast(({ start, end }) => start === place.span.start && end === place.span.end);
    return node && !("decorators" in node) ? sources.of(node, scope).slice(0, 1) : [];
  });
  return read.map(({ answers }) => answers[0]!).filter((each) => each !== answer);
}

/** The slots that settle the most others come first, then other doubtful ones. An empty slot must settle some. */
export function agendaFor(
  program: LinkedProgram,
  open: readonly Answer[],
  isDoubtful: (answer: Answer) => boolean,
): AgendaItem[] {
  const sources = new TypeSources(program, open);
  const indexes = new Map(open.map((answer, index) => [answer, index]));
  const slots = open.map((answer) => ({ waitsFor: sourcesOf(answer, sources).map((each) => indexes.get(each)!) }));
  const followers = followersOf(slots);
  const order = new Set([
    ...rankLeads(slots).map(({ slot }) => slot),
    ...open.filter(isDoubtful).map((each) => indexes.get(each)!),
  ]);
  return [...order].map((index) => {
    const reached = reachableFrom([index], (each) => followers.get(each));
    return { answer: open[index]!, followers: new Set([...reached].slice(1).map((each) => open[each]!)) };
  });
}
