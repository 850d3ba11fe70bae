// Annotates each package of a job list in memory, and writes what each pass makes of the parameters and results.
// One process does them all, as warming up takes as long as a small package does.

import { readFileSync, writeFileSync } from "node:fs";
import { stopSolver } from "../../out/index.js";
import { annotateModules } from "../../out/app/jobs/annotate.js";
import { printType } from "../../out/python/types/print.js";

for (const { name, cwd, python, passes, output } of JSON.parse(readFileSync(0, "utf8"))) {
  const rows = [];
  const onPass = ({ number, answers, originalText }) => {
    for (const { module, scope, kind, node, type, fuller, confidence, sample } of answers.filter(
      (each) => each.sample && each.kind !== "attribute",
    )) {
      const own = originalText.placeOf({ module, span: scope.node.name });
      rows.push({
        pass: number,
        file: module.displayPath.slice(name.length + 1),
        line: own.module.lines.position(own.span.start).line,
        name: kind === "return" ? kind : node.name.text,
        type: printType(fuller ?? type),
        shown: printType(type),
        confidence,
        sample: sample(),
      });
    }
    return number < passes;
  };
  const options = { cwd, paths: [name], python: python ?? undefined, jobs: 1 };
  await annotateModules(options, { needsExplanation: () => false, onPass });
  writeFileSync(output, JSON.stringify(rows));
}
await stopSolver();
