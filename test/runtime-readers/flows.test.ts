import { describe, expect, it } from "vitest";
import { py } from "../harness.js";
import { rewriteWith } from "../rewriting/harness.js";
import { expectRead } from "./harness.js";

const WEB = "import functools\nfrom fastapi import FastAPI, Depends\napp = FastAPI()\ndef plain(x): pass\nplain(1)\n";
const many = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

describe("a function reaches a framework", () => {
  it.each([
    "def mount(a): a.add_api_route('/', view)\nmount(app)",
    "def mount(a): a.add_api_route('/', view)",
    "def mount(a: FastAPI): a.get('/')(view)",
    "for path, each in {'/': view}.items(): app.get(path)(each)",
    "for i, (path, each) in enumerate([('/', view)]): app.get(path)(each)",
    "table = []\ndef put(into, f): into.append(f)\nput(table, view)\napp.get('/')(table[0])",
    "import collections\nt = collections.defaultdict(list)\nt['a'].append(view)\nfor f in t['a']: app.get('/')(f)",
    "import collections\nR = collections.namedtuple('R', 'f')\napp.get('/')(R(view).f)",
    "class Site:\n  def __init__(self): self.app = FastAPI()\n  def add(self, f): self.app.get('/')(f)\nSite().add(view)",
    "class Site:\n  @property\n  def app(self): return app\nSite().app.get('/')(view)",
    "def wire(*views, **named): app.get('/')(named['a'])\nwire(plain, a=view)",
    "def wire(a, /, **named): app.get('/')(named['a'])\nwire(plain, a=view)",
    "def views(): yield view\nlist(map(app.get('/'), views()))",
    "app.get('/')(functools.partial(view, 1))",
    "app.get('/')(functools.lru_cache()(view))",
    "def same(f): return f\nsame(plain)\napp.get('/')(same(view))",
    "app.dependency_overrides['a'] = view",
    "with app.make() as router: router.get('/')(view)",
    "match ('/', view):\n  case (path, each): app.get(path)(each)",
    "import flask\nsite = flask.Flask('a')\nsite.route('/')(view)\nfor f in site.view_functions.values(): Depends(f)",
  ])("by %j", (route) => {
    expectRead(`${WEB}def view(x): pass  # read\n${route}\n`);
  });

  it("as a bound method, a callable object, an inherited constructor or the class of a parameter", () => {
    const source = py`
      from typing import Annotated
      class Gate:
          def __init__(self, a): pass
          def check(self, a): pass  # read
          def __call__(self, a): pass  # read
      class Base:  # read
          def __init__(self, a): pass  # read
          def other(self, a): pass
      class Page(Base): pass  # read
      class Aliased:  # read
          def __init__(self, a): pass  # read
      class Quoted:  # read
          def __init__(self, a): pass  # read
      Depends(Gate(1).check), Depends(Gate(1)), Depends(Page)
      Options = Annotated[Aliased, Depends()]
      def view(a: Options, b: "Quoted" = Depends()): pass  # read
    `;
    expectRead(WEB + source);
  });

  it("through a wrapper, and by a computed name", () => {
    const source = py`
      def logged(f):
          @functools.wraps(f)
          def wrapper(*args): return f(*args)  # read
          return wrapper
      def view(x): pass  # read
      app.get("/")(logged(view))
      class Base:
          def mount(self, name): app.get(name)(getattr(self, "on_" + name))
      class Jars(Base):
          def on_list(self, x): pass  # read
      class Any:
          def each(self, x): pass  # read
      app.get("/")(getattr(Any(), input()))
    `;
    expectRead(WEB + source);
  });

  it("across modules, stars and plug-ins", () => {
    expectRead({
      "web/__init__.py": "from fastapi import *\napp = FastAPI()\n",
      "web/plugin.py": "def handle(x): pass  # read\ndef helper(x): pass\n",
      "views/one.py": "def show(x): pass  # read\n",
      "main.py": py`
        import importlib, views.one
        from web import *
        app.get("/")(views.one.show)
        app.get("/")(importlib.import_module(input()).handle)
      `,
    });
  });

  it("among any number of others, which do not draw in those of another table", () => {
    const table = (name: string, mark: string) =>
      `${many(200, (i) => `def ${name}${i}(x): pass${mark}`)}${name} = [\n${many(200, (i) => `('/', ${name}${i}),`)}]\n`;
    expectRead(`${WEB}${table("a", "  # read")}${table("b", "")}for _, f in a: app.get("/")(f)\nfor _, g in b: g(1)\n`);
  });

  it("from any number of classes and of functions that are given the application", () => {
    const classes = many(50, (i) => `class C${i}:\n  def show(self): pass  # read\n  def other(self): pass`);
    const mounts = many(50, (i) => `def v${i}(): pass  # read\ndef m${i}(a): a.get("/")(v${i})`);
    const loops = `for c in [${many(50, (i) => `C${i},`)}]: app.get("/")(c().show)\nfor m in [${many(50, (i) => `m${i},`)}]: m(app)\n`;
    expectRead(WEB + classes + mounts + loops);
  });

  it("in a long table that also holds classes, even where the framework is unknown", () => {
    const rows = many(30, (i) => `def f${i}(): pass  # read\nclass C${i}: pass  # read\nrows.append((f${i}, C${i}))`);
    expectRead(`import other\nrows = []\n${rows}for f, c in rows: other.add(f, c)\n`);
  });

  it("through the crowded core of a large program, which draws in nothing that is only called", () => {
    const parts = many(
      30,
      (i) => `def f${i}(): pass  # read\nclass C${i}:\n  def run(self): pass\nkeep(f${i}), keep(C${i}())`,
    );
    const core = `def keep(v):\n  v0 = v\n${many(600, (i) => `  v${i + 1} = v${i}`)}  v600.run()\n  Depends(v600)\n`;
    expectRead(WEB + core + parts);
  });

  it("down a chain of any length", () => {
    const chain = many(3000, (i) => `class C${i + 1}(C${i}):\n  def m${i + 1}(self, f): self.m${i}(f)`);
    expectRead(
      `${WEB}class C0:\n  def m0(self, f): Depends(f)\n${chain}def view(): pass  # read\nC3000().m3000(view)\n`,
    );
  });
});

describe("the program's own readers", () => {
  it.each([
    "import typing\ndef hints(f): return typing.get_type_hints(f)\nhints(Shell().run)",
    "import inspect\nfor p in inspect.signature(Shell().run).parameters.values(): p.annotation",
    "import inspect\nprint(f'{inspect.signature(Shell.run)}')",
    "getattr(Shell.run, '__annotations__', {})",
    "import functools\n@functools.cache\ndef f(): pass\nshow = functools.singledispatch(len)\nshow.register(Shell.run)",
    "help(Shell().run)",
  ])("see a method by %j", (reader) => {
    expectRead(`class Shell:\n  def run(self, x): pass  # read\n  def stop(self): pass\n${reader}\n`);
  });

  it.each([
    "import typing\ntyping.get_type_hints(Row)",
    "import dataclasses\nfor each in (Row,): dataclasses.dataclass(each)",
    "print([name for name in vars(Row) if name not in ('__doc__',)])",
    "print(dir(Row()))",
    "Row.__dict__.get('__annotations__')",
  ])("see a class and its bases by %j", (reader) => {
    expectRead(`class Base: pass  # read\nclass Row(Base): pass  # read\nclass Other(Base): pass\n${reader}\n`);
  });

  it("do not include a listing that leaves special names out, or a look-up of one name", () => {
    expectRead(
      "class A: pass\n[n for n in sorted(vars(A)) if not n.startswith('_')]\nA.__dict__['x']\n'x' in vars(A)\n",
    );
  });

  it("may be a metaclass, a hook for subclasses or a descriptor", () => {
    const source = py`
      from typing import get_type_hints
      class Meta(type):
          def __new__(meta, name, bases, namespace):
              for each in namespace.values(): get_type_hints(each)
      class A(metaclass=Meta):  # read
          def m(self): pass  # read
      class Base:  # read
          def __init_subclass__(cls): cls.__annotations__
      class B(Base): pass  # read
      class Field:
          def __set_name__(self, owner, name): get_type_hints(owner)
      class C:  # read
          x = Field()
    `;
    expectRead(source);
  });

  it("keep the variables of a listed module bare", () => {
    const files = { "main.py": "import conf\nprint(list(vars(conf)))\nb = 1\n", "conf.py": "a = 1\n" };
    expect(rewriteWith(files, { "conf:a": "int", b: "int" }).texts).toMatchObject({
      "conf.py": "a = 1\n",
      "main.py": expect.stringContaining("b: int"),
    });
  });
});
