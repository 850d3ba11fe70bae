// Conflicts as a SARIF 2.1.0 log.

import type * as sarif from "sarif";
import { printableJson } from "../../common/terminal.js";
import { extentInFile, extentOf } from "../../python/project/locations.js";
import type { Conflict, LabelledSpan } from "../conflicts/model.js";
import { type Rule, RULES } from "./rules.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/** Doubles braces, as a single one opens a placeholder in SARIF. */
function messageOf(text: string): sarif.Message {
  return { text: text.replace(/[{}]/g, "$&$&") };
}

function physicalLocationOf(place: LabelledSpan): sarif.PhysicalLocation {
  const { file, line, column, endLine, endColumn } = extentInFile(place);
  return {
    artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

/** A SARIF region counts lines of the file, so the position within a notebook's cell goes into `properties`. */
function locationOf(place: LabelledSpan): sarif.Location {
  const { cell, line, column } = extentOf(place);
  return { physicalLocation: physicalLocationOf(place), ...(cell && { properties: { cell, line, column } }) };
}

function stepOf(place: LabelledSpan): sarif.Location {
  return { ...locationOf(place), message: messageOf(place.message) };
}

function resultOf(conflict: Conflict): sarif.Result {
  const { rule, certainty = "certain", message, hint, related, stepsBefore = related.length } = conflict;
  const result: sarif.Result = {
    ruleId: rule,
    ruleIndex: RULES.findIndex(({ name }) => name === rule),
    level: "error",
    message: messageOf(hint ? `${message}\nhelp: ${hint}` : message),
    locations: [locationOf(conflict)],
    properties: { certainty },
  };
  if (related.length === 0) return result;
  const flow = related.toSpliced(stepsBefore, 0, conflict);
  return {
    ...result,
    relatedLocations: related.map((place, index) => ({ id: index + 1, ...stepOf(place) })),
    codeFlows: [{ threadFlows: [{ locations: flow.map((place) => ({ location: stepOf(place) })) }] }],
  };
}

/** GitHub's code scanning requires all three texts. */
function descriptorOf({ name, description, isStrict, isProof }: Rule): sarif.ReportingDescriptor {
  const when = isProof ? "with `--prove`" : isStrict ? "with `--strict`" : "by default";
  const full = `${description} \`typesat check\` reports this ${when}.`;
  const help =
    `${description} The related locations show where the values come from. ` +
    `If the code is right, end the line with \`# typesat: ignore[${name}]\`, or give \`--ignore ${name}\`.`;
  return {
    id: name,
    shortDescription: { text: description },
    fullDescription: { text: full },
    help: { text: help, markdown: help },
    defaultConfiguration: { level: "error", enabled: !isStrict && !isProof },
  };
}

export function renderSarif(conflicts: readonly Conflict[], version: string): string {
  const rules = RULES.map(descriptorOf);
  const run: sarif.Run = {
    tool: { driver: { name: "typesat", version, rules } },
    columnKind: "unicodeCodePoints",
    results: conflicts.map(resultOf),
  };
  return printableJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] } satisfies sarif.Log);
}
