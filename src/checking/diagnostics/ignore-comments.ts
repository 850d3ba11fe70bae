// The comments that silence a conflict.

import { remember } from "../../common/maps.js";
import { renderLineAt, type SourceSpan } from "../../python/project/locations.js";
import type { SourceModule } from "../../python/project/model.js";
import { isSwitchedOff, startOf } from "../../python/project/off-comments.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Conflict } from "../conflicts/model.js";
import { complaintAboutRule } from "./rules.js";

const DIRECTIVE = /#\s*(type|typesat):\s*ignore(?![\w-])\s*(?:\[([^\]#]*))?/g;

interface Directive {
  readonly line: number;
  readonly coversFile: boolean;
  /** Absent where the comment silences every rule. */
  readonly rules?: readonly string[];
}

const directivesByModule = new WeakMap<SourceModule, readonly Directive[]>();

function readDirectives({ tree, lines }: SourceModule): Directive[] {
  const codeStart = tree.body[0] ? startOf(tree.body[0]) : Infinity;
  return tree.comments.flatMap(({ text, start }) =>
    [...text.matchAll(DIRECTIVE)].map(([, tool, list]) => ({
      line: lines.position(start).line,
      coversFile: start < codeStart,
      // The codes after `type: ignore` are another checker's.
      rules: tool === "typesat" ? list?.split(/[\s,]+/).filter(Boolean) : undefined,
    })),
  );
}

function directivesOf(module: SourceModule): readonly Directive[] {
  return remember(directivesByModule, module, () => readDirectives(module));
}

/** A comment inside a block is about the statement next to it, not about the `def` or `for` that holds it. */
function endWithoutBlock(span: ast.Span | ast.Statement): number {
  if (!("kind" in span)) return span.end;
  if (span.kind === "FunctionDef") return span.returns?.end ?? span.parametersEnd;
  return span.kind === "Match" || ("body" in span && Array.isArray(span.body)) ? span.start : span.end;
}

function directivesAt({ module, span }: SourceSpan): Directive[] {
  const first = module.lines.position(span.start).line;
  const last = module.lines.position(endWithoutBlock(span)).line;
  return directivesOf(module).filter(({ line }) => first <= line && line <= last);
}

export function isIgnoredByComment(conflict: Conflict): boolean {
  if (isSwitchedOff(conflict.module, conflict.span)) return true;
  const forFile = directivesOf(conflict.module).filter(({ coversFile }) => coversFile);
  const forCore = [conflict, ...conflict.related].flatMap(directivesAt);
  return [...forFile, ...forCore].some(({ rules }) => !rules || rules.includes(conflict.rule));
}

/** A misspelt rule silences nothing, which would otherwise be hard to see. */
export function warningsAboutComments(module: SourceModule): string[] {
  return directivesOf(module).flatMap(({ line, rules = [] }) =>
    rules
      .flatMap((rule) => complaintAboutRule(rule) ?? [])
      .map((text) => `${renderLineAt(module, module.lines.lineStart(line))}: ${text}`),
  );
}
