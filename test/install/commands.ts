// What every installed `typesat` has to do.

import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, it } from "vitest";
import { read } from "../cli/harness.js";
import { Editor } from "../lsp/editor.js";
import { dataOf } from "../report/sample.js";
import { commitAll, folderWith, only, run } from "./machine.js";

export const UNTYPED = 'def greet(name):\n    return "hello " + name\n\n\ngreet("you")\n';
export const TYPED_HEADER = "def greet(name: str) -> str:";
export const FAULTY = 'def with_fee(total, fee):\n    return total + fee\n\n\nwith_fee(30, "4")\n';

/** `folders` gives the whole of `PATH`, once the install is done. */
export function itRunsEveryCommand(folders: () => string[]): void {
  const typesat = (cwd: string, ...args: string[]) =>
    run(cwd, ["typesat", ...args], { PATH: [...folders(), only("git")].join(delimiter) });
  const project = () => folderWith({ "app.py": UNTYPED });

  it("annotates", () => {
    const cwd = project();
    expect(typesat(cwd, "annotate", "app.py", "--write")).toMatchObject({ status: 0 });
    expect(read(cwd, "app.py")).toBe(UNTYPED.replace("def greet(name):", TYPED_HEADER));
  });

  it("checks", () => {
    expect(typesat(folderWith({ "my fées.py": FAULTY }), "check", "my fées.py", "--format", "concise")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("my fées.py:5:14: error[unsupported-operands]"),
    });
  });

  it("writes stubs", () => {
    const cwd = project();
    expect(typesat(cwd, "stubs", "app.py", "--out", "typings")).toMatchObject({ status: 0 });
    expect(read(cwd, "typings", "app.pyi")).toContain(`${TYPED_HEADER} ...`);
  });

  it("compares with a revision", () => {
    const cwd = folderWith({ "old/app.py": UNTYPED, "new/app.py": "" });
    commitAll(cwd);
    const { status, stdout } = typesat(cwd, "diff", "git:HEAD:old", "new", "--format", "json");
    expect(JSON.parse(stdout).changes).toMatchObject([{ symbol: "app.greet", change: "removed", breaking: true }]);
    expect(status).toBe(1);
  });

  it("lists types, with typeshed's stubs of other packages", () => {
    const cwd = folderWith({ "app.py": "import tabulate\n\ntable = tabulate.tabulate([[1]])\n" });
    expect(typesat(cwd, "types", "app.py")).toMatchObject({ status: 0, stdout: expect.stringContaining("table: str") });
  });

  it("explains", () => {
    const { status, stdout } = typesat(project(), "explain", "app.greet:name", "app.py");
    expect(stdout).toMatch(/name: str[^]*evidence:/);
    expect(status).toBe(0);
  });

  it("writes a report", () => {
    const cwd = project();
    expect(typesat(cwd, "report", "app.py", "--out", "report.html")).toMatchObject({ status: 0 });
    expect(JSON.stringify(dataOf(read(cwd, "report.html")))).toContain("def greet(name)");
  });

  it("serves an editor", async () => {
    const files = { "app.py": UNTYPED, "fees.py": FAULTY };
    const editor = await Editor.start({ files, command: ["typesat", "lsp"], env: { PATH: folders().join(delimiter) } });
    await editor.open("app.py");
    await editor.settled();
    expect(await editor.shown("app.py")).toContain("def greet(name«: str»)«-> str»:");
    expect(await editor.act("app.py", "greet", "Annotate this file")).toContain(TYPED_HEADER);
    expect(editor.findings("fees.py")).toEqual(['unsupported-operands: "4"']);
    expect(await editor.stop()).toEqual({ status: 0, stderr: "" });
  });

  it("gives status 2 for a wrong call", () => {
    expect(typesat(project(), "check", "gone.py")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("gone.py"),
    });
  });

  it("ends quietly when its reader has gone", () => {
    const PATH = [...folders(), only("sh")].join(delimiter);
    const { stderr } = run(project(), ["sh", "-c", '(typesat --help; echo "status $?" >&2) | true'], { PATH });
    expect(stderr).toBe("status 0\n");
  });

  it("dies of Ctrl-C, and writes nothing", () => {
    // A checker that interrupts its caller, so the signal is sure to come in the middle of the work.
    const checker = folderWith({ mypy: "#!/bin/sh\nkill -INT $PPID\nexec sleep 60\n" });
    chmodSync(join(checker, "mypy"), 0o755);
    const PATH = [...folders(), checker, only("sleep")].join(delimiter);
    const cwd = project();
    const result = run(cwd, ["typesat", "annotate", "app.py", "--write", "--verify", "mypy"], { PATH });
    expect(result).toMatchObject({ signal: "SIGINT", stderr: "" });
    expect(read(cwd, "app.py")).toBe(UNTYPED);
  });
}
