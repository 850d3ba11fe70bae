// Finds where to insert the `# typesat: ignore[rule]` comment that silences a conflict.

import type { Conflict } from "../../../checking/conflicts/model.js";
import type { SourceModule } from "../../../python/project/model.js";
import { walk } from "../../../python/syntax/walk.js";
import type { Insertion } from "../../../writing/rewriting/insertions.js";
import { lineEnd } from "../../../writing/spelling/file-layout.js";

const RULE_LIST = /#\s*typesat:\s*ignore\s*\[[^\]#]*[^\]#,\s]/;

/** Whether a comment can go at the line's `end`: not after a backslash, nor within a triple-quoted string. */
function takesComment({ text, tree }: SourceModule, end: number): boolean {
  let isInString = false;
  walk(tree, (node) => {
    const isAround = node.start < end && end < node.end;
    const isText = node.kind === "Constant" || node.kind === "FormatString";
    isInString ||= isText && isAround && /'''|"""/.test(text.slice(node.start, end));
    return !isInString && (isAround || node.kind === "Module" || "decorators" in node);
  });
  return !isInString && text[end - 1] !== "\\";
}

/** Undefined where every blamed line ends in a string or a backslash, and in a notebook. */
export function ignoreCommentFor({ module, span, rule }: Conflict): Insertion | undefined {
  if (module.notebook) return undefined;
  const { text, lines, tree } = module;
  for (let line = lines.position(span.start).line; line <= lines.position(span.end).line; line++) {
    const end = lineEnd(text, lines.lineStart(line));
    const comment = tree.comments.find(({ start }) => lines.lineStart(line) <= start && start < end);
    const list = comment && RULE_LIST.exec(text.slice(comment.start, end));
    if (list) return { offset: comment.start + list.index + list[0].length, text: `, ${rule}` };
    if (comment || takesComment(module, end)) return { offset: end, text: `  # typesat: ignore[${rule}]` };
  }
  return undefined;
}
