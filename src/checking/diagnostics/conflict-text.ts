// Renders conflicts for the terminal, in full or on one line each.

import { type Paint, printable } from "../../common/terminal.js";
import { extentOf, renderLocation } from "../../python/project/locations.js";
import type { Conflict } from "../conflicts/model.js";
import { gutterFor, renderExcerpt, renderStep } from "./excerpt.js";

/** Of a long core, the ends say the most: where the value comes from, and where it fails. */
const STEPS_AT_EACH_END = 3;

function headline({ rule, message }: Conflict, paint: Paint): string {
  return `${paint("error", `error[${rule}]`)}: ${paint("strong", printable(message))}`;
}

function placeOf(conflict: Conflict): string {
  return printable(renderLocation(extentOf(conflict)));
}

function renderConflict(conflict: Conflict, paint: Paint): string {
  const { related, hint, certainty = "certain" } = conflict;
  const style = { gutter: gutterFor([conflict, ...related]), paint };
  const steps = related.map((step) => renderStep(step.message, step, style));
  const hidden = steps.length - 2 * STEPS_AT_EACH_END;
  if (hidden > 1) {
    const note = paint("faint", `... ${hidden} more steps; \`--format json\` lists them all`);
    steps.splice(STEPS_AT_EACH_END, hidden, [`  ${note}`]);
  }
  const lines = [
    headline(conflict, paint),
    `  ${paint("step", placeOf(conflict))}`,
    ...renderExcerpt(conflict, "error", style),
    ...steps.flat(),
    ...(hint ? [`  ${paint("help", "help")}: ${printable(hint)}`] : []),
    `  ${paint("faint", `certainty: ${certainty}`)}`,
  ];
  return `${lines.join("\n")}\n`;
}

export function renderText(conflicts: readonly Conflict[], paint: Paint): string {
  return conflicts.map((conflict) => renderConflict(conflict, paint)).join("\n");
}

export function renderConcise(conflicts: readonly Conflict[], paint: Paint): string {
  return conflicts.map((conflict) => `${placeOf(conflict)}: ${headline(conflict, paint)}\n`).join("");
}
