import { afterAll, expect, it } from "vitest";
import { annotate, stopSolver, types } from "../../src/index.js";

afterAll(stopSolver);

it("adds no type variable to a function that lists its own", async () => {
  const source = `def tag[T](item: T, extra):
    return extra
def same(extra):
    return extra
tag(1, 2), tag(1, "a"), same(2), same("a")
`;
  const [{ after }] = (await annotate({ files: { "main.py": source }, pythonVersion: "3.12" })).files;
  expect(after).toContain("def tag[T](item: T, extra):");
  expect(after).toContain("def same(extra: _T) -> _T:");
});

it("takes a template string for a Template", async () => {
  const source = 'def page(name):\n    return t"<b>{name}</b>"\nparts = page("a").strings\n';
  const { slots } = await types({ files: { "main.py": source }, pythonVersion: "3.14" });
  expect(slots.map(({ type }) => type)).toEqual(expect.arrayContaining(["Template", "tuple[str, ...]"]));
});
