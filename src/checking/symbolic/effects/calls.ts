// Finds the functions that a call may run, and from those its side effects.

import type { Scope } from "../../../python/binding/model.js";
import { type DeclaredClass, SourceClass } from "../../../python/declarations/classes.js";
import { DeclaredFunction } from "../../../python/declarations/functions.js";
import { fullNameOfSymbol } from "../../../python/declarations/resolver.js";
import type * as ast from "../../../python/syntax/tree.js";
import { instance } from "../../../python/types/factory.js";
import type { Type } from "../../../python/types/model.js";
import type { TypedProgram } from "../program.js";
import { isStandard } from "./dispatch.js";
import type { Effects } from "./effects.js";
import { ANYTHING, type Effect, NO_EFFECT, MAY_RAISE, combined, UNKNOWN_CODE } from "./model.js";
import { isNumber, isScalar, isWritten } from "./operands.js";
import {
  CONCRETE,
  CONSUMERS,
  EQUALITY,
  IMMUTABLE,
  LAZY_WRAPPERS,
  NON_INSPECTING_METHODS,
  PARTIAL_FUNCTIONS,
  PARTIAL_METHODS,
  READ_ONLY_METHODS,
  LOGGING_FUNCTIONS,
  SEQUENCES,
  SHOWING,
  SPLITTERS,
  type ArgumentUse,
  argumentUseOf,
  TRUTH,
} from "./standard.js";

export class CallEffects {
  constructor(
    private readonly program: TypedProgram,
    private readonly effects: Effects,
  ) {}

  nameOf({ callee }: ast.Call, scope: Scope): string {
    return this.program.declarations.resolver.fullNameOf(callee, scope) ?? "";
  }

  /** Every function that the call may run, overrides included. Undefined where that is not known. */
  functionsOf({ callee }: ast.Call, scope: Scope): readonly DeclaredFunction[] | undefined {
    const { declarations, propagation } = this.program;
    const isReplaced = (name: string): boolean => propagation.survey.namesSetFromOutside.has(name);
    const found = declarations.resolver.expression(callee, scope);
    if (found?.kind === "symbol") {
      const { symbol } = found;
      const all = declarations.functionsOfSymbol(symbol);
      if (symbol.scope.module.role === "library") return all.length > 0 ? all : undefined;
      if (all.length > 0)
        return all.length === symbol.declarations.length && !isReplaced(symbol.name)
          ? all.filter(({ isOverload }) => !isOverload)
          : undefined;
    }
    if (callee.kind !== "Attribute") return undefined;
    const name = callee.name.text;
    const method = scope.kind === "function" ? declarations.functionOf(scope) : undefined;
    const { value } = callee;
    const start =
      value.kind === "Call" && value.args.length === 0 && this.nameOf(value, scope) === "builtins.super"
        ? method?.owner
        : undefined;
    const types = start ? [instance(start)] : this.effects.operands.typesOf(value, scope);
    const functions = new Set<DeclaredFunction>();
    for (const type of types.filter(({ kind }) => kind !== "none")) {
      const family = this.effects.dispatch.familyOf(type.kind === "class" ? type.instance : type);
      for (const info of family ?? [undefined]) {
        const member = start ? info?.memberAfter(start, name) : info?.member(name);
        if (member?.kind !== "method" || !(member.function instanceof DeclaredFunction)) return undefined;
        if (info!.inProgram && (isReplaced(name) || info!.lineage.some((each) => isSetOnInstance(each, name))))
          return undefined;
        functions.add(member.function);
      }
    }
    return functions.size > 0 ? [...functions] : undefined;
  }

  effectOf(call: ast.Call, scope: Scope): Effect {
    const { declarations } = this.program;
    const name = this.nameOf(call, scope);
    const use = name === "builtins.type" && call.args.length === 1 ? "ignores" : argumentUseOf(name);
    if (use)
      return combined([
        this.usingArguments(use, call, scope),
        this.isPartial(name, call, scope) ? MAY_RAISE : NO_EFFECT,
      ]);
    const found = declarations.resolver.expression(call.callee, scope);
    const symbol = found?.kind === "symbol" && found.symbol.declarations.length === 1 ? found.symbol : undefined;
    const made = symbol && declarations.classOfSymbol(symbol);
    if (made) return this.constructing(made);
    const functions = this.functionsOf(call, scope);
    return functions
      ? combined(functions.map((each) => this.calling(each, call, scope, found !== undefined)))
      : ANYTHING;
  }

  /** Whether a generator expression has run to its end, with nothing else between its items, once the call around it returns. */
  isConsumedAtOnce(node: ast.Comprehension, scope: Scope): boolean {
    const syntax = this.program.syntaxOf(scope);
    const argument = syntax.parentOf(node);
    const call =
      argument?.kind === "Argument" && argument.form === "positional" ? syntax.parentOf(argument) : undefined;
    if (call?.kind !== "Call" || call.args.length > 1) return false;
    const { callee } = call;
    const isJoin = callee.kind === "Attribute" && callee.name.text === "join" && callee.value.kind === "Constant";
    const name = this.nameOf(call, scope);
    if (isJoin || name === "builtins.list" || name === "builtins.tuple") return true;
    return CONSUMERS.has(name) && this.effects.dispatch.areInert(this.effects.operands.elementsOf(node, scope));
  }

  /** The effect of taking the items of `node`, once it has been evaluated. */
  iterating(node: ast.Expression, scope: Scope): Effect {
    const { dispatch, operands } = this.effects;
    if (node.kind === "Comprehension")
      return node.form !== "generator" || this.isConsumedAtOnce(node, scope) ? NO_EFFECT : UNKNOWN_CODE;
    if (node.kind === "Call" && LAZY_WRAPPERS.has(this.nameOf(node, scope)))
      return this.usingArguments("iterates", node, scope);
    const generators = node.kind === "Call" ? this.functionsOf(node, scope) : undefined;
    if (generators?.every(({ isGenerator }) => isGenerator))
      return combined(generators.map((each) => this.effects.ofFunction(each)));
    const types = operands.typesOf(node, scope);
    const methods = types.flatMap((type) => dispatch.familyOf(type) ?? []).map((info) => info.member("__iter__"));
    // Any other `__iter__` gives an iterator of which nothing is known.
    const isFollowed = methods.every(
      (member) =>
        member &&
        (!member.owner.inProgram ||
          (member.kind === "method" && member.function instanceof DeclaredFunction && member.function.isGenerator)),
    );
    return combined([dispatch.special(types, ["__iter__", "__len__"]), isFollowed ? NO_EFFECT : UNKNOWN_CODE]);
  }

  private areInert(nodes: readonly ast.Expression[], scope: Scope): boolean {
    const { dispatch, operands } = this.effects;
    return nodes.every((node) =>
      node.kind === "Comprehension" && node.form === "generator"
        ? this.isConsumedAtOnce(node, scope)
        : dispatch.areInert(operands.typesOf(node, scope)),
    );
  }

  private usingArguments(use: ArgumentUse, call: ast.Call, scope: Scope): Effect {
    const { args } = call;
    const { dispatch, operands } = this.effects;
    if (args.some(({ form, name }) => form === "*" || form === "**" || name?.text === "file")) return UNKNOWN_CODE;
    const values = args.map(({ value }) => value);
    const types = (): Type[] => values.flatMap((value) => operands.typesOf(value, scope));
    switch (use) {
      case "ignores":
        return NO_EFFECT;
      case "measures":
        return dispatch.special(types(), ["__len__"]);
      case "tests":
        return dispatch.special(types(), TRUTH);
      case "classifies":
        return values[1] ? this.classifying(values[1], scope) : NO_EFFECT;
      case "shows":
        return dispatch.deep(types(), SHOWING);
      case "iterates":
        if (
          this.nameOf(call, scope) === "builtins.reversed" &&
          dispatch.special(types(), ["__reversed__", "__getitem__"]).runsCode
        )
          return UNKNOWN_CODE;
        return combined(
          values.map((value) => (this.areInert([value], scope) ? NO_EFFECT : this.iterating(value, scope))),
        );
      case "computes":
        return this.areInert(values, scope) ? NO_EFFECT : UNKNOWN_CODE;
    }
  }

  /** The effect of `isinstance(x, classes)`: a metaclass may run code, and a protocol reads the attributes of `x`. */
  classifying(classes: ast.Expression, scope: Scope): Effect {
    if (classes.kind === "Constant") return NO_EFFECT;
    const parts =
      classes.kind === "Tuple" ? classes.items : classes.kind === "BinOp" ? [classes.left, classes.right] : undefined;
    if (parts) return combined(parts.map((part) => this.classifying(part, scope)));
    const { declarations } = this.program;
    const found = declarations.resolver.expression(classes, scope);
    const info = found?.kind === "symbol" ? declarations.classOfSymbol(found.symbol) : undefined;
    const isCustom = (each: DeclaredClass): boolean =>
      each.inProgram && (each.metaclass?.class.inProgram === true || each.ownMemberNames.includes("__subclasshook__"));
    return !info || info.hasUnknownBase || (info.isProtocol && info.inProgram) || info.lineage.some(isCustom)
      ? UNKNOWN_CODE
      : NO_EFFECT;
  }

  private isPartial(name: string, { args }: ast.Call, scope: Scope): boolean {
    if (name === "builtins.min" || name === "builtins.max")
      return args.filter(({ name }) => name?.text !== "key").length === 1;
    // These raise for a step of zero, with `strict=True`, and for a negative `maxlen`.
    if (name === "builtins.range") return args.length === 3 && !isWritten(args[2]!.value);
    if (name === "builtins.zip") return args.some(({ form }) => form === "keyword");
    if (name === "collections.deque")
      return args.some((each, index) => (index > 0 || each.name?.text === "maxlen") && !isWritten(each.value));
    if (name !== "builtins.int" && name !== "builtins.float") return PARTIAL_FUNCTIONS.test(name);
    return !args.every(({ value }) => this.effects.operands.typesOf(value, scope).every(isNumber));
  }

  constructing(info: DeclaredClass): Effect {
    const { dispatch } = this.effects;
    const isException = info.derivesFrom("builtins.BaseException");
    if (!info.inProgram) return isException && info.moduleName === "builtins" ? NO_EFFECT : ANYTHING;
    const isKnownBase = (each: DeclaredClass): boolean =>
      each.inProgram
        ? !each.ownMemberNames.includes("__new__")
        : /^(builtins\.|abc\.ABC$)/.test(each.fullName) && !CONCRETE.has(each.fullName);
    if (!dispatch.familyOf(instance(info)) || !info.lineage.every(isKnownBase)) return ANYTHING;
    const records = info.lineage.filter(({ recordKind }) => recordKind);
    if (records.length === 0)
      return info.member("__init__")?.owner.inProgram ? dispatch.method(info, "__init__") : NO_EFFECT;
    // A field's default may be a factory.
    const isPlain = records.every(
      ({ node, ownMemberNames }) =>
        !ownMemberNames.includes("__init__") &&
        node?.body.every((each) => each.kind !== "AnnAssign" || each.value?.kind !== "Call"),
    );
    if (!isPlain || info.lineage[0] !== records[0]) return ANYTHING;
    const stores = info.fields.map(({ name }) => dispatch.store([instance(info)], name, false));
    return combined([...stores, dispatch.method(info, "__post_init__")]);
  }

  private calling(callee: DeclaredFunction, call: ast.Call, scope: Scope, isNamed: boolean): Effect {
    const { module, parent } = callee.scope;
    if (module.role !== "library") {
      // The body of a generator or a coroutine runs later.
      const isDeferred = (callee.isGenerator || callee.isAsync) && this.effects.isUndecorated(callee);
      return isDeferred ? NO_EFFECT : this.effects.ofFunction(callee);
    }
    const symbol = parent!.symbols.get(callee.name);
    const fullName = symbol ? fullNameOfSymbol(symbol) : "";
    if (LOGGING_FUNCTIONS.test(fullName)) return UNKNOWN_CODE;
    if (fullName === "builtins.object.__init__") return NO_EFFECT;
    if (isNamed || call.callee.kind !== "Attribute") return ANYTHING;
    return this.standardMethod(call.callee, call.args, scope);
  }

  private standardMethod(
    { value: receiver, name: { text: name } }: ast.Attribute,
    args: readonly ast.Argument[],
    scope: Scope,
  ): Effect {
    const { dispatch, operands, confinement } = this.effects;
    const types = operands.typesOf(receiver, scope).filter(({ kind }) => kind !== "none");
    const families = types.map((type) => dispatch.familyOf(type));
    const isKnown = families.every((family) => family && CONCRETE.has(family[0]!.fullName) && family.every(isStandard));
    if (!isKnown || name.startsWith("_")) return ANYTHING;
    const classes = families.map((family) => family![0]!.fullName);
    const looksAtNone =
      NON_INSPECTING_METHODS.test(name) || (name.startsWith("pop") && classes.every((each) => SEQUENCES.has(each)));
    const values = args.map(({ value }) => value);
    const code = looksAtNone ? NO_EFFECT : this.inspecting(name, types, values, scope);
    const isReading = READ_ONLY_METHODS.test(name) || classes.every((each) => IMMUTABLE.has(each));
    // A byte has to lie between 0 and 255.
    const checksArguments = SPLITTERS.test(name) || classes.includes("builtins.bytearray");
    const isPartial = PARTIAL_METHODS.test(name) || (checksArguments && !values.every(isWritten));
    const resizing = isReading ? NO_EFFECT : confinement.resizing(receiver, scope);
    return combined([code, resizing, isPartial ? MAY_RAISE : NO_EFFECT]);
  }

  /** The code that a standard method runs when it looks at its arguments and at the items of its object. */
  private inspecting(
    name: string,
    receivers: readonly Type[],
    values: readonly ast.Expression[],
    scope: Scope,
  ): Effect {
    const { dispatch, operands } = this.effects;
    const [first] = values;
    if (first && /^(get|pop|setdefault)$/.test(name))
      return this.effects.lookingUp(receivers, operands.typesOf(first, scope));
    if (first && name.startsWith("extend")) return this.iterating(first, scope);
    // `format` and `translate` read attributes and keys of their arguments.
    if (/^(format|translate)/.test(name))
      return values.every((value) => operands.typesOf(value, scope).every(isScalar)) ? NO_EFFECT : UNKNOWN_CODE;
    const areItemsPlain = name === "sort" ? dispatch.areInert(receivers) : !dispatch.deep(receivers, EQUALITY).runsCode;
    return areItemsPlain && this.areInert(values, scope) ? NO_EFFECT : UNKNOWN_CODE;
  }
}

function isSetOnInstance(info: DeclaredClass, name: string): boolean {
  return info instanceof SourceClass && info.attributes.has(name);
}
