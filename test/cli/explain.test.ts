import { afterAll, describe, expect, it } from "vitest";
import { explain, stopSolver, UsageError } from "../../src/index.js";
import { folderWith, py } from "../harness.js";
import { typesat } from "./harness.js";

afterAll(stopSolver);

const files = {
  "shop/__init__.py": "LIMIT = 3\n",
  "shop/cart.py": py`
    class Cart:
        def __init__(self):
            self.last = None

        def add(self, item, *more):
            self.last = item
            for letter in item:
                print(letter, self.last)
            return len(more)
    def idle(thing): pass
    Cart().add("a", 1.5)
  `,
};

async function slotsOf(target: string) {
  return (await explain({ files, target })).slots;
}

describe("a target", () => {
  it.each([
    ["shop.cart.Cart.add", ["self: Self", "item: str", "*more: float", "add: int"]],
    ["shop.cart.Cart.add:item", ["item: str"]],
    ["shop.cart.Cart.add:more", ["*more: float"]],
    ["shop.cart.Cart.add:*more", ["*more: float"]],
    ["shop.cart.Cart.add:return", ["add: int"]],
    ["shop.cart.Cart.add:letter", ["letter: str"]],
    ["shop.cart.Cart.last", ["last: str | None"]],
    ["shop.LIMIT", ["LIMIT: int"]],
    ["shop/cart.py:5", ["self: Self", "item: str", "*more: float", "add: int"]],
    ["./shop/cart.py:5:21", ["item: str"]],
    ["shop/cart.py:5:9", ["add: int"]],
    ["shop/cart.py:6", ["last: str"]],
    ["shop/cart.py:8:19", ["letter: str"]],
    ["shop/cart.py:8:32", ["last: str | None"]],
    ["shop/cart.py:9", ["*more: float", "add: int"]],
  ])("such as %s finds its slots", async (target, expected) => {
    expect((await slotsOf(target)).map(({ name, type }) => `${name}: ${type}`)).toEqual(expected);
  });

  it.each([
    ["shop.cart.Cart.ad", "nearest: shop.cart.Cart.add,"],
    ["Cart.add", "nearest: shop.cart.Cart.add,"],
    ["shop.cart.Cart.add:itme", "nearest: shop.cart.Cart.add:item,"],
    ["shop/crat.py:5", "nearest: shop/cart.py,"],
    ["shop/cart.py:99", "nearest: shop.cart.idle:return (shop/cart.py:10:1),"],
    ["shop/cart.py:5:99", "nothing at shop/cart.py:5:99"],
    ["shop/cart.py:0", "nothing at shop/cart.py:0"],
  ])("such as %s is refused", async (target, message) => {
    await expect(slotsOf(target)).rejects.toThrow(UsageError);
    await expect(slotsOf(target)).rejects.toThrow(message);
  });

  it("in a file that does not parse is refused with the cause", async () => {
    await expect(explain({ files: { "a.py": "def (" }, target: "a.py:1" })).rejects.toThrow(
      /^a\.py had to be skipped: ./,
    );
  });
});

describe("an explanation", () => {
  it("is plain data, with places for the evidence and the runner-up", async () => {
    const [slot] = await slotsOf("shop.cart.Cart.last");
    expect(slot.evidence).toContainEqual(expect.objectContaining({ file: "shop/cart.py", line: 6 }));
    expect(slot.runnerUp).toMatchObject({ type: "str", file: "shop/cart.py", line: 3 });
    expect(JSON.parse(JSON.stringify(slot))).toStrictEqual(slot);
  });

  it("shows the source of each reason as text", () => {
    const { status, stdout } = typesat(folderWith(files), "explain", "shop.cart.Cart.last");
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^\.last: str \| None in Cart\.__init__ {2}\[confidence [01]\.\d\d(, withheld)?\]\n {2}shop\/cart\.py:3:9\n/,
    );
    expect(stdout).toMatch(
      /^evidence:\n[^]* {2}shop\/cart\.py:6:9: .+\n {4}6 \| {9}self\.last = item\n {6}\| {9}-+\n/m,
    );
    expect(stdout).toMatch(/^runner-up: `str`\n {2}shop\/cart\.py:3:9: ./m);
  });

  it("says what an empty slot is missing, as text and as JSON", () => {
    const run = (...flags: string[]) =>
      typesat(folderWith(files), "explain", "shop.cart.idle:thing", "shop", "--without", "all", ...flags).stdout;
    const { version, slots } = JSON.parse(run("--format", "json"));
    expect({ version, slots }).toMatchObject({ version: 1, slots: [{ type: "Any", missing: expect.any(String) }] });
    const text = run();
    expect(text).toContain("idle(thing: Any)  [no type found]\n");
    expect(text).toContain(`\nmissing: ${slots[0].missing}\n`);
  });
});
