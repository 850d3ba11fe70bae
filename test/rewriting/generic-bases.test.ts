import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { annotate, type AnnotateOptions, stopSolver, types } from "../../src/index.js";
import { findUnsafeChange } from "../../src/writing/rewriting/unsafe-changes.js";
import { parseModule } from "../../src/python/syntax/parse.js";
import { read, typesat } from "../cli/harness.js";

afterAll(stopSolver);

const USES = `
count = Box(1)
label = Box("jam")
print(count.get() + 1, label.get().upper())
`;

function box(header = "class Box:", members = ""): string {
  return `${header}
    def __init__(self, value):
        self.value = value
    def get(self):
        return self.value
${members}`;
}

function folderWith(files: Readonly<Record<string, string>>): string {
  const folder = mkdtempSync(join(tmpdir(), "typesat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

function outputOf(files: Readonly<Record<string, string>>): string {
  const { stdout, stderr } = spawnSync("python3", ["main.py"], { cwd: folderWith(files), encoding: "utf8" });
  expect(stderr).toBe("");
  return stdout;
}

/** Also holds that the program runs as before, and that a second run changes nothing. */
async function annotated(files: Record<string, string>, options: Partial<AnnotateOptions> = { addGenericBase: true }) {
  const run = async (before: Record<string, string>) => {
    const result = await annotate({ files: before, paths: Object.keys(files), variables: "needed", ...options });
    expect(result.summary.skipped).toEqual([]);
    const after = { ...before, ...Object.fromEntries(result.files.map(({ file, after }) => [file, after])) };
    return { after, main: after["main.py"], counts: result.summary.genericClasses };
  };
  const first = await run(files);
  expect(outputOf(first.after)).toBe(outputOf(files));
  expect((await run(first.after)).after).toEqual(first.after);
  return first;
}

describe("without the option", () => {
  it("leaves the bases alone, and writes neither the variable nor arguments", async () => {
    const { main, counts } = await annotated({ "main.py": box() + USES }, {});
    expect(main).toBe(`from typing import Any


class Box:
    def __init__(self, value: Any) -> None:
        self.value: Any = value
    def get(self) -> Any:
        return self.value

count: Box = Box(1)
label: Box = Box("jam")
print(count.get() + 1, label.get().upper())
`);
    expect(counts).toEqual({ baseAdded: 0, baseWithheld: 1, baseUnsafe: 0 });
  });

  it("drops a function's variable that only the class's argument would tie", async () => {
    const helper = "def unwrap(box):\n    return box.get()\nprint(unwrap(count), unwrap(label))\n";
    const { main } = await annotated({ "main.py": box() + USES + helper }, {});
    expect(main).toContain("def unwrap(box: Box)");
    expect(main).not.toContain("TypeVar");
  });
});

describe("with the option", () => {
  it("adds the base, its variable and the full annotations", async () => {
    const { main, counts } = await annotated({ "main.py": box() + USES });
    expect(main).toBe(`from typing import Generic, TypeVar

_T = TypeVar("_T")


class Box(Generic[_T]):
    def __init__(self, value: _T) -> None:
        self.value: _T = value
    def get(self) -> _T:
        return self.value

count: Box[int] = Box(1)
label: Box[str] = Box("jam")
print(count.get() + 1, label.get().upper())
`);
    expect(counts).toEqual({ baseAdded: 1, baseWithheld: 0, baseUnsafe: 0 });
  });

  it.each([
    ["class Box():", "class Box(Generic[_T]):"],
    ["class Box(object):", "class Box(Generic[_T], object):"],
    ["class Base: pass\nclass Box(Base):", "class Box(Base, Generic[_T]):"],
    ["class Base: pass\nclass Box(\n    Base,  # why\n):", "class Box(\n    Base, Generic[_T],  # why\n):"],
    ["class Base: pass\nclass Box((Base)):", "class Box((Base), Generic[_T]):"],
    ["from abc import ABCMeta\nclass Box(metaclass=ABCMeta):", "class Box(Generic[_T], metaclass=ABCMeta):"],
    ["Generic = 1\nclass Box:", "class Box(typing.Generic[_T]):"],
  ])("places it in %j", async (header, wanted) => {
    expect((await annotated({ "main.py": box(header) + USES })).main).toContain(wanted);
  });

  it("does not use a variable that is declared below the class", async () => {
    const { main } = await annotated({ "main.py": `from typing import TypeVar\n${box()}T = TypeVar("T")\n${USES}` });
    expect(main).toContain("class Box(Generic[_T]):");
  });

  it("names a method's own variable apart from the class's", async () => {
    const method = "    def echo(self, other):\n        return other\n";
    const { main } = await annotated({ "main.py": box(undefined, method) + USES });
    expect(main).toContain("def echo(self, other: _T2) -> _T2:");
  });

  it("quotes the arguments in another file, which then runs whatever became of the class's", async () => {
    const { main, after } = await annotated({ "boxes.py": box(), "main.py": `from boxes import Box\n${USES}` });
    expect(after["boxes.py"]).toContain("class Box(Generic[_T]):");
    expect(main).toContain('count: "Box[int]" = Box(1)');
  });

  it("writes no arguments for a class in a context file", async () => {
    const files = { "boxes.py": box(), "main.py": `from boxes import Box\n${USES}` };
    const { main } = await annotated(files, { addGenericBase: true, paths: ["main.py"], context: ["boxes.py"] });
    expect(main).toContain("count: Box = Box(1)");
  });

  it.each([
    ["a metaclass", box("class Meta(type): pass\nclass Base(metaclass=Meta): pass\nclass Box(Base):")],
    ["an unknown base", box('Base = type("Base", (), {})\nclass Box(Base):')],
    ["a library's base", box("from argparse import Namespace\nclass Box(Namespace):")],
    ["`__class_getitem__`", box(undefined, "    def __class_getitem__(cls, item):\n        return 0\n")],
    ["`__init_subclass__`", box("class Base:\n    def __init_subclass__(cls): pass\nclass Box(Base):")],
  ])("skips a class with %s", async (_, source) => {
    const { main, counts } = await annotated({ "main.py": source + USES });
    expect(main).not.toMatch(/Generic|Box\[/);
    expect(counts).toEqual({ baseAdded: 0, baseWithheld: 0, baseUnsafe: 1 });
  });
});

describe("the command", () => {
  it("names the flag, and adds the base once it is given", () => {
    const folder = folderWith({ "main.py": box() + USES });
    expect(typesat(folder, "annotate", "main.py").stderr).toContain("1 class is generic; --add-generic-base");
    const { status, stderr } = typesat(folder, "annotate", "main.py", "--write", "--add-generic-base");
    expect([status, stderr]).toEqual([0, expect.stringContaining("Added a `Generic` base to 1 class.")]);
    expect(read(folder, "main.py")).toContain("class Box(Generic[_T]):");
  });

  it("infers no generic class without the evidence of callers", async () => {
    const { slots } = await types({ files: { "main.py": box() + USES }, paths: ["main.py"], without: ["callers"] });
    expect(slots.find(({ name }) => name === "count")?.type).toBe("Box");
  });
});

describe("the check of the result", () => {
  /** What stands between the marks is claimed to be a new base. */
  const harm = (before: string, marked: string): string | undefined => {
    const span = { start: marked.indexOf("<"), end: marked.indexOf(">") - 1 };
    return findUnsafeChange(parseModule(before), marked.replace(/[<>]/g, ""), [], [span]);
  };

  it("accepts `Generic` as the last base", () => {
    expect(harm("class A(B): pass", "class A(B<, Generic[K, V]>): pass")).toBeUndefined();
  });

  it.each([
    ["class A(B): pass", "class A(B<, Other[T]>): pass"],
    ["class A(B): pass", "class A(B<, Generic[run()]>): pass"],
    ["class A(B): pass", "class A(B<, C, Generic[T]>): pass"],
    ["class A(B): pass", "class A(<Generic[T], >B): pass"],
    ["class A(B): pass", "class A(B<>, Generic[T]): pass"],
    ["call(B)", "call(B<, Generic[T]>)"],
  ])("rejects %j as %j", (before, marked) => {
    expect(harm(before, marked)).toBe("more than its annotations would change");
  });
});

it.each<[string, AnnotateOptions]>([
  ["class Box:", { only: ["main.py"] }],
  ["class Box:", { only: ["main.py", "box.one"] }],
  ["class Box:  # typesat: off", {}],
])("gives `%s` neither a base nor type arguments where %j leaves it out", async (header, options) => {
  const files = { "box.py": `${box(header)}def one():\n    return 1\n`, "main.py": `from box import Box\n${USES}` };
  const [definition, uses] = (await annotate({ files, addGenericBase: true, variables: "needed", ...options })).files;
  expect(definition!.after).toContain(box(header));
  expect(uses!.after).toContain("count: Box = Box(1)");
});
