// What is known about packages: which read annotations at run time, how, and which read none.

import { BODIES, FIELDS, FUNCTIONS, METHODS, type Reading, SIGNATURES } from "./model.js";

export interface KnownPackage {
  /** What the package reads of anything that it decorates, is given or is a base of. Absent if it reads nothing. */
  readonly reads?: Reading;
  /** Exceptions to `reads`, by access path, such as `celery.Celery().task(pydantic)`. The first match counts. */
  readonly parts?: readonly (readonly [path: RegExp, reads: Reading | undefined])[];
  /** Whether some of `parts` are methods of the package's objects, rather than members of its modules. */
  readonly hasReadingMethods?: boolean;
  /** A keyword argument that changes what a call reads, and so is kept in the access path. */
  readonly keyword?: string;
  /** Its objects register functions, so an object of unknown origin in a program that imports it may do so too. */
  readonly registers?: boolean;
  /** It reads only the classes that it is applied to, so another package that merely imports it is no reader. */
  readonly isSelfContained?: boolean;
}

const HARMLESS: KnownPackage = {};
const FRAMEWORK: KnownPackage = { reads: SIGNATURES, registers: true };
const COMPILED: Reading = { ...BODIES, instances: true, callees: true };

/** Each key is a list of top-level import names, separated by spaces. */
const TABLE: Readonly<Record<string, KnownPackage>> = {
  // Models, whose annotations are their fields.
  "sqlalchemy flask_sqlalchemy": {
    reads: FIELDS,
    parts: [
      [/\bdeclared_attr\b/, FUNCTIONS],
      [/\.(TypeDecorator|UserDefinedType|event)\b/, undefined],
    ],
  },
  "pydantic pydantic_core pydantic_settings sqlmodel": { reads: SIGNATURES },
  // The first parameter of a converter gives its type to that of `__init__`.
  "attr attrs": { reads: FIELDS, parts: [[/\.(ib|attrib|field|Converter)\b/, SIGNATURES]], isSelfContained: true },
  "cattr cattrs": { reads: SIGNATURES },
  "msgspec dacite dataclasses_json marshmallow_dataclass mashumaro graphene": { reads: FIELDS },

  // Frameworks that convert, validate or supply arguments by their annotations.
  "fastapi ninja litestar strawberry discord": FRAMEWORK,
  "typer argh cyclopts defopt": FRAMEWORK,
  "mcp fastmcp prefect": FRAMEWORK,
  "langchain langchain_core langchain_community langgraph": {
    ...FRAMEWORK,
    parts: [[/\.(BaseTool|StructuredTool|Runnable(Serializable)?)\b/, METHODS]],
  },
  injector: FRAMEWORK,
  "multimethod plum multipledispatch": { reads: SIGNATURES },
  "fire plac": { reads: { ...METHODS, instances: true, fields: false } },
  airflow: { parts: [[/\.(task|task_group|decorators|setup|teardown)\b/, FUNCTIONS]], hasReadingMethods: true },
  celery: { parts: [[/\(pydantic\)/, FUNCTIONS]], keyword: "pydantic", hasReadingMethods: true },
  hypothesis: { parts: [[/\.(builds|from_type|ghostwriter)\b/, SIGNATURES]] },

  // Checkers and compilers. See also `whole-modules.ts`.
  "beartype typeguard jaxtyping": { reads: BODIES },
  "cython Cython": { reads: { ...FUNCTIONS, bodies: true } },
  numba: { parts: [[/\.jitclass\b/, FIELDS]] },
  torch: {
    parts: [
      [/\.jit\b/, COMPILED],
      [/\.(library|fx)\b/, SIGNATURES],
    ],
  },

  // These read nothing themselves. For the serializers of `rest_framework`, see `schemas.ts`.
  django: { parts: [[/Choices\b/, FIELDS]] },
  six: { parts: [[/\.(add|with)_metaclass\b/, FIELDS]] },
  "rest_framework django_filters drf_spectacular drf_yasg asgiref": HARMLESS,
  "flask flask_login flask_wtf wtforms werkzeug jinja2 markupsafe itsdangerous blinker": HARMLESS,
  "click marshmallow peewee starlette uvicorn": HARMLESS,
  "pytest _pytest pytest_asyncio mock freezegun": HARMLESS,
  "requests urllib3 httpx yaml dateutil pytz tenacity cachetools wrapt setuptools pkg_resources": HARMLESS,
  "numpy pandas scipy matplotlib": HARMLESS,

  // Standard modules that typeshed, or some versions of Python, lack.
  "_string _sre _abc _collections _functools _datetime _signal _symtable _strptime _opcode _statistics": HARMLESS,
  "tomllib zoneinfo graphlib distutils imp asyncore asynchat cgi": HARMLESS,
  "__builtin__ ConfigParser HTMLParser Queue SocketServer BaseHTTPServer StringIO cStringIO cPickle": HARMLESS,
  "UserDict UserList Tkinter httplib urllib2 urlparse thread": HARMLESS,
};

export const KNOWN_PACKAGES: ReadonlyMap<string, KnownPackage> = new Map(
  Object.entries(TABLE).flatMap(([names, known]) => names.split(" ").map((name) => [name, known] as const)),
);

/** Methods whose name alone identifies a reader, even if their object is unknown. */
export const READING_METHOD = /^(add_)?api_(websocket_)?route$/;

/** Attributes through which harmless packages give back the functions that they were given. */
export const GIVES_BACK = /^(view_functions|callback)$/;

/** What `x.__annotations__` reads. */
export const OWN_ANNOTATIONS: Reading = { ...FUNCTIONS, fields: true, globals: true, isOwn: true };
const DOCUMENTED: Reading = { ...METHODS, instances: true, globals: true };

function each(paths: string, reading: Reading): [string, Reading][] {
  return paths.split(" ").map((path) => [path, reading]);
}

/** The readers of the standard library, by access path. Use as a base or a metaclass counts as a call. */
export const STANDARD_READERS: ReadonlyMap<string, Reading> = new Map([
  ...each("typing.get_type_hints() inspect.get_annotations() annotationlib.get_annotations()", OWN_ANNOTATIONS),
  // `getargspec` raises an error for a function that has any annotation.
  ...each("inspect.getargspec()", FUNCTIONS),

  ...each("dataclasses.dataclass() dataclasses.make_dataclass() dataclasses.field() types.new_class()", FIELDS),
  ...each("typing.NamedTuple() typing.TypedDict()", FIELDS),
  ...each("enum.Enum() enum.IntEnum() enum.StrEnum() enum.ReprEnum() enum.Flag() enum.IntFlag()", FIELDS),
  ...each("enum.EnumMeta() enum.EnumType()", FIELDS),
  // The first function's parameter types would have to suit every registered function. Its result may be annotated.
  ...each("functools.singledispatch() functools.singledispatchmethod()", { parameters: true }),
  ...each("functools.singledispatch().register() functools.singledispatchmethod().register()", FUNCTIONS),
  ...each("builtins.help() pydoc.help() pydoc.doc() pydoc.render_doc() pydoc.writedoc()", DOCUMENTED),
  ...["DocXMLRPCServer", "DocCGIXMLRPCRequestHandler"].flatMap((server) =>
    each(`xmlrpc.server.${server}().register_function() xmlrpc.server.${server}().register_instance()`, DOCUMENTED),
  ),
]);
