// One server for all of these. Each test leaves the project as it found it.

import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import * as lsp from "vscode-languageserver-protocol/node";
import { typesat } from "../cli/harness.js";
import { py } from "../harness.js";
import { Editor } from "./editor.js";

const SETTINGS = '[project]\nrequires-python = ">=3.10"\n';
const CART = py`
  def label(items, sep=None):
      return (sep or ", ").join(items)


  def with_fee(total, fee):
      return total + fee
`;
const APP = py`
  from cart import label, with_fee

  label(["tea"])
  label(("jam", "bun"))
  with_fee(30, 4)
`;
const FEES = "def with_fee(total«: int», fee«: int»)«-> int»:";
/** The limit catches a hang. */
const SOON = { timeout: 120_000 };

let editor: Editor;

beforeAll(async () => {
  const files = { "shop/pyproject.toml": SETTINGS, "shop/cart.py": CART, "shop/app.py": APP };
  editor = await Editor.start({ files, folders: ["shop"] });
});
afterEach(() => editor.closeAll());
afterAll(async () => expect(await editor.stop()).toEqual({ status: 0, stderr: "" }));

async function open(name: string, text?: string) {
  await editor.open(name, text);
  await editor.settled();
}

function saveForNow(name: string, content: string | Uint8Array, earlier?: string) {
  editor.save(name, content);
  onTestFinished(() =>
    earlier === undefined ? rmSync(join(editor.root, name), { force: true }) : editor.save(name, earlier),
  );
}

describe("hints and hover", () => {
  it("shows what `annotate` would write, and reports progress", async () => {
    await open("shop/cart.py");
    expect(await editor.shown("shop/cart.py")).toBe(py`
      def label(items«: Iterable[str]», sep«: str | None»=None)«-> str»:
          return (sep or ", ").join(items)


      ${FEES}
          return total + fee
    `);
    await expect.poll(() => [editor.progress[0], editor.progress.at(-1)], SOON).toEqual(["begin", "end"]);
  });

  it("inserts an accepted hint with its import", async () => {
    await open("shop/cart.py");
    const [hint] = await editor.hints("shop/cart.py");
    const { textEdits } = await editor.connection.sendRequest(lsp.InlayHintResolveRequest.type, hint!);
    expect(editor.after("shop/cart.py", textEdits!)).toBe(
      `from collections.abc import Iterable\n\n\n${CART.replace("items,", "items: Iterable[str],")}`,
    );
  });

  it("gives the type, its confidence, the evidence with links, and the runner-up", async () => {
    await open("shop/cart.py");
    const hover = await editor.hover("shop/cart.py", "items,");
    expect(hover).toMatch(/^```python\nlabel\(items: Iterable\[str\]\)\n```\n\n.*confidence 0\.\d\d\.\n/);
    expect(hover).toContain(`[app.py:3](${editor.uri("shop/app.py").replace("(", "%28").replace(")", "%29")}#L3): `);
    expect(hover).toMatch(/Runner-up: `.+`/);
    expect(await editor.hover("shop/cart.py", "items)")).toBe(hover);
    expect(await editor.hover("shop/cart.py", "join")).toBeUndefined();
  });

  it("places everything after characters outside the basic plane, in a file that was never saved", async () => {
    await open(
      "shop/new.py",
      'def 𠮷(a="🍵", 𠮷𠮷=1):\r\n    return "🍵🍵" + 𠮷𠮷\r\n\r\nx = "🍵"; seen = []; 𠮷("b", 2)\r\n',
    );
    expect(await editor.shown("shop/new.py")).toContain('def 𠮷(a«: str»="🍵", 𠮷𠮷');
    await editor.type("shop/new.py", '" + 𠮷𠮷', '" * 𠮷𠮷; "🍵".uper()');
    await editor.type("shop/new.py", 'return "', 'y = "');
    await editor.settled();
    expect(await editor.shown("shop/new.py")).toContain('def 𠮷(a«: str»="🍵", 𠮷𠮷«: int»=1)«-> None»:');
    expect(editor.findings("shop/new.py")).toEqual([expect.stringMatching(/^missing-member: ("🍵"\.)?uper$/)]);
  });

  it("reads a buffer in the encoding that it declares, and through a link", async () => {
    symlinkSync(join(editor.root, "shop"), join(editor.root, "link"));
    await open("link/old.py", '# coding: latin-1\ndef café(thé="é"):\n    return thé.upper()\n');
    expect(await editor.shown("link/old.py")).toContain('def café(thé«: str»="é")«-> str»:');
  });
});

describe("actions", () => {
  it("annotates a slot, a function or the file", async () => {
    await open("shop/cart.py");
    expect(await editor.act("shop/cart.py", "sep=", "Annotate sep as str | None")).toBe(
      CART.replace("sep=None", "sep: str | None = None"),
    );
    expect(await editor.act("shop/cart.py", "total + ", "Annotate the function with_fee")).toBe(
      CART.replace("(total, fee)", "(total: int, fee: int) -> int"),
    );
    typesat(join(editor.root, "shop"), "annotate", "--no-cache", "--out", "../typed");
    expect(await editor.act("shop/cart.py", "def", "Annotate this file")).toBe(editor.text("typed/cart.py"));
    expect(await editor.actions("shop/cart.py", "sep=", ["source"])).toMatchObject([{ title: "Annotate this file" }]);
  });

  it("writes a type variable with all its mentions", async () => {
    await open("shop/pick.py", 'def same(value):\n    return value\n\n\nsame(1) + 1\nsame("a").upper()\n');
    expect(await editor.act("shop/pick.py", "value", "Annotate value")).toMatch(
      /(\w+) = TypeVar[^]*def same\(value: \1\) -> \1:/,
    );
  });

  it("waits for the answers after an edit, and refuses an action that an edit has overtaken", async () => {
    await open("shop/cart.py");
    const [action] = await editor.actions("shop/cart.py", "sep=");
    await editor.type("shop/cart.py", "total + fee", "str(total + fee)");
    await expect(editor.connection.sendRequest(lsp.CodeActionResolveRequest.type, action!)).rejects.toMatchObject({
      code: lsp.LSPErrorCodes.ContentModified,
    });
    expect(await editor.act("shop/cart.py", "total,", "Annotate the function")).toContain("fee: int) -> str:");
  });

  it("silences a finding, beside other comments and never inside a string", async () => {
    const text = py`
      def a():
          "a".uper()  # why
      def b():
          "b".uper()  # typesat: ignore[bad-index]
      def c():
          "c".uper("""
          """)
    `;
    await open("shop/faults.py", text);
    expect(await editor.actions("shop/faults.py", '"c"', ["quickfix"])).toEqual([]);
    for (const at of ['"a"', '"b"']) {
      await editor.type(
        "shop/faults.py",
        editor.text("shop/faults.py"),
        await editor.act("shop/faults.py", at, "Silence"),
      );
    }
    await editor.settled();
    expect(editor.text("shop/faults.py")).toContain("# why  # typesat: ignore[missing-member]\n");
    expect(editor.text("shop/faults.py")).toContain("# typesat: ignore[bad-index, missing-member]\n");
    expect(editor.findings("shop/faults.py")).toHaveLength(1);
  });
});

describe("keeping up", () => {
  it("reports a conflict in a file that is not open, with its steps, until it is mended", async () => {
    await open("shop/cart.py");
    await editor.type("shop/cart.py", "total, fee", "total, fee, tax");
    await editor.settled();
    expect(editor.findings("shop/app.py")).toEqual(["wrong-arguments: with_fee(30, 4)"]);
    await editor.type("shop/cart.py", ", tax", "");
    await editor.open("shop/app.py");
    await editor.type("shop/app.py", "4)", '"4")');
    await editor.settled();
    const [{ source, message, relatedInformation }] = editor.diagnostics.get("shop/app.py") as [lsp.Diagnostic];
    expect([source, message]).toEqual(["typesat", expect.stringMatching(/cannot combine.*\nhelp: /)]);
    expect(relatedInformation!.map(({ location }) => editor.textAt(location))).toEqual(["30", "total + fee"]);
    await editor.closeAll();
    await editor.settled();
    expect(editor.findings("shop/app.py")).toEqual([]);
  });

  it("keeps the last good answers of a half-typed file, in place", async () => {
    await editor.open("shop/cart.py");
    await open("shop/app.py", APP.replace("30, 4", "3.5, 4.5") + '"a".uper()\n');
    await editor.type("shop/app.py", "from", "if (\nfrom");
    await editor.type("shop/cart.py", "def with_fee", "def half(\n\ndef with_fee");
    const floats = FEES.replaceAll("int", "float");
    expect(await editor.shown("shop/cart.py")).toContain(`def half(\n\n${floats}`);
    await editor.settled();
    expect(await editor.shown("shop/cart.py")).toContain(`def half(\n\n${floats}`);
    expect(await editor.hover("shop/cart.py", "total,")).toContain("Provisional");
    expect(await editor.actions("shop/cart.py", "total,")).toEqual([]);
    expect(editor.findings("shop/app.py")).toEqual([expect.stringContaining("uper")]);
  });

  it("ends on the newest edit, where that cancels a run", async () => {
    await open("shop/cart.py");
    const seen = editor.progress.length;
    await editor.type("shop/cart.py", "total + fee", "[total]");
    await expect.poll(() => editor.progress.length, { ...SOON, interval: 1 }).toBeGreaterThan(seen);
    await editor.type("shop/cart.py", "[total]", "total > fee");
    await editor.settled();
    expect(await editor.shown("shop/cart.py")).toContain("fee«: int»)«-> bool»:");
    expect(editor.messages).toEqual([]);
  });

  it("follows files that appear, change and go on disk, notebooks too", async () => {
    await editor.settled();
    editor.save("shop/more/deep.py", '"a".uper()\n');
    await expect.poll(() => editor.findings("shop/more/deep.py"), SOON).toHaveLength(1);
    editor.save("shop/more/deep.py", '"a".uper()\ndef f():\n    return 1 + "b"\n');
    const cells = [{ cell_type: "code", metadata: {}, outputs: [], source: ["tea = '🍵' + 12"] }];
    saveForNow("shop/book.ipynb", JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 }, null, 1));
    await expect.poll(() => editor.findings("shop/more/deep.py"), SOON).toHaveLength(2);
    await expect.poll(() => editor.findings("shop/book.ipynb"), SOON).toEqual([expect.stringMatching(/12$/)]);
    rmSync(join(editor.root, "shop/more"), { recursive: true });
    await expect.poll(() => editor.diagnostics.get("shop/more/deep.py"), SOON).toEqual([]);
  });

  it("follows the settings and the baseline, and says once what is wrong with them", async () => {
    await open("shop/faults.py", 'def a():\n    "a".uper()\ndef b():\n    return 1 + "b"\n');
    expect(editor.findings("shop/faults.py")).toHaveLength(2);
    saveForNow("shop/pyproject.toml", `${SETTINGS}[tool.typesat]\nstrikt = true\n`, SETTINGS);
    await expect.poll(() => editor.messages, SOON).toEqual([expect.stringContaining('did you mean "strict"?')]);
    await editor.type("shop/faults.py", "def b", "\ndef b");
    await editor.settled();
    expect(editor.messages.splice(0)).toHaveLength(1);
    editor.save(
      "shop/pyproject.toml",
      `${SETTINGS}[tool.typesat]\nignore = ["missing-member"]\nbaseline = "known.json"\n`,
    );
    await expect.poll(() => editor.findings("shop/faults.py"), SOON).toEqual([expect.stringContaining("operands")]);
    const entry = { file: "faults.py", rule: "unsupported-operands", source: 'return 1 + "b"', count: 1 };
    saveForNow("shop/known.json", JSON.stringify({ version: 1, entries: [entry] }));
    await expect.poll(() => editor.findings("shop/faults.py"), SOON).toEqual([]);
  });

  it("takes another folder as a program of its own, and sketches an edit of a large one first", async () => {
    const padding = `# ${"-".repeat(40_000)}\n`;
    editor.save("big/cart.py", `class Cart:\n    def size(self):\n        return 1\n${padding}`);
    editor.save("big/use.py", "def count(cart):\n    return cart.size()\n");
    editor.save("big/app.py", 'from cart import Cart\nfrom use import count\n\ncount(Cart())\n"a".uper()\n');
    const big = [{ name: "big", uri: editor.uri("big") }];
    const change = (event: lsp.WorkspaceFoldersChangeEvent) =>
      editor.connection.sendNotification(lsp.DidChangeWorkspaceFoldersNotification.type, { event });
    await change({ added: big, removed: [] });
    await open("big/use.py");
    expect(editor.findings("big/app.py")).toHaveLength(1);

    // While the settings are wrong no full run can end, so the new hint is the sketch's.
    editor.save("big/pyproject.toml", "[tool.typesat]\nonce = 1\n");
    await expect.poll(() => editor.messages, SOON).toHaveLength(1);
    await editor.type("big/use.py", "cart.size()", "[cart.size()]");
    await editor.settled();
    expect(await editor.shown("big/use.py")).toContain('def count(cart«: "Cart"»)«-> "list[int]"»:');
    expect(await editor.hover("big/use.py", "count")).toContain("Provisional");

    await change({ added: [], removed: big });
    expect(await editor.hints("big/use.py")).toEqual([]);
    expect(editor.findings("big/app.py")).toEqual([]);
  });
});

it("serves an editor without folders or later features, and ends when that goes away", async () => {
  const capabilities = { textDocument: { hover: { contentFormat: ["plaintext" as const] } } };
  const plain = await Editor.start({ files: { "fees.py": `${CART}with_fee(1, 2)\n` }, folders: [], capabilities });
  await plain.open("fees.py");
  await plain.open("notes.txt", "with_fee");
  const hints = await plain.hints("fees.py");
  expect(plain.after("fees.py", hints.at(-1)!.textEdits!)).toContain("def with_fee(total, fee) -> int:");
  expect(await plain.hints("notes.txt")).toEqual([]);
  expect(await plain.hover("fees.py", "total")).toMatch(/^with_fee\(total: int\)\n[^]*- fees\.py:7: /);
  expect(await plain.act("fees.py", "total", "Annotate total")).toContain("def with_fee(total: int, fee):");
  expect(await plain.stop(false)).toEqual({ status: 1, stderr: "" });
});
