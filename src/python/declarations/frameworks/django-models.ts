// Django's models: what an instance gives for a field, and the accessors that relations add.

import { append } from "../../../common/maps.js";
import type { Scope } from "../../binding/model.js";
import { argumentsFor, keywordArgument } from "../../syntax/argument-binding.js";
import { stringOf } from "../../syntax/constants.js";
import type * as ast from "../../syntax/tree.js";
import { instance, UNKNOWN } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { DeclaredClass, SourceClass } from "../classes.js";
import { isOn, orNone, type ProgramView } from "./program-view.js";

export const MODEL = "django.db.models.base.Model";
const VALUES: readonly (readonly [RegExp, string])[] = [
  [/^(Char|Text|Slug|Email|URL|FilePath|GenericIPAddress)Field$/, "str"],
  [/^(Positive)?(Small|Big)?(Integer|Auto)Field$/, "int"],
  [/^BooleanField$/, "bool"],
  [/^FloatField$/, "float"],
  [/^DecimalField$/, "decimal.Decimal"],
  [/^DateTimeField$/, "datetime.datetime"],
  [/^DateField$/, "datetime.date"],
  [/^TimeField$/, "datetime.time"],
  [/^DurationField$/, "datetime.timedelta"],
  [/^UUIDField$/, "uuid.UUID"],
  [/^FileField$/, "django.db.models.fields.files.FieldFile"],
  [/^ImageField$/, "django.db.models.fields.files.ImageFieldFile"],
];
const RELATION = /^(ForeignKey|OneToOneField|ManyToManyField)$/;

/** The name of the field's class, where that is one of Django's own. */
function kindOf(view: ProgramView, { callee }: ast.Call, scope: Scope): string | undefined {
  return /^django\.db\.models\.(?:\w+\.)*(\w+(?:Field|Key))$/.exec(view.importedName(callee, scope) ?? "")?.[1];
}

function models({ declarations }: ProgramView): SourceClass[] {
  const scopes = declarations.project.modules.flatMap((module) => declarations.resolver.bound(module).scope.children);
  const bodies = scopes.filter(({ kind }) => kind === "class");
  return bodies.map((body) => declarations.classOf(body) as SourceClass).filter((info) => info.derivesFrom(MODEL));
}

function targetOf(view: ProgramView, owner: SourceClass, { args }: ast.Call): Type {
  const written = argumentsFor(args, ["to"])[0]?.value;
  const label = written && stringOf(written);
  if (label === undefined) return view.instanceOf(written, owner.scope);
  if (label === "self") return instance(owner);
  const [name, app] = label.split(".").reverse();
  const isInApp = ({ moduleName }: SourceClass): boolean => !app || moduleName.split(".").includes(app);
  const [only, second] = view.once(models).filter((info) => info.name === name && isInApp(info));
  return only && !second ? instance(only) : UNKNOWN;
}

function managerOf(view: ProgramView, model: Type): Type {
  return view.type("django.db.models.Manager", model);
}

export function field(view: ProgramView, owner: SourceClass, call: ast.Call): Type | undefined {
  if (!owner.derivesFrom(MODEL)) return undefined;
  const kind = kindOf(view, call, owner.scope);
  if (!kind) {
    const made = view.instanceOf(call.callee, owner.scope);
    // A field of another package may convert its value to anything.
    const isField =
      made.kind === "instance" && (made.class as DeclaredClass).derivesFrom("django.db.models.fields.Field");
    return isField ? UNKNOWN : undefined;
  }
  if (kind === "ManyToManyField") return managerOf(view, targetOf(view, owner, call));
  const value = VALUES.find(([pattern]) => pattern.test(kind))?.[1];
  const type = RELATION.test(kind) ? targetOf(view, owner, call) : value ? view.type(value) : UNKNOWN;
  return orNone(type, isOn(call.args, "null") && !value?.endsWith("File"));
}

function fieldsOf(info: SourceClass): ast.Call[] {
  return info.node.body.flatMap((each) => (each.kind === "Assign" && each.value.kind === "Call" ? each.value : []));
}

function reverseAccessors(view: ProgramView): Map<string, { target: Type; type: Type }[]> {
  const table = new Map<string, { target: Type; type: Type }[]>();
  for (const owner of view.once(models)) {
    for (const call of fieldsOf(owner)) {
      const kind = kindOf(view, call, owner.scope) ?? "";
      if (!RELATION.test(kind)) continue;
      const isSingle = kind === "OneToOneField";
      const given = keywordArgument(call.args, "related_name");
      const name = given ? stringOf(given) : `${owner.name.toLowerCase()}${isSingle ? "" : "_set"}`;
      const type = isSingle ? instance(owner) : managerOf(view, instance(owner));
      append(table, name ?? "", { target: targetOf(view, owner, call), type });
    }
  }
  return table;
}

export function addedMember(view: ProgramView, info: DeclaredClass, name: string): Type | undefined {
  if (!info.inProgram || !info.derivesFrom(MODEL)) return undefined;
  if (/^get_\w+_display$/.test(name) && info.has(name.slice("get_".length, -"_display".length)))
    return view.type("str");
  const accessors = view.once(reverseAccessors).get(name) ?? [];
  return accessors.find(({ target }) => target.kind === "instance" && info.ancestor(target.class))?.type;
}
