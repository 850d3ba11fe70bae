// Whether a member that a class lacks is sure to be missing at run time.

import { remember } from "../../common/maps.js";
import { nearestName } from "../../common/nearest-name.js";
import { wordsOf } from "../../common/words.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import type { SourceModule } from "../../python/project/model.js";
import { isStandard } from "../../python/project/typeshed.js";
import { lastName, manglingPrefix } from "../../python/syntax/names.js";
import { targetsOf } from "../../python/syntax/targets.js";
import type * as ast from "../../python/syntax/tree.js";
import type { FunctionType, InstanceType, Type } from "../../python/types/model.js";
import { asInstance, classOf, isAbstract } from "./assignability.js";
import { OMITTED_NAMES } from "./omitted-names.js";
import type { Severity } from "./operation-site.js";
import type { Propagation } from "./propagation.js";

export function memberNamesOf(propagation: Propagation, receiver: Type): string[] {
  const { project, resolver } = propagation.declarations;
  const module = receiver.kind === "module" ? project.moduleNamed(receiver.name) : undefined;
  if (module) return [...resolver.bound(module).scope.symbols.keys()];
  const self = asInstance(propagation, receiver.kind === "class" ? receiver.instance : receiver);
  return self ? classOf(self).lineage.flatMap((info) => info.ownMemberNames) : [];
}

const namesInStubs = new WeakMap<ast.Node, ReadonlySet<string>>();
const wordsInLibraries = new WeakMap<ast.Node, ReadonlySet<string>>();

function namesBoundBy(statement: ast.Statement): string[] {
  switch (statement.kind) {
    case "If":
      return [...statement.body, ...statement.orElse].flatMap(namesBoundBy);
    case "FunctionDef":
    case "ClassDef":
      return [statement.name.text];
    case "Import":
    case "ImportFrom": {
      const isForAnnotations = statement.kind === "ImportFrom" && /^(typing|collections\.abc)$/.test(statement.module);
      return statement.names.flatMap(({ name, asName }) => asName ?? (isForAnnotations ? [] : name));
    }
    default:
      return targetsOf(statement).map(lastName);
  }
}

/** Whether a library may have the name after all: in a stub's branch for another version, or anywhere in its source. */
export function mentions(module: SourceModule, name: string, node: ast.Module | ast.ClassDef = module.tree): boolean {
  if (!module.isStub) return hasWord(module, name, node);
  return (
    module.role === "library" && remember(namesInStubs, node, () => new Set(node.body.flatMap(namesBoundBy))).has(name)
  );
}

function hasWord({ role, text }: SourceModule, name: string, node: ast.Node): boolean {
  const words = (): Set<string> => new Set(wordsOf(text.slice(node.start, node.end)));
  return role === "library" && remember(wordsInLibraries, node, words).has(name);
}

let omittedByModule: ReadonlyMap<string, readonly string[]> | undefined;

/** Typeshed leaves out much that is undocumented, and works all the same. */
function isOmitted(module: SourceModule, name: string): boolean {
  if (!isStandard(module)) return false;
  omittedByModule ??= new Map(
    OMITTED_NAMES.split("\n")
      .map((line) => line.split(" "))
      .map(([owner, ...names]) => [owner!, names]),
  );
  return omittedByModule.get(module.name)?.includes(name) ?? false;
}

/** Whether the name is the mangled form of a private member, as `_Cart__items` is of `__items`. */
function isMangledIn(info: DeclaredClass, name: string): boolean {
  const prefix = manglingPrefix(info.name);
  return prefix !== "" && name.startsWith(`${prefix}__`) && info.has(name.slice(prefix.length));
}

export function severityOfMissing(
  propagation: Propagation,
  receiver: Type,
  self: InstanceType,
  name: string,
): Severity {
  const { survey, declarations } = propagation;
  const info = classOf(self);
  if (info.hasUnknownBase || (receiver.kind === "class" && receiver.instance.kind !== "instance")) return "ignore";
  if (receiver.kind === "none") return "report";
  // Read from a class, what a stub declares as a plain attribute may be its descriptor.
  if (/^__(get|set|delete)__$/.test(name)) return "avoid";
  if (receiver.kind === "module") {
    const module = declarations.project.moduleNamed(receiver.name)!;
    if (mentions(module, name) || isOmitted(module, name)) return "ignore";
    if (module.isStub && /^_[^_]/.test(name)) return "avoid";
    // It may be a submodule, or be made at import time, unless it looks misspelt or the module cannot gain names.
    return isMisspelt(propagation, receiver, name) || isClosedTo(propagation, module, name) ? "report" : "avoid";
  }
  if (info.lineage.some((each) => isMangledIn(each, name))) return "avoid";
  // A stub often leaves out what a constructor keeps of its arguments, which only subclasses use.
  const mayHave = info.inProgram ? hasWord : mentions;
  if (
    info.lineage.some(
      (each) =>
        each.node && mayHave(each.around.module, name, each.node) && (!name.startsWith("__") || each.name === "object"),
    )
  )
    return "avoid";
  if (
    receiver.kind === "class" &&
    receiver.instance.kind === "instance" &&
    survey.dynamicClasses.has(classOf(receiver.instance)) &&
    name.startsWith("__")
  )
    return "avoid";
  // Stubs leave out a library's private names, which its subclasses still use.
  const isOfLibrary = info.lineage.some(
    (each) => !each.inProgram && !/^(builtins|typing|abc|enum)$/.test(each.moduleName),
  );
  const isSpecial = /^__\w+__$/.test(name);
  if (isOfLibrary && name.startsWith("_") && !isSpecial) return "avoid";
  const isSetElsewhere =
    (survey.namesSetFromOutside.has(name) || survey.quotedNames.has(name)) && info.moduleName !== "builtins";
  const inSubclass =
    (info.inProgram || info.moduleName !== "builtins") &&
    survey.subclasses.get(info)?.some((subclass) => subclass.has(name) || subclass.hasUnknownBase);
  if (receiver.kind === "function" && !isSetElsewhere && isMeantForResult(propagation, receiver, name)) return "report";
  if (
    receiver.kind === "function" ||
    receiver.kind === "callable" ||
    receiver.kind === "typeVariable" ||
    isSetElsewhere
  )
    return "avoid";
  const gains = mayGainMembers(propagation, info, self.isSelf === true, name);
  if (inSubclass) return /Mixin/.test(info.name) ? "avoid" : "doubt";
  if (isOfLibrary && isSpecial) return gains ? "avoid" : "doubt";
  const severity = gains ? "avoid" : standsForSubclasses(info, name) ? "doubt" : "report";
  return severity !== "report" && isMisspelt(propagation, receiver, name) ? "report" : severity;
}

/** As in `digest.hexdigest.upper()`. A function may be given attributes, but hardly the methods of text or a container. */
function isMeantForResult(propagation: Propagation, { function: info, receiver }: FunctionType, name: string): boolean {
  const isPlain =
    info instanceof DeclaredFunction && info.node.kind === "FunctionDef" && info.node.decorators.length === 0;
  return (
    isPlain &&
    receiver !== undefined &&
    !name.startsWith("_") &&
    ["str", "list", "dict"].some((each) => propagation.standard(each).class.has(name))
  );
}

/** Interpreters and tools add names to these, and programs add their own levels to `logging`. */
const OPEN_MODULES = /^(sys|builtins|__main__|site|logging)$/;
const MAKES_NAMES = /\b(globals|vars|locals|exec|setattr|__dict__|modules|global|__path__)\b/;

/** Whether a module has just the names that it shows. A stub leaves out private names, its imports and many constants. */
export function isClosedTo({ survey, declarations }: Propagation, module: SourceModule, name: string): boolean {
  const { project } = declarations;
  const isElsewhere = survey.namesSetFromOutside.has(name) || survey.quotedNames.has(name) || name.startsWith("_");
  if (isElsewhere || project.moduleNamed(name) || project.moduleNamed(`${module.name}.${name}`)) return false;
  if (module.isStub) return !OPEN_MODULES.test(module.name) && name !== name.toUpperCase() && !isOmitted(module, name);
  return !MAKES_NAMES.test(module.text) && !module.isPackage;
}

/**
 * Whether an instance of a library's class may well have the member, through a subclass or an assignment from outside.
 * This never holds for the program's own classes, whose author can declare the member in the base.
 */
export function mayHaveMember({ survey, declarations }: Propagation, receiver: Type, name: string): boolean {
  if (receiver.kind !== "instance") return false;
  const info = classOf(receiver);
  if (info.moduleName === "builtins" || info.moduleName === "typing") return info.name === "object";
  if (info.inProgram) return false;
  if (survey.namesSetFromOutside.has(name)) return true;
  return [...info.around.symbols.values()].some((symbol) => {
    const other = symbol.declarations[0]?.kind === "class" ? declarations.classOfSymbol(symbol) : undefined;
    return other?.ancestor(info) !== undefined && other.has(name);
  });
}

/** Whether the name occurs only once in the program, and the receiver has a member with a similar name. */
export function isMisspelt(propagation: Propagation, receiver: Type, name: string): boolean {
  const { definers, attributeUses } = propagation.survey;
  const isLone = !definers.has(name) && attributeUses.get(name) === 1 && name.length > 2;
  return isLone && nearestName(name, memberNamesOf(propagation, receiver)) !== undefined;
}

/** A `__new__` of the program with several results may give an instance of another class. */
export function choosesItsClass(info: DeclaredClass): boolean {
  return info.lineage.some((each) => {
    const allocator = each.inProgram ? each.ownMember("__new__") : undefined;
    const definition = allocator && "function" in allocator ? allocator.function : undefined;
    return definition instanceof DeclaredFunction && definition.scope.returns.length > 1;
  });
}

/** Whether a value of this type may well be of a subclass that we cannot see. */
function standsForSubclasses(info: DeclaredClass, name: string): boolean {
  if (info.fullName === "typing.Coroutine") return false;
  if (isAbstract(info) || choosesItsClass(info) || /Exception$/.test(info.fullName)) return true;
  return !info.inProgram && !name.startsWith("__") && (info.moduleName !== "builtins" || info.name === "tuple");
}

/** Whether instances of the program's class are likely to have more than it shows. */
export function mayGainMembers({ survey }: Propagation, info: DeclaredClass, isSelf: boolean, name: string): boolean {
  if (!info.inProgram) return false;
  // The instances of a metaclass are classes, with all that their bodies define.
  if (info.derivesFrom("builtins.type")) return true;
  const isMixin =
    isSelf && (/Mixin/.test(info.name) || (survey.definers.has(name) && !info.member("__init__")!.owner.inProgram));
  // A class with nothing in it is there to be filled from outside, if anything does that.
  const isBare = info.lineage.every((each) => each.fullName === "builtins.object" || each.ownMemberNames.length === 0);
  return isMixin || (isBare && survey.setsUnknownNames) || info.lineage.some((each) => survey.dynamicClasses.has(each));
}
