import { gunzipSync } from "node:zlib";
import type { ReportData } from "../../src/tools/report/model.js";

export const SHOP = {
  ".python-version": "3.10",
  "shop/__init__.py": "",
  "shop/cart.py": `RATE: float = 0.2


def label(items, sep=None):
    return (sep or ", ").join(items)


def with_fee(total, fee):
    return total + fee


def tax(amount: float) -> float:
    return amount * RATE


def shout(word):
    return word.upper()


label(["tea"])
label(("jam", "bun"))
`,
  "shop/feed.py": `import vendor


def fetch():
    return vendor.download()


def first():
    return fetch().rows


def second():
    return first()


def alone():
    return vendor.other()
`,
  "shop/main.py": `from shop.cart import with_fee

with_fee(30, "4")
`,
};

export const HOSTILE_PATH = "<img src=x onerror=alert(1)>\u2028\x1b&amp;.py";
export const HOSTILE_LINES = [
  "# </script><script>alert(1)</script><!--",
  "def greet(name):",
  '\treturn "<img src=x onerror=alert(2)>\u2028\x07\u202e😀" + name',
  'greet("</style>$&")',
];
export const HOSTILE = { [HOSTILE_PATH]: HOSTILE_LINES.join("\r\n") };

export function dataOf(html: string): ReportData {
  const [, packed] = /id="report-data">([^<]*)</.exec(html)!;
  return JSON.parse(gunzipSync(Buffer.from(packed, "base64")).toString()) as ReportData;
}
