import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExpression, parseModule, PythonSyntaxError } from "../../src/python/syntax/parse.js";
import type { Node } from "../../src/python/syntax/tree.js";
import { forEachChild, walk } from "../../src/python/syntax/walk.js";
import { mutated } from "./mutations.js";
import { TOPICS } from "./valid-sources.js";

const mutatedSource = mutated(TOPICS.flatMap(({ sources }) => sources));

function childrenAreInOrder(node: Node) {
  // Decorators stand before the span of what they decorate.
  let previousEnd = "decorators" in node ? (node.decorators[0]?.start ?? node.start) : node.start;
  let inOrder = true;
  forEachChild(node, (child) => {
    inOrder &&= previousEnd <= child.start && child.start < child.end;
    previousEnd = child.end;
  });
  return inOrder && previousEnd <= node.end;
}

test("a mutated source gives a well-formed tree or a syntax error inside the text", () => {
  const outcomes = { parsed: 0, rejected: 0 };
  const property = fc.property(mutatedSource, (source) => {
    parseExpression(source);
    try {
      walk(parseModule(source), (node) => expect(childrenAreInOrder(node), node.kind).toBe(true));
      outcomes.parsed++;
    } catch (error) {
      if (!(error instanceof PythonSyntaxError)) throw error;
      expect(error.offset).toBeGreaterThanOrEqual(0);
      expect(error.offset).toBeLessThanOrEqual(source.length);
      outcomes.rejected++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 10_000 });
  expect(Math.min(outcomes.parsed, outcomes.rejected)).toBeGreaterThan(1000);
});
