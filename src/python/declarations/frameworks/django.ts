// Django and its REST framework: what views, middleware, admin actions and signal receivers are passed.
// `django-models.ts` has the models, and `stubs/frameworks/django.pyi` the hooks and results with a fixed signature.

import { append } from "../../../common/maps.js";
import type { Scope } from "../../binding/model.js";
import { ownerOf } from "../../binding/scopes.js";
import { keywordArgument, positionals } from "../../syntax/argument-binding.js";
import { stringOf } from "../../syntax/constants.js";
import { lastName } from "../../syntax/names.js";
import { classObject, simpleCallable, union, UNKNOWN } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { DeclaredFunction } from "../functions.js";
import { addedMember, field, MODEL } from "./django-models.js";
import type { Framework } from "./model.js";
import type { ProgramView } from "./program-view.js";
import { routeVariables } from "./routes.js";

const CONVERTERS = { str: "str", slug: "str", path: "str", int: "int", uuid: "uuid.UUID" };
const HANDLERS = /^(get|post|put|patch|delete|head|options|dispatch)$/;
/** These methods run before the REST framework wraps Django's request in its own. */
const BEFORE_WRAPPING = /^(dispatch|setup|initialize_request)$/;
const OTHER_REQUESTS = ["requests", "httpx", "aiohttp", "urllib", "flask", "pytest"];
const USERS = ["django.contrib.auth.base_user.AbstractBaseUser", "django.contrib.auth.models.AnonymousUser"];
const RESPONSES = [
  "django.http.HttpResponseBase",
  "django.http.HttpResponse",
  "django.template.response.SimpleTemplateResponse",
];
const OF_MODEL_CLASS = /^(objects|_meta|_default_manager|DoesNotExist)$/;
const QUERY_SET = "django.db.models.QuerySet";

function derivesFromPackage({ owner }: DeclaredFunction, name: string): boolean {
  return owner?.lineage.some(({ moduleName }) => moduleName.startsWith(`${name}.`)) === true;
}

function requestOf(view: ProgramView, definition: DeclaredFunction): Type {
  const plain = view.type("django.http.HttpRequest");
  const wrapped = view.imports("rest_framework") ? view.type("rest_framework.request.Request") : UNKNOWN;
  if (wrapped === UNKNOWN || BEFORE_WRAPPING.test(definition.name)) return plain;
  if (derivesFromPackage(definition, "rest_framework")) return wrapped;
  return derivesFromPackage(definition, "django") ? plain : union([plain, wrapped]);
}

/** The URL rules that lead to each view, keyed by the body of its function or class. */
function routes(view: ProgramView): Map<Scope | undefined, string[]> {
  const { resolver } = view.declarations;
  const table = new Map<Scope | undefined, string[]>();
  for (const { call, scope } of view.callsOf("path")) {
    const [rule, target] = view.importedName(call.callee, scope) === "django.urls.path" ? positionals(call.args) : [];
    const maker = target?.kind === "Call" && target.callee.kind === "Attribute" ? target.callee : undefined;
    const found = target && resolver.expression(maker?.name.text === "as_view" ? maker.value : target, scope);
    const declaration = found?.kind === "symbol" ? found.symbol.declarations[0] : undefined;
    if (declaration?.kind === "function" || declaration?.kind === "class")
      append(table, resolver.bodyScope(declaration.node, declaration.scope), stringOf(rule!) ?? "");
  }
  return table;
}

function* passedToView(view: ProgramView, definition: DeclaredFunction): Generator<[string, Type]> {
  const { scope, owner, name, node } = definition;
  const rules = owner && !HANDLERS.test(name) ? undefined : view.once(routes).get(owner ? ownerOf(scope) : scope);
  for (const rule of rules ?? []) yield* routeVariables(view, rule, CONVERTERS);
  const first = node.parameters[0]?.name.text;
  if (!owner && first && view.decoratorsOf(definition).some((each) => each.name.endsWith(".api_view")))
    yield [first, view.type("rest_framework.request.Request")];
  else if (!owner && first && rules) yield [first, view.type("django.http.HttpRequest")];
  else if (derivesFromPackage(definition, "django") || derivesFromPackage(definition, "rest_framework")) {
    yield ["request", requestOf(view, definition)];
    yield ["queryset", view.type(QUERY_SET)];
  }
}

function* passedToReceiver(view: ProgramView, definition: DeclaredFunction): Generator<[string, Type]> {
  for (const { name, args, scope } of view.decoratorsOf(definition)) {
    const [signal] = name === "django.dispatch.receiver" ? positionals(args) : [];
    if (!signal || !/^(pre|post)_(save|delete)$/.test(lastName(signal))) continue;
    const sender = keywordArgument(args, "sender");
    const model = sender ? view.instanceOf(sender, scope) : view.type(MODEL);
    yield ["instance", model];
    yield ["sender", model === UNKNOWN ? model : classObject(model)];
    yield ["using", view.type("str")];
    for (const flag of ["created", "raw"]) yield [flag, view.type("bool")];
  }
}

export const django: Framework = {
  package: "django",
  usualClasses: ["django.http.HttpRequest", QUERY_SET, MODEL],
  openClasses: [
    MODEL,
    "django.db.models.query.QuerySet",
    "django.http.request.HttpRequest",
    "django.views.generic.base.View",
  ],
  field,
  addedMember,
  *passes(view, definition) {
    yield* passedToView(view, definition);
    yield* passedToReceiver(view, definition);
  },
  customary(view, definition, name, used) {
    if (/(^|_)(qs|queryset)$/.test(name)) return view.type(QUERY_SET);
    if (/^model(_class)?$/.test(name) && used.some((each) => OF_MODEL_CLASS.test(each)))
      return classObject(view.type(MODEL));
    if (name === "user" && view.type(USERS[0]!) !== UNKNOWN) return union(USERS.map((each) => view.type(each)));
    if (name === "form")
      return view.type(`django.forms.Base${used.some((each) => /^(save|instance)$/.test(each)) ? "Model" : ""}Form`);
    if (name === "get_response") return simpleCallable([view.type("django.http.HttpRequest")], UNKNOWN);
    if (OTHER_REQUESTS.some((other) => view.imports(other, definition.scope.module))) return undefined;
    const hasUsed = (type: Type): boolean => type.kind === "instance" && used.every((each) => type.class.has(each));
    if (name === "response") return RESPONSES.map((each) => view.type(each)).find(hasUsed);
    return name === "request" ? requestOf(view, definition) : undefined;
  },
};

export const restFramework: Framework = { package: "rest_framework", replacingKeyword: "many" };
