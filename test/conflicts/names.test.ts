import { afterAll, describe, expect, it } from "vitest";
import { check, stopSolver } from "../../src/index.js";
import { py } from "../harness.js";
import { expectMarked } from "./marks.js";

afterAll(stopSolver);

describe("an undefined name", () => {
  it.each(
    Object.entries({
      "is reported once, and not where another scope has it": py`
        class Cart:
            rate = 2
            def total(self, price):
                return price * rate  # certain
            def twice(self):
                return rate
        def other():
            return price  # certain
      `,
      "may be probed for, or belong to another version or platform": py`
        import sys
        if sys.platform == "win32":
            SEPARATOR = ";"
        try:
            text = unicode
        except NameError:
            text = str
        def show(value, is_old):
            return basestring if is_old else str, SEPARATOR, WindowsError, _("hi"), __pillar__
        def count():
            return xrange(3)  # certain
      `,
      "may come from a star import": "from elsewhere import *\nprint(thing)\n",
      "may be made by the module itself": "globals().update(a=1)\nprint(a)\n",
      "may be imported": py`
        from urllib import urlencode  # certain
        from urllib import parse
        from collections import Mapping  # certain
        from typing import Self
        try:
            from fractions import gcd
        except ImportError:
            pass
      `,
    }),
  )("%s", (_, source) => expectMarked(source).then(() => undefined));

  it("comes with the likely fix", async () => {
    const files = {
      "a.py": "from b import prise\ndef f(items):\n    return json.dumps(item)\n",
      "b.py": "price = 1\n",
    };
    expect((await check({ files })).diagnostics.map(({ message, hint }) => [message, hint])).toEqual([
      ["module `b` has no `prise` to import", "did you mean `price`?"],
      ["`json` is not defined", "`import json` may be missing"],
      ["`item` is not defined", "did you mean `items`?"],
    ]);
  });
});

describe("an unbound local", () => {
  const cases = Object.entries({
    "is certain where no assignment leads to it": py`
      count = 0
      def bump():
          count += 1  # certain
      def late(text):
          try:
              int(text)
          except ValueError as error:
              pass
          return error  # certain
    `,
    "has a witness where a branch skips its one assignment": py`
      def scale(values, normalize=True):
          if normalize:
              total = sum(values)
          return total  # witnessed
      def parse(text):
          try:
              number = int(text)
          except ValueError:
              print("no number")
          return number  # witnessed
    `,
    "has none where the tests keep that branch shut": py`
      def first(rows):
          if rows is None:
              raise ValueError
          if rows is not None:
              row = rows[0]
          return row  # possible
      def twice(rows, is_wanted):
          if is_wanted:
              row = rows[0]
          if is_wanted:
              print(row)  # possible
    `,
    "has none for cases, loops and calls that may not return": py`
      def sign(kind):
          if kind == "plus":
              mark = "+"
          elif kind == "minus":
              mark = "-"
          return mark  # possible
      def last(rows):
          for row in rows:
              pass
          return row  # possible
      def read(module, path):
          if path:
              text = path.read_text()
          else:
              module.give_up("no path")
          return text  # possible
    `,
  });
  it.each(cases)("%s", async (_, source) => {
    await expectMarked(source);
    await expectMarked(source, true);
  });
});

it("holds values to what Python itself needs", async () => {
  await expectMarked(py`
    class Box:
        def __init__(self):
            self.size = 1  # certain
        @property
        def size(self):
            raise NotImplemented  # certain
        def __str__(self):  # certain
            print("box")
        def __iter__(self):
            return [1, 2]  # certain
        def __len__(self):
            return 2
        def __repr__(self):
            """For subclasses."""
    class Bag:
        @property
        def size(self):
            raise "no size"  # certain
        def empty(self):
            self.size = 0
            raise ValueError from None
    class Sack(Bag):
        size = 3
  `);
});

it("expects each class of an `isinstance` right under it", async () => {
  const [found] = await expectMarked(py`
    def join(first, rest):
        if isinstance(rest, (list, tuple)):
            return [first] + rest  # witnessed
        return [first]
    def grow(rest, is_list):
        if isinstance(rest, (list, tuple)):
            if is_list:
                rest.append(1)
  `);
  expect(found!.related).toMatchObject([{ line: 2, message: "this test lets `tuple[Any, ...]` through" }]);
});

it("takes no default for granted under a decorator from a missing package", async () => {
  await expectMarked(py`
    from database import with_session
    @with_session
    def count(session=None):
        return session.query()
    @with_session
    def total(session=None):
        return session.query()
    count()
    total()
    total(with_session.current)
  `);
});
