import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { check, stopSolver } from "../../src/index.js";
import { folderWith, py } from "../harness.js";
import { expectMarked } from "./marks.js";

afterAll(stopSolver);

describe("a witness", () => {
  it.each(
    Object.entries({
      "is a default that a call uses, through further calls": py`
        def width(text):
            print(len(text))  # witnessed
        def pad(text=None):
            width(text)
        pad("a")
        pad()
      `,
      "is not reported beside the certain finding for the same call": py`
        def first(rows=None):  # certain
            return rows[0], len(rows)
        print(first([1]), first())
      `,
      "is not a default that no call uses": py`
        def pad(text=None):
            return len(text)  # possible
        pad("a")
      `,
      "needs the other arguments to let it through": py`
        def show(text, is_plain=False):
            if not is_plain:
                print(text.upper())
        def tell(text, is_loud):
            if is_loud:
                print(text.upper())  # witnessed
        show("a")
        show(None, is_plain=True)
        tell("a", True)
        tell(None, True)
      `,
      "is not one of two arguments that stand in for each other": py`
        def read(path=None, text=None):
            if path is None:
                return text.strip()
            return open(path).read()
        read(path="a")
        read(text="b")
      `,
      "is a result that a function gives for what it does not find": py`
        def find(names, start):
            for name in names:
                if name.startswith(start):
                    return name
        def shout(names):
            return find(names, "a").upper()  # witnessed
        shout(["a"])
      `,
      "is not a result that the call's arguments rule out": py`
        def find(name, is_silent=False):
            if name:
                return name.upper()
            if not is_silent:
                raise KeyError(name)
        find("a").lower()
      `,
      "is a local that one branch leaves empty": py`
        def load(path):
            try:
                text = open(path).read()
            except OSError:
                text = None
            return text.split()  # witnessed
      `,
      "is not a local whose flag is tested again": py`
        def load(path, is_wanted):
            text = open(path).read() if is_wanted else None
            print(path)
            if is_wanted:
                return text.split()
      `,
      "is a local that an empty loop leaves, whatever an unrelated test says": py`
        import clock
        from jobs import is_done
        def follow(job):
            last = None
            for line in job.lines():
                last = clock.parse(line)
            if job.name() or is_done():
                return 0
            return last.age()  # possible
        def wait(job, server):
            last = None
            for line in job.lines():
                last = clock.parse(line)
            if server.is_done():
                return 0
            return last.age()  # witnessed
      `,
      "is None in arithmetic with a value of any type": py`
        def late(now, due=None):
            return now - due  # witnessed
        def text(pattern, value=None):
            return pattern % value
        def main(now, due):
            print(late(now, due), late(now), text(now, due), text(now))
      `,
      "is the end of a choice between cases only where no case can apply": py`
        def unit(kind):
            if kind == 1:
                return "m"
            elif kind == 2:
                return "s"
        def label(kind):
            return unit(kind).upper()  # possible
        def third():
            return unit(3).upper()  # witnessed
      `,
      "is not a local that a flag goes with, from one turn of a loop to the next": py`
        def show(indent):
            print(indent + ">")  # possible
        def scan(lines):
            is_open, indent = False, None
            for line in lines:
                if is_open:
                    show(indent)
                is_open, indent = True, str(line)
      `,
      "does not get past a framework's function that always raises, installed or not": py`
        from flask import abort
        def find(names):
            for name in names:
                return str(name)
        def show(names):
            name = find(names)
            if name is None:
                abort(404)
            return name.upper()
      `,
      "is not a zero that a test of its value keeps out": py`
        def total(parts):
            if parts == 0:
                parts = []
            return [part for part in parts]
        total([1])
        total(0)
      `,
      "is what a constructor is given and keeps": py`
        class Job:
            def __init__(self, limit=None):
                self.limit = limit
            def is_over(self, count):
                return count + 0.5 > self.limit  # witnessed
        Job(3).is_over(1)
        Job().is_over(1)
      `,
      "is not what an attribute or a global starts with": py`
        cache = None
        class Reader:
            def __init__(self):
                self.text = None
            def open(self):
                global cache
                cache = self.text = "a"
            def words(self):
                return self.text.split()  # possible
        def letters():
            return cache.upper()  # possible
      `,
      "is not a library's None, and there is none where the same call is tested": py`
        import re
        def digits(text: str):
            return re.search("[0-9]", text).group()  # possible
        def letters(text: str):
            if re.search("[a-z]", text):
                return re.search("[a-z]", text).group()
      `,
    }),
  )("%s", async (_, source) => {
    await expectMarked(source);
    if (source.includes("# possible")) await expectMarked(source, true);
  });

  it("gives one finding for one value, from its birth on", async () => {
    const [{ related }] = await expectMarked(py`
      def summary(rows=None):
          first = rows[0]  # witnessed
          print(first, len(rows), rows[-1])
      summary([1])
      summary()
    `);
    expect(related.map(({ line, message }) => `${line} ${message}`)).toEqual([
      "5 this call leaves the argument out",
      "1 `None` is the default",
      "3 it fails here too",
      "3 it fails here too",
    ]);
  });
});

it("matches a baseline that `strict` wrote, and keeps the entries that only `strict` finds", async () => {
  const cwd = folderWith({
    "main.py": py`
      def used(text=None):
          print(len(text))
      def unused(words=None):
          print(len(words))
      used("a"), used(), unused("a")
    `,
  });
  const options = { cwd, paths: ["main.py"], baseline: "known.json" };
  await check({ ...options, strict: true, updateBaseline: true });
  const written = readFileSync(join(cwd, "known.json"), "utf8");
  expect((await check(options)).summary).toMatchObject({ conflicts: 0, baselined: 1, fixed: 0 });
  await check({ ...options, updateBaseline: true });
  expect(readFileSync(join(cwd, "known.json"), "utf8")).toBe(written);
});
