import { describe, expect, it } from "vitest";
import { python, stubOf, stubsOf } from "./harness.js";

describe("the stubs of a package", { timeout: 60_000 }, () => {
  it("re-export what the package offers, and import only what they use", async () => {
    const stubs = await stubsOf({
      "shop/__init__.py": "import os\nfrom .cart import total\n",
      "shop/cart.py": "import json\nfrom ._money import make\ndef total(): return make()\n",
      "shop/_money.py": "class _Cents: pass\ndef make(): return _Cents()\n",
    });
    expect(stubs).toEqual({
      "shop/__init__.pyi": "from .cart import total as total\n",
      "shop/cart.pyi": "from ._money import _Cents\n\ndef total() -> _Cents: ...\n",
      "shop/_money.pyi": "class _Cents: ...\n\ndef make() -> _Cents: ...\n",
    });
  });

  it("sorts imports as isort does", async () => {
    const files = await stubsOf({
      "shop/__init__.py": "base = 1\n",
      "shop/units.py": "Area = _ZERO = m10 = m2 = 1\n",
      "shop/sale/__init__.py": "rate = 1\n",
      "shop/sale/api.py": python`
        import Zoo as Zoo, ant as ant
        from . import rate as rate
        from .. import base as base
        from shop.units import m10 as m10, m2 as m2, Area as Area, _ZERO
        __all__ = ["Zoo", "ant", "rate", "base", "m10", "m2", "Area", "_ZERO"]
      `,
    });
    expect(files["shop/sale/api.pyi"]).toBe(python`
      import ant as ant
      import Zoo as Zoo

      from shop.units import _ZERO as _ZERO, Area as Area, m2 as m2, m10 as m10

      from .. import base as base
      from . import rate as rate

      __all__ = ["Zoo", "ant", "rate", "base", "m10", "m2", "Area", "_ZERO"]
    `);
  });

  it("imports a name before its alias, and another package of the program as first party", async () => {
    const files = await stubsOf({
      "dates/__init__.py": "class day: pass\n",
      "shop.py": python`
        import zeta as zeta
        from dates import day
        __all__ = ["zeta", "Sale", "MONDAY"]
        class Sale:
            def __init__(self):
                self.day = day()
        MONDAY = day()
      `,
    });
    expect(files["shop.pyi"]).toContain("import zeta as zeta\n\nfrom dates import day, day as _day\n");
  });

  it("write `__all__` out, and declare every name in it", async () => {
    const stubs = await stubsOf({
      "shop/__init__.py":
        "from .cart import total, other\n__all__ = ['total', 'cart']\n__all__ += ['_made']\n_made = 1\n",
      "shop/cart.py": "def total(): return 1\ndef other(): return 1\n",
    });
    expect(stubs["shop/__init__.pyi"]).toBe(python`
      from . import cart as cart
      from .cart import total as total

      __all__ = ["total", "cart", "_made"]

      _made: int
    `);
  });

  it("take the layout of stub-only packages on request", async () => {
    const stubs = await stubsOf({ "shop/__init__.py": "", "shop/cart.py": "", "tool.py": "" }, { stubPackage: true });
    expect(Object.keys(stubs)).toEqual(["shop-stubs/__init__.pyi", "shop-stubs/cart.pyi", "tool-stubs/__init__.pyi"]);
  });

  it("keep every line when a generic function is added above", async () => {
    const source = "def same(value): return value\nsame(1) + 1\nsame('a') + 'a'\n";
    const added = "def swap(a, b): return b, a\nswap(1, 'a')\nswap('a', 1.5)\n";
    const [before, after] = [await stubOf(source), await stubOf(added + source)];
    expect(before).toContain("def same(value: _T) -> _T: ...");
    expect(after).toContain("def swap(");
    expect(after.split("\n")).toEqual(expect.arrayContaining(before.split("\n")));
  });
});
