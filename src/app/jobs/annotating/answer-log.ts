// Records what becomes of each slot over the passes of `annotate`, at its place in the user's own text.
// Invariant: a recorded answer keeps no reference to its pass's propagation, whose memory the next pass needs.

import type { Answer, Explanation, ReportedAnswer } from "../../../inference/answers/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { printType } from "../../../python/types/print.js";
import { detached } from "../../pipeline/infer.js";
import type { Pass } from "./passes.js";

const RESTS_ON_EARLIER_PASS = "this rests on annotations that an earlier pass of `annotate` adds";

/** Moves an answer to the user's own text. `ownNodes` maps this pass's nodes to the nodes of that text. */
export function toReportedAnswer(
  answer: Answer,
  { number, originalText }: Pick<Pass, "number" | "originalText">,
  ownNodes: ReadonlyMap<ast.Node, Answer["node"]> = new Map(),
): ReportedAnswer {
  const { evidence, runnerUp, missing, waitsFor = [] } = answer.explain();
  const moved = <T extends Pick<Explanation["evidence"][number], "place">>(reason: T): T =>
    reason.place ? { ...reason, place: originalText.placeOf(reason.place) } : reason;
  const explanation: Explanation = {
    evidence: [...(number > 1 ? [{ message: RESTS_ON_EARLIER_PASS }] : []), ...evidence.map(moved)],
    runnerUp: runnerUp && moved(runnerUp),
    missing: whatIsMissing(answer) ?? missing,
    waitsFor: waitsFor.flatMap((node) => ownNodes.get(node) ?? []),
  };
  return {
    ...detached(answer, explanation),
    module: originalText.placeOf({ module: answer.module, span: answer.node }).module,
    node: originalText.nodeOf(answer)!,
    pass: number,
  };
}

function whatIsMissing({ type, withheld, gap, fuller }: Answer): string | undefined {
  if (gap === "a checker would reject its uses")
    return `tests or casts in the code for \`${printType(type)}\`, ${withheld}`;
  if (withheld) return `more evidence for \`${printType(type)}\`, ${withheld}`;
  return fuller && `more evidence for the type arguments of \`${printType(fuller)}\``;
}

function comparisonKey({ type, confidence, gap, withheld }: Answer): string {
  return JSON.stringify([printType(type), confidence, gap, withheld]);
}

/** Keeps each slot's answer from the pass that writes it. If none does, keeps the answer that the passes end with. */
export class AnswerLog {
  private readonly byNode = new Map<ast.Node, ReportedAnswer>();

  /** `isAsked` gets a node of the user's own text. */
  constructor(private readonly isAsked: (node: ast.Node) => boolean = () => true) {}

  /** The slots that `annotate` fills, and those that it counts as left empty. */
  get all(): ReportedAnswer[] {
    return [...this.byNode.values()];
  }

  isWritten(node: ast.Node): boolean {
    return this.byNode.get(node)?.annotation !== undefined;
  }

  record(pass: Pass): void {
    const { answers, rewriting, originalText } = pass;
    const ownNodes = new Map<ast.Node, Answer["node"]>();
    for (const answer of rewriting.tried) {
      const node = originalText.nodeOf(answer);
      if (node && this.isAsked(node)) ownNodes.set(answer.node, node);
    }
    const tried = new Set<ast.Node>(ownNodes.values());
    for (const node of this.byNode.keys()) if (!tried.has(node) && !this.isWritten(node)) this.byNode.delete(node);

    const annotations = rewriting.modules.flatMap((module) => module.annotations);
    const written = new Map(annotations.map(({ answer, text }) => [answer.node, text]));
    for (const answer of answers) {
      const node = ownNodes.get(answer.node);
      if (!node) continue;
      const [earlier, annotation] = [this.byNode.get(node), written.get(answer.node)];
      // An unchanged answer keeps its earlier explanation, which rests on fewer added annotations.
      const hasChanged = !earlier || annotation !== undefined || comparisonKey(earlier) !== comparisonKey(answer);
      if (hasChanged) this.byNode.set(node, { ...toReportedAnswer(answer, pass, ownNodes), annotation });
    }
  }
}
