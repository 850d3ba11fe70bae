import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { read, ROOT, typesat } from "../cli/harness.js";
import { folderWith } from "../harness.js";
import { python } from "./harness.js";

const SHOP = {
  "shop/__init__.py": "from .cart import total\n",
  "shop/cart.py": "from .tax.rates import rate\ndef total(): return rate()\n",
  "shop/tax/__init__.py": "",
  "shop/tax/rates.py": "def rate(): return 1\n",
};

describe("typesat stubs", { timeout: 120_000 }, () => {
  it("spares a stub that it did not write, unless forced", () => {
    const folder = folderWith({ ...SHOP, "typings/shop/cart.pyi": "mine: int\n" });
    const refused = typesat(folder, "stubs", "shop", "--out", "typings");
    expect(refused.status).toBe(1);
    expect(refused.stderr).toContain("typings/shop/cart.pyi: not written: typesat did not write it");
    expect(read(folder, "typings/shop/cart.pyi")).toBe("mine: int\n");

    const forced = typesat(folder, "stubs", "shop", "--out", "typings", "--force");
    expect(forced).toMatchObject({ status: 0, stderr: "Wrote 1 stub to typings; 3 unchanged.\n" });
    expect(read(folder, "typings/shop/cart.pyi")).toContain("def total() -> int: ...");
  });

  it("removes only its own stubs of modules that are gone", () => {
    const folder = folderWith({ ...SHOP, "shop/old.py": "", "shop-stubs/native.pyi": "mine: int\n" });
    typesat(folder, "stubs", "shop", "--stub-package", "--out", ".");
    rmSync(join(folder, "shop/old.py"));
    const { stderr } = typesat(folder, "stubs", "shop/cart.py", "--stub-package", "--out", ".");
    expect(stderr).toContain("removed 1 stale stub");
    expect(readdirSync(join(folder, "shop-stubs")).sort()).toEqual(["__init__.pyi", "cart.pyi", "native.pyi", "tax"]);
  });

  it("goes by the source where its earlier stubs stand beside it", () => {
    const folder = folderWith({ ...SHOP, "shop/old.py": "" });
    typesat(folder, "stubs", "shop", "--out", ".");
    writeFileSync(join(folder, "shop/tax/rates.py"), "def rate(): return 0.5\n");
    rmSync(join(folder, "shop/old.py"));
    expect(typesat(folder, "stubs", "shop", "--out", ".").status).toBe(0);
    expect(read(folder, "shop/cart.pyi")).toContain("def total() -> float: ...");
    expect(existsSync(join(folder, "shop/old.pyi"))).toBe(false);
  });

  it("writes nothing for a missing path", () => {
    const folder = folderWith(SHOP);
    const { status, stderr } = typesat(folder, "stubs", "nowhere", "--out", "typings");
    expect(status).toBe(2);
    expect(stderr).toContain("no such file or folder: nowhere");
    expect(existsSync(join(folder, "typings"))).toBe(false);
  });

  it("writes a stub by which pyright checks a caller", () => {
    const folder = folderWith({
      "source/crates.py": python`
        class Item: pass
        class Box:
            def __init__(self, item):
                self.item = item
            def get(self):
                return self.item
            def list(self):
                return [1]
            def Item(self):
                return Item()
        def label(text, width=10):
            return text.ljust(width)
        label(Box("a").get(), Box(1).get())
      `,
      "user/use.py": python`
        from crates import Box, Item, label
        number: int = Box(1).get()
        item: Item = Box(1).Item()
        label("a", "wide")
      `,
    });
    expect(typesat(folder, "stubs", "source", "--out", "user").status).toBe(0);
    const pyright = join(ROOT, "node_modules/pyright/index.js");
    const { stdout } = spawnSync(process.execPath, [pyright, "--level", "error", "."], { cwd: join(folder, "user") });
    expect(stdout.toString().match(/\w+\.pyi?:\d+(?=:\d+ - error)/g)).toEqual(["use.py:4"]);
  });
});
