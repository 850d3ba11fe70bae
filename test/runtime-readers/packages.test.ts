import { afterAll, describe, expect, it } from "vitest";
import { annotate, stopSolver } from "../../src/index.js";
import { typesat } from "../cli/harness.js";
import { folderWith, py } from "../harness.js";
import { rewriteWith } from "../rewriting/harness.js";
import { environmentWith, expectRead } from "./harness.js";

afterAll(stopSolver);

describe("known packages", () => {
  it("that are harmless cost nothing", () => {
    expectRead(py`
      import click, flask, marshmallow, pytest, threading, unittest
      from celery import shared_task
      from django.db import models
      from django.contrib.auth.decorators import login_required
      from rest_framework import serializers
      app = flask.Flask("a")
      @app.route("/")
      @login_required
      def view(x): pass
      @click.group()
      def cli(x): pass
      @cli.command()
      def sub(x): pass
      @pytest.fixture
      def data(x): pass
      @shared_task
      def job(x): pass
      threading.Thread(target=job)
      class Jar(models.Model):
          class Meta: pass
      class Schema(marshmallow.Schema): pass
      class Case(unittest.TestCase): pass
      class Out(serializers.Serializer):
          size = serializers.SerializerMethodField()
          def get_size(self, jar): pass
      def mount(site):
          @site.route("/")
          def page(x): pass
    `);
  });

  it("that read in part cost that part", () => {
    expectRead(py`
      import celery, numba, torch
      from airflow.sdk import DAG, task
      from django.db import models
      app = celery.Celery()
      OPTIONS = {"pydantic": True}
      @app.task(pydantic=True)
      def a(x): pass  # read
      @app.task(**OPTIONS)
      def b(x): pass  # read
      @app.task(bind=True)
      def c(x): pass
      @task.virtualenv()
      def d(x): pass  # read
      with DAG("a") as dag:
          @dag.task
          def e(x): pass  # read
      @numba.njit
      def f(x): pass
      @numba.experimental.jitclass
      class G: pass  # read
      class Size(models.IntegerChoices): pass  # read
      def helper(x): pass  # read
      class Net(torch.nn.Module):  # read
          def forward(self, x): return helper(x)  # read
      class Eager(torch.nn.Module):
          def forward(self, x): pass
      torch.jit.script(Net())
    `);
  });

  it("read the mix-ins of a model", () => {
    expectRead(py`
      from sqlalchemy import Column, event
      from sqlalchemy.orm import declarative_base, declared_attr
      class Common: pass  # read
      Base = declarative_base(cls=Common)
      class Mixin:  # read
          @declared_attr
          def rank(cls): pass  # read
          def method(self): pass
      class Jar(Mixin, Base): pass  # read
      class ForOthers:  # read
          id = Column()
      @event.listens_for(Jar, "load")
      def loaded(x): pass
    `);
  });

  it("read the methods of a checked class, and the variables in them", () => {
    const source = "from typeguard import typechecked\n@typechecked\nclass A:\n  def m(self, x):\n    y = x\n";
    expect(rewriteWith(source, { "A.m.x": "int", "A.m.y": "int" }).main).toBe(source);
  });

  it("read what stands behind the fields of a serializer, where a schema is made", () => {
    expectRead(py`
      from rest_framework import serializers
      INSTALLED_APPS = ["drf_spectacular"]
      PUBLIC = ["weight"]
      class Jar:
          @property
          def weight(self): pass  # read
          def other(self): pass
      class Out(serializers.ModelSerializer):
          size = serializers.SerializerMethodField()
          def get_size(self, jar): pass  # read
          def validate(self, data): pass
          class Meta:
              fields = PUBLIC
    `);
  });

  it.each([
    ["shop/__init__.py", "from beartype.claw import beartype_this_package\nbeartype_this_package()\n"],
    ["conftest.py", "from typeguard import install_import_hook\ninstall_import_hook(['shop'])\n"],
    ["pytest.ini", "[pytest]\naddopts = --typeguard-packages=shop\n"],
    ["setup.py", "from Cython.Build import cythonize\ncythonize('shop/*.py', language_level=3)\n"],
    ["shop/calc.pxd", ""],
  ])("take a whole module by %s", (name, text) => {
    const files = { "shop/__init__.py": "", "shop/calc.py": "def f(x): pass  # read\n", "main.py": "def g(): pass\n" };
    expectRead({ ...files, [name]: text }, { paths: ["shop/calc.py", "main.py"] });
  });

  it("take a whole module that imports cython", () => {
    expectRead({ "fast.py": "import cython\ndef f(x): pass  # read\n", "main.py": "def g(): pass\n" });
  });
});

describe("an unknown package", () => {
  const user = (functions: string, fields: string, methods = "") => py`
    import other
    @other.wrap
    def a(x): pass${functions}
    def b(x): pass${functions}
    other.Client().on(b)
    class C(other.Base):${fields}
        def m(self): pass${methods}
    def plain(x): pass
  `;
  const READ = "  # read";

  it("that is not installed may read what it is given", () => expectRead(user(READ, READ)));

  it.each([
    "def wrap(f): return f\n",
    "def wrap(f, g):\n    g.__annotations__ = f.__annotations__  # or get_type_hints(f)\n",
    "import inspect, flask, attr, absent\ndef wrap(f): return list(inspect.signature(f).parameters)\n",
    "from dataclasses import dataclass\n@dataclass(frozen=True)\nclass Own: pass\n",
  ])("is harmless with the source %j", (text) => {
    const python = environmentWith({ "other/__init__.py": text, "other/tests.py": "print(f.__annotations__)\n" });
    expectRead(user("", ""), { python });
  });

  it.each([
    { "other.py": "def wrap(f): return f.__annotations__\n" },
    { "other/__init__.py": "from .core import (\n  wrap,\n)\n", "other/core.py": "hints = get_type_hints(f)\n" },
    { "other.py": "import deep\n", "deep.py": "signature(f).return_annotation\n" },
    { "other.py": "import pydantic\n" },
    { "other.cpython-311-x86_64-linux-gnu.so": "\0__annotations__\0" },
  ])("may read with the source %j", (files) => {
    expectRead(user(READ, READ), { python: environmentWith(files) });
  });

  it("may read only fields, or methods too", () => {
    const record = "import dataclasses\ndef wrap(c): return dataclasses.dataclass(c)\n";
    expectRead(user("", READ), { python: environmentWith({ "other.py": record }) });
    const checker = "[get_type_hints(f) for f in vars(c).values() if callable(f)]\n";
    expectRead(user(READ, READ, READ), { python: environmentWith({ "other.py": checker }) });
  });

  it("is what the user declares", () => {
    expectRead(user("", ""), { harmless: ["other"] });
    expectRead(user(READ, READ, READ), { readers: ["other"], python: environmentWith({ "other.py": "" }) });
    expectRead("import click\n@click.command()\ndef a(): pass  # read\n@click.group()\ndef b(): pass\n", {
      readers: ["click.command"],
    });
  });

  const files = { "main.py": "import other\n@other.wrap\ndef f(x=1):\n    return x\n" };

  it("is named in the library's summary", async () => {
    const { summary } = await annotate({ files });
    expect(summary.assumedReaders).toEqual([{ package: "other", reason: "not installed", slots: 2 }]);
    await expect(annotate({ files, readers: ["a"], harmless: ["a"] })).rejects.toThrow("both a reader and harmless");
  });

  it("is named by the command, until a setting speaks for it", () => {
    expect(typesat(folderWith(files), "annotate", ".").stderr).toContain("other (not installed, 2 slots)");
    const folder = folderWith({ ...files, "pyproject.toml": '[tool.typesat]\nharmless = ["other"]\n' });
    expect(typesat(folder, "annotate", ".").stdout).toContain("x: int");
    expect(typesat(folder, "annotate", ".", "--readers", "my-package").stderr).toContain("not a name");
  });
});
