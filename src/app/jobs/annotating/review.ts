// Asks the user about a pass's doubtful answers. The pass writes the accepted types, so the next one builds on them.

import type { Answer } from "../../../inference/answers/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { UNKNOWN } from "../../../python/types/factory.js";
import type { Type } from "../../../python/types/model.js";
import { printType } from "../../../python/types/print.js";
import { agendaFor, type AgendaItem } from "../../../writing/interactive/agenda.js";
import type { Reviewer } from "../../../writing/interactive/model.js";
import { readTypedReply } from "../../../writing/interactive/typed-reply.js";
import type { Rewriting } from "../../../writing/rewriting/rewrite.js";
import { inferredVariablesIn } from "../../../writing/spelling/type-variables.js";
import type { LinkedProgram } from "../../../writing/verify/type-sources.js";
import { asUnknown } from "../shared/withholding.js";
import { toReportedAnswer } from "./answer-log.js";
import type { Pass } from "./passes.js";

/** An answer this little above the minimum confidence is asked about too. */
const MARGIN = 0.05;

interface ReviewedPass {
  readonly pass: Omit<Pass, "rewriting">;
  readonly program: LinkedProgram;
  readonly write: (answers: readonly Answer[]) => Rewriting;
}

function withType(answer: Answer, type: Type): Answer {
  return { ...answer, type, confidence: 1, withheld: undefined, gap: undefined, plainer: undefined, fuller: undefined };
}

export class Review {
  /** The slots that the user has given a type, as nodes of the user's own text. */
  readonly taken = new Set<ast.Node>();
  /** The skipped slots, each with the type that the user turned down. */
  private readonly skipped = new Map<ast.Node, string>();
  private stage: "waiting" | "asking" | "over" = "waiting";

  constructor(
    private readonly reviewer: Reviewer,
    private readonly minimum: number,
    private readonly isOnlyPass: boolean,
  ) {}

  /** Gives the answers that the pass is to write. */
  async settle(step: ReviewedPass): Promise<readonly Answer[]> {
    const { pass, program, write } = step;
    if (this.stage === "over") return this.withoutSkipped(pass.answers, pass);
    const { tally, tried } = write(this.withoutSkipped(this.withoutDoubtful(pass.answers), pass));
    // Confident answers may settle doubtful ones, so no question is asked while a pass still adds any.
    if (this.stage === "waiting" && tally.added > 0 && !this.isOnlyPass) return this.withoutDoubtful(pass.answers);
    this.stage = "asking";

    const fillable = new Set(tried.map(({ node }) => node));
    const open = pass.answers.filter((answer) => {
      const own = fillable.has(answer.node) ? pass.originalText.nodeOf(answer) : undefined;
      return own && !this.skipped.has(own) && (answer.type === UNKNOWN || this.isDoubtful(answer));
    });
    const agenda = agendaFor(program, open, (answer) => this.isDoubtful(answer));
    const chosen = await this.askAll(agenda, step);
    const answers = pass.answers.map((answer) => chosen.answers.get(answer) ?? answer);
    const isOver = chosen.hasQuit || this.isOnlyPass || (chosen.answers.size === 0 && tally.added === 0);
    if (isOver) {
      this.stage = "over";
      this.reviewer.tell({ kind: "over", taken: this.taken.size, skipped: this.skipped.size });
    } else if (chosen.hasAsked) this.reviewer.tell({ kind: "inferring" });
    return this.withoutSkipped(isOver ? answers : this.withoutDoubtful(answers), pass);
  }

  /** A type with a type variable is never asked about, as all its mentions must be decided together. */
  private isDoubtful({ basis, type, confidence, withheld }: Answer): boolean {
    if (basis !== "inferred" || type === UNKNOWN || inferredVariablesIn(type).length > 0) return false;
    return withheld !== undefined || confidence < Math.min(this.minimum + MARGIN, 1);
  }

  private withoutDoubtful(answers: readonly Answer[]): Answer[] {
    return answers.map((answer) => (this.isDoubtful(answer) ? asUnknown(answer) : answer));
  }

  /** A skipped slot is filled only if a later pass is confident of a different type. */
  private withoutSkipped(answers: readonly Answer[], { originalText }: ReviewedPass["pass"]): Answer[] {
    return answers.map((answer): Answer => {
      const refused = answer.basis === "inferred" ? this.skipped.get(originalText.nodeOf(answer)!) : undefined;
      if (refused === undefined || answer.withheld || answer.type === UNKNOWN) return answer;
      const isRefused = refused === printType(answer.type) || this.isDoubtful(answer);
      return isRefused ? { ...answer, withheld: "which was skipped", gap: "skipped in the review" } : answer;
    });
  }

  /** Questions that a reply may affect wait for the next pass. The rest are asked now, to save passes. */
  private async askAll(
    agenda: readonly AgendaItem[],
    step: ReviewedPass,
  ): Promise<{ answers: Map<Answer, Answer>; hasAsked: boolean; hasQuit: boolean }> {
    const answers = new Map<Answer, Answer>();
    let hasAsked = false;
    for (let [item, ...rest] = agenda; item; [item, ...rest] = rest) {
      const { answer, followers } = item;
      const outcome = await this.decide(item, rest.length, step);
      hasAsked = true;
      if (outcome === "quit") return { answers, hasAsked, hasQuit: true };
      const own = step.pass.originalText.nodeOf(answer)!;
      if (outcome === "skip") this.skipped.set(own, printType(answer.type));
      else {
        this.taken.add(own);
        answers.set(answer, withType(answer, outcome));
        if (!this.isOnlyPass) rest = rest.filter((each) => !followers.has(each.answer));
      }
    }
    return { answers, hasAsked, hasQuit: false };
  }

  private async decide(item: AgendaItem, left: number, step: ReviewedPass): Promise<Type | "skip" | "quit"> {
    const { answer, followers } = item;
    const spelled = (type: Type | undefined): string | undefined =>
      type && step.write([withType(answer, type)]).modules.flatMap(({ annotations }) => annotations)[0]?.text;
    // Claiming to be pass 1 leaves out the note about earlier passes, which means nothing in a review.
    const reported = toReportedAnswer(answer, { ...step.pass, number: 1 });
    const second = reported.explain().runnerUp?.type;
    const rival = second && inferredVariablesIn(second).length === 0 ? second : undefined;
    const { module, scope } = answer;
    const code =
      scope.kind === "function" ? step.pass.originalText.placeOf({ module, span: scope.node }).span : undefined;
    const proposal = spelled(answer.type);
    const runnerUp = spelled(rival);
    const question = { answer: reported, code, proposal, runnerUp, settles: followers.size, left };
    for (let complaint: string | undefined; ;) {
      const reply = await this.reviewer.ask({ ...question, complaint });
      if (reply.kind === "skip" || reply.kind === "quit") return reply.kind;
      const offered = reply.kind === "accept" ? proposal && answer.type : runnerUp && rival;
      const type =
        reply.kind === "typed"
          ? readTypedReply(reply.text, answer, step.program.project)
          : offered || { complaint: `there is no ${reply.kind === "accept" ? "proposal" : "runner-up"} to take` };
      const annotation = "complaint" in type ? undefined : spelled(type);
      if (!("complaint" in type) && annotation !== undefined) {
        this.reviewer.tell({ kind: "taken", annotation });
        return type;
      }
      complaint = "complaint" in type ? type.complaint : `\`${printType(type)}\` cannot be named or imported there`;
    }
  }
}
