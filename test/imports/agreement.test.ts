// Every stage reads imports by the same rules. `inference/spec/imports.md` has the cases for inference.

import { describe, expect, it } from "vitest";
import { check } from "../../src/index.js";
import { linesOf } from "../diff/harness.js";
import { rewriteAndRun } from "../rewriting/harness.js";
import { stubsOf } from "../stubs/harness.js";

const SHOP_WITH_SET = { "shop/__init__.py": "from .set import Set\n", "shop/set.py": "class Set: pass\n" };

describe("spelling", () => {
  it("sees that a star brings in the submodules that a package loads", () => {
    const files = { ...SHOP_WITH_SET, "main.py": "from shop import *\ndef f(x): pass\n" };
    expect(rewriteAndRun(files, { "f.x": "set[int]" }).main).toContain("x: builtins.set[int]");
  });

  it("sees a fallback behind a star", () => {
    const files = {
      "things.py": "import not_installed\nclass Thing: pass\n",
      "optional.py": "try:\n    from things import Thing\nexcept ImportError:\n    Thing = None\n",
      "compat.py": "from optional import *\n",
      "main.py": "from compat import Thing\ndef f(x): pass\n",
    };
    expect(rewriteAndRun(files, { "f.x": "things.Thing | None" }).main).toContain('x: "Thing | None"');
  });

  it("does not use a name that an included `__all__` leaves out", () => {
    const files = {
      "shop/__init__.py": "from . import cart\n__all__ = cart.__all__\nclass Till: pass\n",
      "shop/cart.py": "__all__ = []\n",
      "main.py": "from shop import *\ndef f(x): pass\n",
    };
    expect(rewriteAndRun(files, { "f.x": "shop.Till" }).main).toContain("from shop import Till");
  });

  it.each([
    ["the package's own", "from .utils import *\n"],
    ["another star's", "from .other import *\n"],
  ])("does not go through a starred submodule that %s may replace", (_, line) => {
    const files = {
      "shop/__init__.py": `from .cart import *\n${line}`,
      "shop/utils.py": "",
      "shop/cart/__init__.py": "from .utils import Item\n",
      "shop/cart/utils.py": "class Item: pass\n",
      "shop/other/__init__.py": "__import__('shop.other.utils')\n",
      "shop/other/utils.py": "",
      "main.py": "from shop import utils\ndef f(x): pass\n",
    };
    expect(rewriteAndRun(files, { "f.x": "shop.cart.utils.Item" }).main).not.toContain("utils.Item");
  });

  it.each([
    "from base import __all__, export\n@export",
    "import base\n__all__ = base.__all__\n@base.export",
    "try:\n    import fast as base\nexcept ImportError:\n    import slow as base\n__all__ = base.__all__",
  ])("does not count on a built-in that an included `__all__` may hide, after %j", (start) => {
    const files = {
      "base.py": "__all__ = []\ndef export(f):\n    __all__.append(f.__name__)\n    return f\n",
      "fast.py": "import not_installed\n__all__ = []\n",
      "slow.py": '__all__ = ["set"]\n',
      "shop.py": `${start}\ndef set(): pass\n`,
      "main.py": "from shop import *\ndef f(x): pass\n",
    };
    expect(rewriteAndRun(files, { "f.x": "set[int]" }).main).toContain("x: builtins.set[int]");
  });

  it("does not use a star's name that a later star lists", () => {
    const files = {
      "things.py": "class Thing: pass\n",
      "made.py": '__all__ = ["Thing"]\nglobals()["Thing"] = 1\n',
      "main.py": "from things import *\nfrom made import *\ndef f(x): pass\n",
    };
    expect(rewriteAndRun(files, { "f.x": "things.Thing" }).main).toContain("from things import Thing");
  });
});

describe("stubs", () => {
  it("keep what a module adds to an imported `__all__`", async () => {
    const files = await stubsOf({
      "shop/__init__.py": 'from .cart import *\nfrom .cart import __all__\n__all__ += ["LIMIT"]\nLIMIT = 1\n',
      "shop/cart.py": '__all__ = ["load"]\ndef load() -> None: pass\n',
    });
    expect(files["shop/__init__.pyi"]).toContain('__all__ = ["LIMIT", "load"]');
  });

  it("take in a list that is reached in two ways", async () => {
    const files = await stubsOf({
      "base.py": '__all__ = ["LIMIT"]\nLIMIT = 1\n',
      "cart.py": "import base\nfrom base import *\n__all__ = base.__all__\n",
      "shop.py": "import base, cart\nfrom cart import *\n__all__ = base.__all__ + cart.__all__\n",
    });
    expect(files["shop.pyi"]).toContain('__all__ = ["LIMIT"]');
  });

  it("import a submodule that a star brings in", async () => {
    const files = await stubsOf({ ...SHOP_WITH_SET, "main.py": 'from shop import *\n__all__ = ["set"]\n' });
    expect(files["main.pyi"]).toContain("from shop import set as set");
  });
});

it("diff follows an imported `__all__`", async () => {
  const side = (names: string) => ({
    "shop/__init__.pyi": "from ._cart import __all__ as __all__, load as load, save as save\n",
    "shop/_cart.pyi": `__all__ = [${names}]\ndef load() -> None: ...\ndef save() -> None: ...\n`,
  });
  expect(await linesOf(side('"load", "save"'), side('"load"'))).toEqual([
    "breaking shop: `__all__` no longer lists `save`",
  ]);
});

it.each(["from compat import Ge", "from compat import *"])("proofs know a marker after `%s`", async (line) => {
  const files = {
    "compat.py": "from annotated_types import Ge\n",
    "main.py": `from typing import Annotated\n${line}\nsize: Annotated[int, Ge(1)] = 0\n`,
  };
  const { diagnostics } = await check({ files, prove: true });
  expect(diagnostics.map(({ rule }) => rule)).toEqual(["out-of-range"]);
});
