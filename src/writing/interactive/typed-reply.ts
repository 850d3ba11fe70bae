// Parses and validates a type that the user has typed in reply to a question.
// Invariant: the text never reaches the source. It becomes a type, which is spelled as an inferred one would be.

import { nearestNames } from "../../common/suggestions.js";
import type { Answer } from "../../inference/answers/model.js";
import type { NameSymbol, Scope } from "../../python/binding/model.js";
import { subscriptArguments } from "../../python/declarations/annotations.js";
import { Declarations } from "../../python/declarations/declarations.js";
import { fullNameOfSymbol } from "../../python/declarations/resolver.js";
import type { Project } from "../../python/project/model.js";
import { isEllipsis, isNone } from "../../python/syntax/constants.js";
import { lastName } from "../../python/syntax/names.js";
import { parseExpression } from "../../python/syntax/parse.js";
import type * as ast from "../../python/syntax/tree.js";
import { NEVER, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { isInSignature } from "../spelling/annotations.js";

/** A class of these modules may be typed without its module: `Path` for `pathlib.Path`. */
const FAMILIAR_MODULES = "typing collections pathlib datetime decimal fractions types io uuid".split(" ");
/** These forms are lost when an annotation becomes a `Type`, so they could not be written back. */
const NOT_KEPT =
  /^(typing\.(Annotated|ClassVar|Final|(Not)?Required|ReadOnly|Type(Guard|Is|Alias)|Unpack|Concatenate|Generic|Protocol)|dataclasses\.InitVar)$/;
const MAX_LENGTH = 500;

class Refusal extends Error {}

function dottedName(node: ast.Expression): string | undefined {
  if (node.kind !== "Attribute") return node.kind === "Name" ? node.id : undefined;
  const owner = dottedName(node.value);
  return owner && `${owner}.${node.name.text}`;
}

class ReplyParser {
  /** The symbols that the text names but the scope does not bind, by their unqualified names. */
  private readonly elsewhere = new Map<string, NameSymbol>();

  constructor(
    private readonly declarations: Declarations,
    private readonly scope: Scope,
  ) {}

  read(text: string): Type {
    const expression = text.length <= MAX_LENGTH ? parseExpression(text) : undefined;
    if (!expression) throw new Refusal(`\`${text.slice(0, MAX_LENGTH)}\` does not parse as an annotation`);
    if (expression.kind === "Constant" && expression.value.type === "str") return this.read(expression.value.value);
    this.check(expression, text);
    return this.typeOf(expression);
  }

  private typeOf(node: ast.Expression): Type {
    return this.declarations.annotations.ofProse(node, this.scope, (name) => this.elsewhere.get(name));
  }

  /** Refuses what is not a valid type. `Annotations` would silently read it as `Any`, which would hide a typo. */
  private check(node: ast.Expression, text: string): void {
    const shown = `\`${text.slice(node.start, node.end)}\``;
    if (isNone(node)) return;
    if (node.kind === "Constant" && node.value.type === "str") return void this.read(node.value.value);
    if (node.kind === "BinOp" && node.operator === "|")
      return [node.left, node.right].forEach((each) => this.check(each, text));
    const head = node.kind === "Subscript" ? node.value : node;
    if (dottedName(head) === undefined) throw new Refusal(`${shown} is not a type`);
    const name = fullNameOfSymbol(this.resolve(head));
    if (NOT_KEPT.test(name))
      throw new Refusal(`\`${lastName(head)}\` cannot be written from here; give the type alone`);
    if (node.kind === "Subscript") this.checkArguments(node, name, text);
    else if (/^typing\.(Optional|Union|Literal)$/.test(name)) throw new Refusal(`${shown} needs arguments in brackets`);
    else if (name !== "typing.Any" && this.typeOf(node) === UNKNOWN) throw new Refusal(`${shown} is not a type`);
  }

  private checkArguments(node: ast.Subscript, name: string, text: string): void {
    const args = subscriptArguments(node);
    const [first, second] = args;
    const takes = (wanted: string): Refusal => new Refusal(`\`${lastName(node.value)}\` takes ${wanted}`);
    let types = args;
    if (name === "typing.Literal") {
      for (const each of args) if (each.kind === "Attribute") this.check(each.value, text);
      const isLiteral = (type: Type): boolean =>
        type.kind === "none" || ("literal" in type && type.literal !== undefined);
      if (args.every((index) => isLiteral(this.typeOf({ ...node, index })))) return;
      throw takes("strings, whole numbers and members of enums");
    } else if (name === "typing.Callable") {
      if (args.length !== 2 || !(first!.kind === "List" || isEllipsis(first)))
        throw takes("a list of parameters, or `...`, and a result");
      types = [...(first!.kind === "List" ? first!.items : []), second!];
    } else if (name === "builtins.tuple" || name === "typing.Tuple") {
      if (args.length === 2 && isEllipsis(second)) types = [first!];
    } else if (/^(builtins\.type|typing\.(Type|Optional))$/.test(name)) {
      if (args.length !== 1) throw takes("one type argument");
    } else if (name !== "typing.Union") {
      const bare = this.typeOf(node.value);
      const parameters = bare.kind === "instance" ? bare.class.typeParameters : [];
      if (args.length > parameters.length || args.length < parameters.filter((each) => !each.default).length)
        throw takes(parameters.length === 1 ? "one type argument" : `${parameters.length || "no"} type arguments`);
    }
    for (const each of types) this.check(each, text);
  }

  private resolve(head: ast.Expression): NameSymbol {
    const written = dottedName(head)!;
    const known = this.declarations.resolver.expression(head, this.scope);
    if (known?.kind === "module") throw new Refusal(`\`${written}\` is a module here, not a type`);
    if (known) return known.symbol;
    const [found, rival] = head.kind === "Name" ? this.search(written) : this.importable(written);
    if (!found) {
      const [nearest] = nearestNames(written, this.namesAround());
      const help = nearest ? `did you mean \`${nearest}\`?` : "a class of another module is written as `module.Class`";
      throw new Refusal(`\`${written}\` cannot be found; ${help}`);
    }
    const other = rival ?? this.elsewhere.get(lastName(head)) ?? found;
    if (other !== found)
      throw new Refusal(
        `\`${lastName(head)}\` may be \`${fullNameOfSymbol(found)}\` or \`${fullNameOfSymbol(other)}\``,
      );
    this.elsewhere.set(lastName(head), found);
    return found;
  }

  private importable(dotted: string): NameSymbol[] {
    const { project, resolver } = this.declarations;
    const dot = dotted.lastIndexOf(".");
    const module = project.resolveImport(this.scope.module, dotted.slice(0, dot), 0);
    const found = module && resolver.moduleMember(module, dotted.slice(dot + 1));
    return found?.kind === "symbol" ? [found.symbol] : [];
  }

  /** The program's own classes come before the standard ones. */
  private search(name: string): NameSymbol[] {
    const own = this.classes().filter((symbol) => symbol.name === name);
    if (own.length > 0) return own;
    return FAMILIAR_MODULES.flatMap((module) => this.importable(`${module}.${name}`)).slice(0, 1);
  }

  private classes(modules = this.declarations.project.modules): NameSymbol[] {
    return modules
      .flatMap((module) => [...this.declarations.resolver.bound(module).scope.symbols.values()])
      .filter(({ declarations }) => declarations[0]?.kind === "class");
  }

  private namesAround(): string[] {
    const { project } = this.declarations;
    const standard = ["builtins", "typing"].flatMap((name) => project.moduleNamed(name) ?? []);
    return this.classes([...project.modules, ...standard])
      .map(({ name }) => name)
      .filter((name) => !name.startsWith("_"));
  }
}

export function readTypedReply(text: string, slot: Answer, project: Project): Type | { readonly complaint: string } {
  const declarations = new Declarations(project);
  try {
    const type = new ReplyParser(declarations, isInSignature(slot) ? slot.scope.parent! : slot.scope).read(text);
    if (type === NEVER && slot.kind !== "return") return { complaint: "only a result can have that type" };
    // An unknown type would leave the slot empty.
    return type === UNKNOWN ? declarations.standard("typing.Any") : type;
  } catch (error) {
    if (error instanceof Refusal) return { complaint: error.message };
    throw error;
  }
}
