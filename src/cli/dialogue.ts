// The prompts of `annotate --interactive`. They go to standard error, which leaves standard output to the diff.

import { isatty } from "node:tty";
import { type Paint, paintFor, printable } from "../common/terminal.js";
import type { Explanation } from "../inference/answers/model.js";
import { UsageError } from "../python/project/errors.js";
import { positionIn } from "../python/project/locations.js";
import { renderExplanations } from "../tools/explain/explanations.js";
import type { ReviewEvent, Question, UserReply, Reviewer } from "../writing/interactive/model.js";
import { readLine, say } from "./keyboard.js";
import { counted } from "./summary.js";

const SHOWN_REASONS = 3;
const SHOWN_LINES = 8;
const SHOWN_COLUMNS = 100;

const KEYS = new Map<string, Exclude<UserReply["kind"], "typed">>([
  ...["a", "accept", "y", "yes"].map((key) => [key, "accept"] as const),
  ...["s", "skip", "n", "no"].map((key) => [key, "skip"] as const),
  ...["r", "runner-up"].map((key) => [key, "runnerUp"] as const),
  ...["q", "quit"].map((key) => [key, "quit"] as const),
]);

const HELP = `  a       accept the proposal
  r       take the runner-up
  s       skip: leave the slot empty
  TYPE    write this type, such as \`list[str] | None\` or \`decimal.Decimal\`; also \`t TYPE\`
  q       quit and keep your answers; the rest goes by its confidence, as without --interactive
`;

/** The function that the slot is in, from the slot's line on. */
function codeOf({ answer: { module, node }, code }: Question, paint: Paint): string {
  if (!code) return "";
  const [first, last] = [node.start, code.end].map((offset) => module.lines.position(offset).line) as [number, number];
  const rows = Array.from({ length: Math.min(last - first + 1, SHOWN_LINES) }, (_, index) => {
    const { line } = positionIn(module, module.lines.lineStart(first + index));
    const text = module.lines
      .lineText(first + index)
      .replaceAll("\t", "    ")
      .slice(0, SHOWN_COLUMNS);
    return `${paint("faint", `${String(line).padStart(5)} |`)} ${printable(text)}\n`;
  });
  return rows.length > 1 ? `${paint("help", "code")}:\n${rows.join("")}` : "";
}

function render(question: Question, number: number, paint: Paint): string {
  const { answer, runnerUp, settles, left } = question;
  const whole = answer.explain();
  const explain = (): Explanation => ({
    evidence: whole.evidence.slice(0, SHOWN_REASONS),
    runnerUp: runnerUp === undefined ? undefined : whole.runnerUp,
  });
  const reach = settles > 0 ? `; it may settle ${counted(settles, "other slot")}` : "";
  const heading = paint("subject", `Question ${number}, with ${left} more for now${reach}`);
  return `\n${heading}\n${renderExplanations([{ ...answer, explain }], paint)}${codeOf(question, paint)}`;
}

function choicesOf({ proposal, runnerUp }: Question): string {
  const offers = [proposal && `[a]ccept ${proposal}`, runnerUp && `[r]unner-up ${runnerUp}`];
  return `${printable([...offers.filter(Boolean), "[s]kip", "[q]uit", "or write a type (? for help)"].join(", "))}\n`;
}

export class Dialogue implements Reviewer {
  private readonly paint = paintFor({ isTTY: true }, process.env);
  private asked = 0;

  constructor() {
    if (!isatty(0) || !isatty(2))
      throw new UsageError("--interactive needs a terminal on standard input and standard error");
  }

  async ask(question: Question): Promise<UserReply> {
    const { complaint } = question;
    let text = complaint
      ? `${this.paint("error", "not taken")}: ${printable(complaint)}\n`
      : render(question, ++this.asked, this.paint);
    for (;;) {
      const line = (await readLine(text + choicesOf(question), "> "))?.trim() ?? "q";
      const kind = KEYS.get(line);
      if (kind) return { kind };
      if (!["", "?", "h", "t"].includes(line)) return { kind: "typed", text: line.replace(/^t\s+(?!\|)/, "") };
      text = line === "" ? "" : HELP;
    }
  }

  tell(event: ReviewEvent): void {
    if (event.kind === "taken") say(`${this.paint("help", "taken")}: ${printable(event.annotation)}\n`);
    else if (event.kind === "inferring") say("\nInferring again with your answers...\n");
    else if (this.asked === 0) say("No annotation is in doubt.\n");
    else say(`\n${counted(event.taken, "answer")} taken, ${event.skipped} skipped. Finishing...\n`);
  }
}
