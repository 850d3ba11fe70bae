import { afterAll, expect, it } from "vitest";
import { annotate, check, stopSolver } from "../../src/index.js";
import { py } from "../harness.js";
import { expectMarked } from "./marks.js";

afterAll(stopSolver);

it.each(
  Object.entries({
    "a library's alias of an enum member or a class method": py`
      import socket, tarfile
      def listen(family: socket.AddressFamily = socket.AF_INET): ...
      def pack(stream):
          with tarfile.open(fileobj=stream, mode="w") as archive:
              archive.adds("a")  # certain
    `,
    "an overload for contents that are all `None`": py`
      from urllib.parse import urlunsplit
      def link(host: str) -> str:
          return urlunsplit(("https", host, "/", "", None))
    `,
    "a function that never returns, through an object": py`
      from typing import NoReturn
      class Quitter:
          def __call__(self) -> NoReturn: raise SystemExit
      leave = Quitter()
      def stop() -> NoReturn:
          leave()
    `,
    "an abstract number, and a `bytearray` for `bytes`": py`
      import numbers
      def wait(seconds: float, data: bytes): ...
      def run(limit):
          if isinstance(limit, numbers.Real):
              wait(limit, bytearray(3))
    `,
    "a descriptor that only checks what is stored": py`
      class Checked:
          def __set__(self, instance, value): instance.__dict__["count"] = value
      class Table:
          count = Checked()
          def rows(self): return range(self.count)
    `,
    "what a metaclass reads of its classes": py`
      class Registry(type):
          def __init__(cls, *parts):
              print(cls.tag)
    `,
    "a test for what a module has, and its private names": py`
      import base64, typing
      if hasattr(base64, "decodebytes"):
          decode = base64.decodebytes
      else:
          decode = base64.decodestring
      print(typing._GenericAlias)
      print(base64.encodestring)  # certain
    `,
    "a helper of a class body, and an alias above a method of its name": py`
      import re
      class Node:
          def __init__(self, owner): ...
      class Lexer:
          node_class = Node
          def _compiled(pattern): return re.compile(pattern)
          WORD = _compiled("a")
          def Node(self): return self.node_class(owner=self)
    `,
    "an object that wraps a function": py`
      import functools
      class Lazy:
          def __init__(self, function): functools.update_wrapper(self, function)
    `,
    "the constructor of a subclass, through `cls`": py`
      class Key:
          def __init__(self, data=None): ...
          @classmethod
          def load(cls, path):
              cls(paht=path)  # certain
              return cls(path=path)
      class FileKey(Key):
          def __init__(self, path=None): ...
    `,
    "a wrapper with a default of its own": py`
      def connected(method):
          def inner(self, database=None, *args, **kwargs):
              return method(self, database, *args, **kwargs)
          return inner
      class Query:
          @connected
          def execute(self, database): ...
      Query().execute()
    `,
    "generators that a decorator drives": py`
      import asyncio, types
      def driven(function):
          def start(*args):
              steps = function(*args)
              steps.send(None)
          return start
      @driven
      def fetch(client):
          reply = yield client.get()
          return reply.body
      @types.coroutine
      def pause():
          yield from asyncio.sleep(1)
    `,
    "a test of the type through a helper": py`
      def is_bytes(value): return isinstance(value, bytes)
      def text_of(value="a"):
          return value.decode() if is_bytes(value) else value
      text_of()
    `,
    "a test against a class from a missing package": py`
      from compat import text_type
      def address(request):
          is_text = isinstance(request, text_type)
          return request if is_text else request.get_full_url()
      address("a")
    `,
    "a built-in that is kept before a definition takes its name": py`
      py_slice, LIMIT = slice, max(1, 2)
      py_max = max
      py_dict = dict
      def slice(items, start, size):
          return items[py_slice(start, start + size)]
      def max(value):
          return py_max(value, 0)
      class dict:
          def __init__(self):
              self.items = py_dict(a=1)
      max(1, 2)  # certain
    `,
    "an attribute that is replaced by what is made of it": py`
      class Request:
          def start(self):
              self.body = []
          def finish(self):
              self.body = b"".join(self.body)
    `,
    "any class that passes `inspect.isclass`": py`
      import inspect
      def make(kind):
          return kind(1, 2) if inspect.isclass(kind) else None
    `,
    "a private name in its mangled form": py`
      class Codecs:
          __table = {}
      print(Codecs._Codecs__table)
      print(Codecs._Codecs__other)  # certain
      class _:
          __rows = {}
      print(_.___rows)  # certain
    `,
    "a tuple of unknown length": py`
      import time
      time.mktime(tuple([0] * 9))
    `,
    "an attribute of a base that each subclass fills with its own class": py`
      class Renderer:
          def draw(self, canvas):
              self.canvas = canvas
      class Pdf:
          def circle(self, radius, fill): ...
      class Png:
          def circle(self, radius): ...
      class PdfRenderer(Renderer):
          def circle(self):
              self.canvas.circle(1, fill=True)
      PdfRenderer().draw(Pdf())
      Renderer().draw(Png())
    `,
    "a test of the version through a name": py`
      import sys
      version = sys.version_info[:2]
      if version >= (3, 0):
          text = lambda value: value
      else:
          text = lambda value: value.decode("latin1")
      def name():
          return text("a")
    `,
    "a test of the version through a flag that is named for it": py`
      import sys as _sys
      from compat import is_py2
      def pairs():
          if is_py2:
              return {}.iteritems()
          if _sys.version_info < (3,):
              return {}.viewitems()
          return {}.items()
    `,
    "names that a stub leaves out": py`
      import email.utils, re, tty
      from urllib.parse import splitport
      tty.tcgetattr(0)
      tty.tcgetsize(0)  # certain
      from email.utils import COMMASPACE
      print(email.utils.EMPTYSTRING)
      print(re.IGNORCASE)  # certain
    `,
    "a fallback for Python 2": py`
      try:
          from urllib.parse import unquote
      except ImportError:
          def unquote(text):
              return unicode(text)
    `,
    "expressions that stand for statements": py`
      def fail():
          1 / 0
      def tell(listeners, is_quiet):
          if is_quiet:
              return 0
          [each() for each in listeners]
      def notify(handler, is_quiet):
          if is_quiet:
              return 0
          handler and len(handler())
    `,
  }),
)("has no false finding for %s", async (_, source) => void (await expectMarked(source)));

it.each([
  ["import socket\ndef family():\n    return socket.AF_INET\n", "def family() -> socket.AddressFamily:"],
  ["py_abs = abs\ndef abs(x):\n    return str(x)\ndef size():\n    return py_abs(-1)\n", "def size() -> int:"],
  ["def code(name):\n    return name and 1 or 2\ncode('a')\n", "def code(name: str) -> int:"],
  ["import tarfile\ndef pack():\n    return tarfile.open('a')\n", "def pack() -> tarfile.TarFile:"],
  [
    "def span(length):\n    try:\n        length = length.total_seconds()\n    except AttributeError:\n        pass\n    return float(length)\nspan(3)\n",
    "def span(length) -> float:",
  ],
])("annotates %j truly", async (source, line) => {
  const { files } = await annotate({ files: { "a.py": source } });
  expect(files[0]!.after).toContain(line);
});

it("names the constants that a parameter takes", async () => {
  const { diagnostics } = await check({ files: { "a.py": '(1).to_bytes(2, "middle")\n' } });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    '`to_bytes` needs `Literal["big"]` or `Literal["little"]`, but gets `Literal["middle"]`',
  ]);
});
