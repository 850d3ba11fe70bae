// Writes inferred types in a stub, and names their type variables.
// Invariant: a type variable's name depends only on its bound and its signature, so edits elsewhere do not rename it.

import type { Scope } from "../../python/binding/model.js";
import { asAncestor, mapParts } from "../../python/types/algebra.js";
import { NEVER, UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo, Type, TypeVariable } from "../../python/types/model.js";
import { allowsSelf, erased } from "../spelling/annotations.js";
import type { Reference } from "../spelling/naming.js";
import { DICT_VIEW, type Namer, spell } from "../spelling/spelling.js";
import { incomplete, standardName } from "./expressions.js";
import type { StubEnv } from "./model.js";

/** A stub is never run, so it may use this version's syntax whatever the target. */
const SYNTAX_MINOR = 10;

function reference(text: string | undefined): Reference | undefined {
  return text === undefined ? undefined : { text, isBound: true, via: "", needs: [] };
}

function namerAt({ program, names, members }: StubEnv): Namer {
  return {
    module: names.module,
    version: [3, Math.max(SYNTAX_MINOR, program.imports.project.target.version[1])],
    refer: (moduleName, name) => reference(names.refer(moduleName, name, members)),
    referDirectly: ({ scope, name }) => reference(scope.kind === "module" ? names.own(name, members) : name),
  };
}

function hasName({ names }: StubEnv, { moduleName, qualifiedName, fullName }: ClassInfo): boolean {
  if (qualifiedName.includes("<locals>")) return false;
  return DICT_VIEW.test(fullName) || names.canRefer(moduleName, qualifiedName.split(".")[0]!);
}

/** Replaces each class that the stub cannot name by its nearest base that it can, so the rest of the type survives. */
function writable(env: StubEnv, type: Type, isBound: (variable: TypeVariable) => boolean): Type {
  const inner = (part: Type): Type => writable(env, part, isBound);
  if (type.kind === "function" || type.kind === "module" || type.kind === "cell") return UNKNOWN;
  if (type.kind === "typeVariable") return isBound(type) ? type : inner(erased(type));
  if (type.kind !== "instance" || hasName(env, type.class)) return mapParts(type, inner);
  const base = type.class.mro.find((each) => each.class.fullName !== "builtins.object" && hasName(env, each.class));
  return base ? inner(asAncestor(type, base.class) ?? UNKNOWN) : UNKNOWN;
}

/** `method` is the scope of the function whose signature holds the type; `stars` are those of its parameter. */
export function inferredText(env: StubEnv, type: Type = UNKNOWN, method?: Scope, stars?: "*" | "**"): string {
  const { program, scope, variables } = env;
  const ofClass = scope.kind === "class" ? program.declarations.classOf(scope).typeParameters : [];
  const isBound = (variable: TypeVariable): boolean =>
    variable.moduleName === undefined
      ? variables.has(variable)
      : method !== undefined || ofClass.some(({ name }) => name === variable.name);
  const position = {
    scope,
    offset: scope.node.start,
    unknown: (): string => incomplete(env),
    allowsSelf: (info: ClassInfo): boolean => allowsSelf(method ?? scope, info),
    inferredVariable: (variable: TypeVariable): Reference | Type => reference(variables.get(variable)) ?? UNKNOWN,
  };
  const shown = type === NEVER && !method ? UNKNOWN : writable(env, type, isBound);
  return spell(namerAt(env), shown, position, stars)?.text ?? incomplete(env);
}

function capitalisedWords(text: string): string {
  const words = text.replace(/\[.*\]/, "").match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join("");
}

/** Declares a name for each type variable of `fresh`, and returns an environment that knows them. */
export function withVariables(env: StubEnv, fresh: Iterable<TypeVariable>): StubEnv {
  const variables = new Map(env.variables);
  const { program, names } = env;
  const { scope } = program.imports.bound(names.module);
  const top: StubEnv = { ...env, scope, members: new Set(), variables: new Map() };
  for (const variable of fresh) {
    if (variables.has(variable)) continue;
    const { form, bound, constraints } = variable;
    const isBounded = bound !== undefined && bound !== UNKNOWN;
    const limits = (isBounded ? [bound] : constraints).map((each) => inferredText(top, each));
    const stem = form === "ParamSpec" ? "_P" : `_${limits.map(capitalisedWords).join("Or")}T`;
    const factory = standardName(top, `typing.${form}`);
    const rest = limits.map((each) => `, ${isBounded ? "bound=" : ""}${each}`).join("");
    const taken = new Set([...variables.values(), ...env.members]);
    const declaration = (name: string): string => `${factory}("${name}"${rest})`;
    variables.set(variable, names.helper(stem, declaration, taken));
  }
  return { ...env, variables };
}
