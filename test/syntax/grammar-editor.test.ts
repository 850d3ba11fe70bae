import { expect, test } from "vitest";
import { GrammarEditor } from "../../scripts/build/grammar-editor.js";

const GRAMMAR = `Block { "{" Item { $[}] } "}" }\nother { a b a }`;

test("a rule is found by name, whatever braces it quotes", () => {
  const grammar = new GrammarEditor(GRAMMAR);
  grammar.redefine("Block", "x");
  grammar.replaceIn("other", "b", "c");
  expect(grammar.text).toBe("Block { x }\nother { a c a }");
});

test("an edit that cannot find its one place fails", () => {
  const grammar = new GrammarEditor(GRAMMAR);
  expect(() => grammar.remove("Missing")).toThrow("defines Missing 0 times");
  expect(() => grammar.replaceIn("other", "Item", "")).toThrow("found it 0 times");
  expect(() => grammar.replaceIn("other", "a", "")).toThrow("found it 2 times");
  expect(() => grammar.replaceEverywhere("z", "")).toThrow("does not contain");
  expect(() => grammar.replaceRange("other", "Block", "")).toThrow("has no `Block` after");
  expect(grammar.text).toBe(GRAMMAR);
});
