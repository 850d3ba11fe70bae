// Writes a type as the text of an annotation at one position, in the syntax of the target version.

import { lookUp } from "../../python/binding/lookup.js";
import { contains, nameOfScope } from "../../python/binding/scopes.js";
import { isBareClass } from "../../python/declarations/frameworks/frameworks.js";
import { isInferredGeneric } from "../../python/declarations/inferred-parameters.js";
import type { Quote } from "../../python/project/style/settings.js";
import { isLiteral } from "../../python/types/algebra.js";
import { NEVER, NONE, union, UNKNOWN } from "../../python/types/factory.js";
import type {
  CallableType,
  ClassInfo,
  InstanceType,
  LiteralValue,
  Type,
  TypeVariable,
} from "../../python/types/model.js";
import type { AnnotationPosition } from "./existing-names.js";
import type { TypingDialect } from "./module-style.js";
import type { Addition, Naming, Reference } from "./naming.js";
import { isOrdinaryClass, isSubscriptable } from "./runtime-classes.js";

export interface Spelling {
  /** Without quotes around the whole. */
  readonly text: string;
  /** Whether Python can evaluate the text where it stands. If not, it needs quotes. */
  readonly evaluates: boolean;
  readonly needs: readonly Addition[];
}

/** What gives definitions their names: in a source file that is being annotated, or in a stub. */
export type Namer = Pick<Naming, "module" | "version" | "refer" | "referDirectly"> &
  Partial<Pick<Naming, "oldestMinor" | "dialect" | "aliasFor">>;

export interface SpellingPosition extends AnnotationPosition {
  /** What stands for an unknown type, in place of `Any`. */
  unknown?(): string;
  /** Whether `Self` stands for an instance of this class here. */
  allowsSelf(info: ClassInfo): boolean;
  /** What an inferred type variable is called here, or the type to write in its place. */
  inferredVariable(variable: TypeVariable): Reference | Type | undefined;
}

/** Python 3.8 cannot subscript these classes, and needs their aliases from `typing`. */
const TYPING_ALIASES: Readonly<Record<string, string>> = {
  "builtins.list": "List",
  "builtins.dict": "Dict",
  "builtins.set": "Set",
  "builtins.frozenset": "FrozenSet",
  "builtins.tuple": "Tuple",
  "builtins.type": "Type",
  "collections.deque": "Deque",
  "collections.defaultdict": "DefaultDict",
  "collections.OrderedDict": "OrderedDict",
  "collections.Counter": "Counter",
  "collections.ChainMap": "ChainMap",
};

/** The views of a `dict` have no public name, but their interfaces do. */
export const DICT_VIEW = /^_collections_abc\.o?dict_(keys|values|items)$/;
/** Text that needs no escape, in any encoding and inside either kind of quotes. */
const PLAIN_TEXT = /^[ !#-&(-[\]-~]*$/;

/** Thrown when some part of a type has no name, to abandon the whole annotation. */
class Unnameable extends Error {}

function targetsAtLeast(naming: Namer, minor: number): boolean {
  const [targetMajor, targetMinor] = naming.version;
  return targetMajor > 3 || targetMinor >= minor;
}

/** Whether every Python that may run the module is at least this one. */
export function runsOnAtLeast(naming: Namer, minor: number): boolean {
  return (naming.oldestMinor ?? naming.version[1]) >= minor;
}

/** The annotation in the file's style of quotes. Unless `isBare`, the whole is put in a string. */
export function written({ text }: Spelling, quote: Quote, isBare: boolean): string {
  return isBare ? text.replaceAll('"', quote) : quote + text.replaceAll('"', quote === '"' ? "'" : '"') + quote;
}

class Speller {
  evaluates = true;
  readonly needs: Addition[] = [];
  /** Whether the name being written is an operand or argument, rather than the whole annotation. */
  private isCompound = false;
  private readonly dialect: TypingDialect;

  constructor(
    private readonly naming: Namer,
    private readonly position: SpellingPosition,
  ) {
    this.dialect = naming.dialect ?? {
      unionOperator: targetsAtLeast(naming, 10),
      builtInGenerics: targetsAtLeast(naming, 9),
    };
  }

  whole(type: Type, stars: "*" | "**" | undefined): string {
    if (type === NEVER) return this.special("NoReturn");
    if (type.kind === "typeVariable" && type.form === "ParamSpec" && stars) {
      const name = this.parameterSpec(type);
      if (name === "...") throw new Unnameable();
      return `${name}.${stars === "*" ? "args" : "kwargs"}`;
    }
    return this.type(type);
  }

  private alias(type: Type): string | undefined {
    const alias = this.naming.aliasFor?.(type);
    const reference = alias && this.refer(alias.moduleName, alias.name);
    if (!reference) return undefined;
    if (this.isCompound && !alias.isOperand) this.evaluates = false;
    return this.use(reference);
  }

  private type(type: Type): string {
    return this.alias(type) ?? this.structure(type);
  }

  private structure(type: Type): string {
    switch (type.kind) {
      case "unknown":
        return this.position.unknown?.() ?? this.special("Any");
      case "never":
        return this.special("Any");
      case "none":
        return "None";
      case "instance":
        return this.instance(type);
      case "tuple":
        return this.subscript(this.generic("builtins", "tuple"), () => this.list(type.items) || "()");
      case "class":
        return this.subscript(this.generic("builtins", "type"), () => this.type(type.instance));
      case "callable":
        return this.callable(type);
      case "typeVariable":
        return this.variable(type);
      case "union":
        return this.union(type.members);
      case "function":
      case "module":
      case "cell":
        throw new Unnameable();
    }
  }

  private list(types: readonly Type[]): string {
    return types.map((each) => this.type(each)).join(", ");
  }

  private use(reference: Reference | undefined): string {
    if (!reference) throw new Unnameable();
    this.needs.push(...reference.needs);
    // Inside a class, Python would mangle a name with two leading underscores.
    if (!reference.isBound || /(^|\.)__/.test(reference.text)) this.evaluates = false;
    return reference.text;
  }

  private refer(moduleName: string, name: string): Reference | undefined {
    return this.naming.refer(moduleName, name, this.position);
  }

  private special(name: string): string {
    return this.use(this.refer("typing", name));
  }

  private generic(moduleName: string, name: string): Reference | undefined {
    const alias = this.dialect.builtInGenerics ? undefined : TYPING_ALIASES[`${moduleName}.${name}`];
    return alias ? this.refer("typing", alias) : this.refer(moduleName, name);
  }

  private subscript(head: Reference | undefined, inside: () => string, info?: ClassInfo): string {
    const name = this.use(head);
    // A new `Generic` base is relied on only in this file, since another file may end up not being rewritten.
    const gainsBase = info && isInferredGeneric(info) && info.moduleName === this.naming.module.name;
    if (head && !gainsBase && !isSubscriptable(head.via, info, runsOnAtLeast(this.naming, 9))) this.evaluates = false;
    this.isCompound = true;
    return `${name}[${inside()}]`;
  }

  private classReference(info: ClassInfo): Reference | undefined {
    const path = info.qualifiedName.split(".");
    const isOwn = info.moduleName === this.naming.module.name;
    // The shortest path wins: a nested class goes by its own name inside the body that defines it.
    for (let first = path.length - 1; isOwn && first > 0 && path[first] !== "<locals>"; first--) {
      const symbol = lookUp(this.position.scope, path[first] ?? "");
      const declaration = symbol?.declarations[0];
      if (!symbol || !declaration || symbol.scope.kind === "module") continue;
      // A class made by a call has no node, so the name of the scope around it has to do.
      const isMeant = info.node
        ? declaration.kind === "class" && contains(declaration.node, info.node.start)
        : declaration.kind === "variable" && path.includes(nameOfScope(symbol.scope));
      const reference = isMeant ? this.naming.referDirectly(symbol, this.position) : undefined;
      if (reference) return withMembers(reference, path.slice(first + 1));
    }
    if (path.includes("<locals>")) return undefined;
    const outermost = this.refer(info.moduleName, path[0] ?? "");
    return outermost && withMembers(outermost, path.slice(1));
  }

  private className(info: ClassInfo): string {
    const reference = this.classReference(info);
    if (this.isCompound && reference && !isOrdinaryClass(info, reference.via)) this.evaluates = false;
    return this.use(reference);
  }

  private instance(type: InstanceType): string {
    const info = type.class;
    if (type.isSelf && this.position.allowsSelf(info)) {
      return this.use(this.refer(runsOnAtLeast(this.naming, 11) ? "typing" : "typing_extensions", "Self"));
    }
    if (isWritableLiteral(type)) return this.literals([type]);
    const view = DICT_VIEW.test(info.fullName) && info.mro.find((base) => base.class.name.endsWith("View"));
    if (view) {
      const args = view.class.name === "KeysView" ? type.args.slice(0, 1) : type.args.slice(-view.args.length);
      return this.subscript(this.refer("typing", view.class.name), () => this.list(args));
    }
    const args = writtenArguments(type);
    if (args.length === 0) return this.className(info);
    const head = TYPING_ALIASES[info.fullName] ? this.generic(info.moduleName, info.name) : this.classReference(info);
    const inside = (): string =>
      args.map((arg, index) => this.argument(arg, info.typeParameters[index])).join(", ") +
      (info.fullName === "builtins.tuple" ? ", ..." : "");
    return this.subscript(head, inside, info);
  }

  private argument(type: Type, parameter: TypeVariable | undefined): string {
    if (parameter?.form !== "ParamSpec") return this.type(type);
    if (type.kind === "typeVariable") return this.parameterSpec(type);
    return type.kind === "callable" ? this.parameters(type) : "...";
  }

  private literals(types: readonly InstanceType[]): string {
    const value = ({ class: info, literal }: InstanceType): string => {
      if (typeof literal !== "string") return literal === true ? "True" : literal === false ? "False" : `${literal}`;
      if (info.fullName === "builtins.str") return `"${literal}"`;
      return info.fullName === "builtins.bytes" ? `b"${literal}"` : `${this.className(info)}.${literal}`;
    };
    return `${this.special("Literal")}[${types.map(value).join(", ")}]`;
  }

  private callable(type: CallableType): string {
    const head = this.refer("typing", "Callable");
    if (head?.via !== "typing" && !runsOnAtLeast(this.naming, 10)) this.evaluates = false;
    const result = (): string => (type.returns === NEVER ? this.special("NoReturn") : this.type(type.returns));
    return this.subscript(head, () => `${this.parameters(type)}, ${result()}`);
  }

  /** `Callable` can only list required positional parameters. */
  private parameters({ parameters, parameterSpec }: CallableType): string {
    if (parameterSpec) return parameters?.length ? "..." : this.parameterSpec(parameterSpec);
    const listable = parameters?.every((p) => !p.optional && (p.form === "positionalOnly" || p.form === "standard"));
    return parameters && listable ? `[${this.list(parameters.map((p) => p.type))}]` : "...";
  }

  private parameterSpec(variable: TypeVariable): string {
    const found = this.variableReference(variable);
    if (!found || "kind" in found) return "...";
    if (!runsOnAtLeast(this.naming, 10)) this.evaluates = false;
    return this.use(found);
  }

  private variable(variable: TypeVariable): string {
    if (variable.form !== "TypeVar") throw new Unnameable();
    const found = this.variableReference(variable);
    return found && "kind" in found ? this.type(found) : this.use(found);
  }

  private variableReference(variable: TypeVariable): Reference | Type | undefined {
    if (variable.moduleName === undefined) return this.position.inferredVariable(variable);
    const local = variable.moduleName === this.naming.module.name && lookUp(this.position.scope, variable.name);
    return local ? this.naming.referDirectly(local, this.position) : this.refer(variable.moduleName, variable.name);
  }

  private alternatives(members: readonly Type[]): string[] {
    const literals = members.filter(isWritableLiteral);
    const others = new Set(members.filter((member) => !isWritableLiteral(member)).map((member) => this.type(member)));
    return literals.length > 0 ? [this.literals(literals), ...others] : [...others];
  }

  private union(members: readonly Type[]): string {
    this.isCompound = true;
    const isOptional = members.includes(NONE);
    const present = members.filter((member) => member !== NONE);
    const alias = isOptional && present.length > 1 ? this.alias(union(present)) : undefined;
    const parts = alias === undefined ? this.alternatives(present) : [alias];
    if (parts.length === 1 && !isOptional) return parts.join("");
    if (parts.length === 1 && !this.dialect.unionOperator) return `${this.special("Optional")}[${parts.join("")}]`;
    if (isOptional) parts.push("None");
    if (!this.dialect.unionOperator) return `${this.special("Union")}[${parts.join(", ")}]`;
    if (!runsOnAtLeast(this.naming, 10)) this.evaluates = false;
    return parts.join(" | ");
  }
}

/** A nested class may be defined on some paths only, so the result is never taken as bound. */
function withMembers(reference: Reference, members: readonly string[]): Reference {
  if (members.length === 0) return reference;
  return { ...reference, text: [reference.text, ...members].join("."), isBound: false };
}

function isWritableLiteral(type: Type): type is InstanceType & { readonly literal: LiteralValue } {
  return isLiteral(type) && (typeof type.literal !== "string" || PLAIN_TEXT.test(type.literal));
}

/** Leaves out trailing arguments that have defaults, which older versions of a class may not take. */
function writtenArguments({ class: info, args }: InstanceType): readonly Type[] {
  if (info.typeParameters.some((each) => each.form === "TypeVarTuple") || isBareClass(info)) return [];
  if (info.moduleName === "typing") return args;
  // An inferred generic class may get no `Generic` base, so `Box` is safer than `Box[Any]`.
  if (isInferredGeneric(info) && args.every((arg) => arg === UNKNOWN)) return [];
  const isImplied = (arg: Type, index: number): boolean => {
    const fallback = info.typeParameters[index]?.default;
    return fallback !== undefined && (arg === fallback || arg === UNKNOWN);
  };
  return args.slice(0, args.findLastIndex((arg, index) => !isImplied(arg, index)) + 1);
}

/** Undefined if some part of the type has no name at `position`. `stars` are those of a starred parameter. */
export function spell(naming: Namer, type: Type, position: SpellingPosition, stars?: "*" | "**"): Spelling | undefined {
  const speller = new Speller(naming, position);
  try {
    return { text: speller.whole(type, stars), evaluates: speller.evaluates, needs: speller.needs };
  } catch (error) {
    if (error instanceof Unnameable) return undefined;
    throw error;
  }
}
