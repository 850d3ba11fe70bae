// Reads pydantic's models and their inherited settings. pydantic need not be installed.

import { stringOf } from "../../syntax/constants.js";
import { lastName } from "../../syntax/names.js";
import type * as ast from "../../syntax/tree.js";
import type { DeclaredClass, SourceClass } from "../classes.js";
import { calleeOf } from "../decorators.js";
import { plainStyle, type RecordStyle, type Validation } from "./model.js";
import { RecordOptions } from "./options.js";

const MODEL = /^pydantic\.(v1\.)?(main\.)?BaseModel$/;
const FIELD = /^(pydantic|sqlmodel)\.(\w+\.)*Field$/;
const BY_NAME = ["populate_by_name", "validate_by_name", "allow_population_by_field_name"];

/** The settings that bear on what a model offers. */
export const MODEL_SETTINGS = ["frozen", "allow_mutation", "extra", ...BY_NAME];

export function isModelBase(name: string): boolean {
  return MODEL.test(name);
}

/** Adds the settings of a `ConfigDict(...)` call or a dictionary. */
function addConfig(options: RecordOptions, config: ast.Expression): void {
  if (config.kind === "Call" && /^(dict|\w*ConfigDict)$/.test(lastName(config.callee)))
    options.addArguments(config.args);
  else if (config.kind === "Dict") for (const { key, value } of config.entries) options.add(stringOf(key), value);
  else options.add(undefined, config);
}

function assignmentsIn(body: readonly ast.Statement[]): (readonly [string, ast.Expression])[] {
  return body.flatMap((each) => {
    if (each.kind === "Assign") return [[lastName(each.targets[0]!), each.value] as const];
    return each.kind === "AnnAssign" && each.value ? [[lastName(each.target), each.value] as const] : [];
  });
}

/** Adds a class's own settings: from a nested `Config`, from `model_config`, and from the keywords in its header. */
export function addModelSettings(options: RecordOptions, { body, args }: ast.ClassDef): void {
  for (const each of body)
    if (each.kind === "ClassDef" && each.name.text === "Config")
      for (const [name, value] of assignmentsIn(each.body)) options.add(name, value);
  for (const [name, value] of assignmentsIn(body)) if (name === "model_config") addConfig(options, value);
  options.addArguments(args);
}

function validationOf(options: RecordOptions, isLegacy: boolean): Validation {
  const extra = options.word("extra");
  const generator = options.value("alias_generator");
  if (generator) options.unread.add(generator);
  return {
    extra: extra === "allow" || extra === "forbid" ? extra : "ignore",
    byName: BY_NAME.some((name) => options.flag(name, true)),
    generatesAliases: generator !== undefined,
    isLegacy,
  };
}

export function pydanticDataclassValidation(given: RecordOptions): Validation {
  const options = new RecordOptions();
  const config = given.value("config");
  if (config) addConfig(options, config);
  const validation = validationOf(options, false);
  for (const node of options.unread) given.unread.add(node);
  return validation;
}

function isPydanticItself({ moduleName }: DeclaredClass): boolean {
  return /^pydantic(\.|$)/.test(moduleName);
}

export function pydanticStyle(info: SourceClass): RecordStyle | undefined {
  const root = info.lineage.find(({ fullName }) => MODEL.test(fullName));
  const rootName = root?.fullName ?? info.lineage.flatMap(({ unknownBases }) => unknownBases).find(isModelBase);
  if (!rootName) return undefined;
  const options = new RecordOptions();
  const subclasses = info.lineage.slice(0, root ? info.lineage.indexOf(root) : -1);
  for (const { node } of subclasses.toReversed()) if (node) addModelSettings(options, node);
  const frozen = options.flag("frozen", false) ?? false;
  const isLegacy = rootName.includes(".v1.") || (root !== undefined && !root.ownMemberNames.includes("model_config"));
  return {
    ...plainStyle("pydantic"),
    specifiers: FIELD,
    takesAnnotated: !isPydanticItself(info),
    // The constructor of `BaseModel` takes the fields, unless a subclass overrides it.
    init: info !== root && !subclasses.some(({ ownMemberNames }) => ownMemberNames.includes("__init__")),
    frozen: frozen || options.flag("allow_mutation", true) === false,
    keywordOnly: true,
    hash: frozen ? "made" : "removed",
    validation: validationOf(options, isLegacy),
    unread: [...options.unread],
  };
}

/** A validator of the whole model may see the arguments first, and supply those that are missing. */
export function mayRewriteArguments({ lineage }: DeclaredClass): boolean {
  const isValidator = (decorator: ast.Expression): boolean =>
    /^(model|root)_validator$/.test(lastName(calleeOf(decorator)));
  return lineage.some(({ node }) =>
    node?.body.some((each) => each.kind === "FunctionDef" && each.decorators.some(isValidator)),
  );
}
