// Flask: what routes, error handlers and request hooks are passed. Its own annotations give the results of views.

import { keywordArgument, positionals } from "../../syntax/argument-binding.js";
import { stringOf } from "../../syntax/constants.js";
import type { Type } from "../../types/model.js";
import type { Framework } from "./model.js";
import { type Decorator, orNone, type ProgramView } from "./program-view.js";
import { routeVariables } from "./routes.js";

const CONVERTERS = { string: "str", path: "str", any: "str", int: "int", float: "float", uuid: "uuid.UUID" };

function firstArgumentUnder(view: ProgramView, { name, args, scope }: Decorator): Type | undefined {
  if (/\.after_(app_|this_)?request$/.test(name)) return view.type("flask.Response");
  if (/\.teardown_(app_request|request|appcontext)$/.test(name)) return orNone(view.type("BaseException"), true);
  const [handled] = /\.(app_)?errorhandler$/.test(name) ? positionals(args) : [];
  if (!handled) return undefined;
  return handled.kind === "Constant" ? view.type("werkzeug.exceptions.HTTPException") : view.instanceOf(handled, scope);
}

function defaultsOf(view: ProgramView, { args }: Decorator): [string, Type][] {
  const defaults = keywordArgument(args, "defaults");
  const entries = defaults?.kind === "Dict" ? defaults.entries : [];
  return entries.map(({ key, value }) => [stringOf(key) ?? "", view.typeOfLiteral(value)]);
}

export const flask: Framework = {
  package: "flask",
  exits: /^(flask(_restful|_restx|_smorest)?|werkzeug\.exceptions)\.abort$/,
  customary(view, { name: method, scope }, name) {
    if (name === "app" && (method === "init_app" || view.imports("flask", scope.module)))
      return view.type("flask.Flask");
    return name === "blueprint" ? view.type("flask.Blueprint") : undefined;
  },
  *passes(view, definition) {
    const first = definition.node.parameters[0]?.name.text;
    for (const decorator of view.decoratorsOf(definition)) {
      const [rule] = /\.(route|get|post|put|patch|delete)$/.test(decorator.name) ? positionals(decorator.args) : [];
      const text = stringOf(rule);
      if (text) yield* [...routeVariables(view, text, CONVERTERS), ...defaultsOf(view, decorator)];
      else if (first && !definition.hasReceiver) yield [first, firstArgumentUnder(view, decorator)];
    }
  },
};
