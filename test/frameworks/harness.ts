// Small stand-ins for installed packages, with the classes in the modules where the real ones have them.

import { afterAll } from "vitest";
import { check, stopSolver, types } from "../../src/index.js";
import { py } from "../harness.js";

afterAll(stopSolver);

type Texts = Record<string, string>;

export const DJANGO: Texts = {
  "django/__init__.py": "",
  "django/db/__init__.py": "",
  "django/db/models/__init__.py": py`
    from django.db.models.base import Model
    from django.db.models.fields import *
    from django.db.models.manager import Manager
    from django.db.models.query import QuerySet
    CASCADE = object()
  `,
  "django/db/models/base.py": "class Model:\n    def save(self): pass\n",
  "django/db/models/fields.py": py`
    class Field:
        def __init__(self, *args, **kwargs): pass
    class CharField(Field): pass
    class PositiveIntegerField(Field): pass
    class DateTimeField(Field): pass
    class ForeignKey(Field): pass
  `,
  "django/db/models/manager.py": "class Manager: pass\n",
  "django/db/models/query.py": "class QuerySet: pass\n",
  "django/dispatch.py": "def receiver(signal, **kwargs): pass\n",
  "django/forms.py": "class BaseForm: pass\nclass BaseModelForm(BaseForm):\n    def save(self): pass\n",
  "django/http/__init__.py": "from .request import HttpRequest, QueryDict\nfrom .response import *\n",
  "django/http/request.py": "class HttpRequest: pass\nclass QueryDict(dict): pass\n",
  "django/http/response.py": py`
    class HttpResponseBase: pass
    class HttpResponse(HttpResponseBase): pass
    class JsonResponse(HttpResponse): pass
  `,
  "django/shortcuts.py": "def get_object_or_404(klass, **kwargs): pass\ndef redirect(to): pass\n",
  "django/urls.py": "def path(route, view, name=None): pass\n",
  "django/utils/__init__.py": "",
  "django/utils/timezone.py": "def now(): pass\n",
  "django/views/__init__.py": "from django.views.generic.base import View\n",
  "django/views/generic/__init__.py": "",
  "django/views/generic/base.py": "class View:\n    def dispatch(self, request, *args, **kwargs): pass\n",
};

export const PANDAS: Texts = {
  "pandas/__init__.py": "from pandas.core.frame import DataFrame\nfrom pandas.core.series import Series\n",
  "pandas/core/__init__.py": "",
  "pandas/core/generic.py": py`
    class NDFrame:
        iloc = None
        def __array__(self): pass
        def __len__(self): pass
        def dropna(self): return self
        def sort_values(self, by): return self
  `,
  "pandas/core/frame.py": "from .generic import NDFrame\nclass DataFrame(NDFrame):\n    def iterrows(self): pass\n",
  "pandas/core/series.py": "from .generic import NDFrame\nclass Series(NDFrame): pass\n",
};

export function projectOf(program: string | Texts, installed: Texts = {}) {
  const own = typeof program === "string" ? { "main.py": program } : program;
  const site = Object.entries({ "other.txt": "", ...installed }).map(([path, text]) => [
    `.venv/lib/python3.12/site-packages/${path}`,
    text,
  ]);
  return { files: { ...own, ...Object.fromEntries(site) }, pythonVersion: "3.12", minConfidence: 0 };
}

/** By `function.parameter`, and by the function's name for its result. */
export async function signaturesOf(program: string | Texts, installed?: Texts) {
  const { slots } = await types(projectOf(program, installed));
  const entries = slots.flatMap(({ kind, scope, name, type }) =>
    kind === "return" ? [[name, type]] : kind === "parameter" ? [[`${scope.split(".").at(-1)}.${name}`, type]] : [],
  );
  return Object.fromEntries(entries);
}

export async function findingsOf(program: string | Texts, installed?: Texts) {
  return (await check(projectOf(program, installed))).diagnostics.map(({ rule }) => rule);
}
