import { afterAll, expect, it } from "vitest";
import { check, stopSolver } from "../../src/index.js";
import { folderWith, py, runPython } from "../harness.js";
import { expectMarked } from "./marks.js";

afterAll(stopSolver);

it("holds formats against their arguments, in logging calls too", async () => {
  await expectMarked(py`
    import logging
    log = logging.getLogger(__name__)
    PAIR = "%s=%s"

    def a(): return PAIR % "key"  # certain
    def b(): return "%(name)s" % {"title": 1}  # certain
    def c(): return "{name}".format(title=1)  # certain
    def d(n): log.info("%s of %s", n)  # certain
    def e(n): logging.warning("got {}", n)  # certain
    def f(): log.log(10, "%d", "one")  # certain
    def g(n, rest, names):
        log.info("100% done")
        log.info("%(a)s", names, exc_info=True)
        log.info("%s %s", *rest)
        return PAIR % n, "%(a)s" % names, "{} {}".format(*rest), "{a}".format(**names), "{:%d}".format(n)
  `);
});

it("follows a name to its format, whichever target of the assignment it is", async () => {
  await expectMarked(py`
    PAIR = ENTRY = "%s=%s"

    def a(): return PAIR % "key"  # certain
    def b(): return ENTRY % "key"  # certain
  `);
});

it("reports just the generated formats that Python rejects", async () => {
  let seed = 19;
  const below = (count: number) => (seed = (seed * 48271) % 2147483647) % count;
  const some = (items: string[]) => Array.from({ length: below(4) }, () => items[below(items.length)]!);
  const values = ["1", "2.5", "'a'"];
  const expressions = Array.from({ length: 300 }, (_, index) =>
    index % 2
      ? `"${some(["%s", "%d", "%5.1f", "%x", "%%", "%r", "%-3s", "%*d", "%y"]).join(" ")}" % (${some(values)
          .map((each) => `${each},`)
          .join("")})`
      : `"${some(["{}", "{0}", "{1!r}", "{:d}", "{:.1f}", "{{", "}", "{a}", "{!s:>4}"]).join(" ")}".format(${[...some(values), ...some(["a=1"]).slice(0, 1)].join()})`,
  );
  const source = expressions.map((each) => `x = ${each}\n`).join("");
  const judge = py`
    for number, line in enumerate(open("main.py"), 1):
        try:
            exec(line)
        except Exception:
            print(number)
  `;
  const rejected = runPython(folderWith({ "main.py": source }), "-c", judge)
    .split("\n")
    .filter(Boolean);
  const { diagnostics } = await check({ files: { "main.py": source } });
  expect(diagnostics.map(({ line }) => expressions[line - 1])).toEqual(rejected.map((line) => expressions[+line - 1]));
  expect(rejected.length).toBeGreaterThan(50);
  expect(rejected.length).toBeLessThan(250);
});
