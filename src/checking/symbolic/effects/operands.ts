// The types that an expression may have on any path, which decide whose code an operation on it runs.

import { remember } from "../../../common/maps.js";
import { lookUp } from "../../../python/binding/lookup.js";
import type { Declaration, NameSymbol, Scope } from "../../../python/binding/model.js";
import { isNone } from "../../../python/syntax/constants.js";
import type * as ast from "../../../python/syntax/tree.js";
import { membersOf, NONE, union, UNKNOWN } from "../../../python/types/factory.js";
import type { Type } from "../../../python/types/model.js";
import { descend } from "../expressions.js";
import type { TypedProgram } from "../program.js";
import { EQUALITY, ORDER, SCALARS, SEQUENCES } from "./standard.js";

export function isScalar(type: Type): boolean {
  return type.kind === "none" || (type.kind === "instance" && SCALARS.has(type.class.fullName));
}

export function isNumber(type: Type): boolean {
  return type.kind === "instance" && /^builtins\.(int|bool|float)$/.test(type.class.fullName);
}

/** Whether the node is a constant, perhaps with a sign. A constant is trusted to suit its operation. */
export function isWritten(node: ast.Expression): boolean {
  return (node.kind === "UnaryOp" ? node.operand : node).kind === "Constant";
}

export class Operands {
  private readonly known = new Map<ast.Node, readonly Type[]>();

  constructor(private readonly program: TypedProgram) {}

  typesOf(node: ast.Expression, scope: Scope): readonly Type[] {
    return remember(this.known, node, () => [...new Set(descend(() => this.compute(node, scope)).flatMap(membersOf))]);
  }

  /** The types of the items of a container, from its type arguments. */
  contentsOf(type: Type): readonly Type[] {
    // A class of the program holds what its standard bases do.
    const holders = type.kind !== "instance" ? [] : type.class.inProgram ? type.class.mro.slice(1) : [type];
    const parts = type.kind === "tuple" ? type.items : holders.flatMap(({ args }) => args);
    return parts.flatMap(membersOf).flatMap((part) => this.program.typesIn(part));
  }

  private compute(node: ast.Expression, scope: Scope): readonly Type[] {
    const { declarations } = this.program;
    const of = (...parts: readonly ast.Expression[]): Type[] => parts.flatMap((part) => this.typesOf(part, scope));
    const ifScalar = (parts: readonly Type[], result: readonly Type[]): readonly Type[] =>
      parts.every(isScalar) ? result : [UNKNOWN];
    switch (node.kind) {
      case "Constant":
        return [declarations.typeOfConstant(node.value)];
      case "FormatString":
        return [node.template ? UNKNOWN : declarations.standard("str")];
      case "Slice":
        return ifScalar(of(...[node.lower, node.upper, node.step].flatMap((part) => part ?? [])), [
          declarations.standard("slice"),
        ]);
      case "List":
      case "Tuple":
      case "Set":
        return [declarations.standard(node.kind.toLowerCase(), union(of(...node.items)))];
      case "Dict": {
        const keys = node.entries.flatMap(({ key }) => (key ? of(key) : [UNKNOWN]));
        return [declarations.standard("dict", union(keys), union(of(...node.entries.map(({ value }) => value))))];
      }
      case "Comprehension":
        return node.form === "list" || node.form === "set"
          ? [declarations.standard(node.form, union(this.elementsOf(node, scope)))]
          : [UNKNOWN];
      case "BinOp": {
        // Which scalar it is matters less than that it is one.
        const parts = of(node.left, node.right);
        const isJoined =
          node.operator === "+" &&
          parts.every((type) => type.kind === "instance" && SEQUENCES.has(type.class.fullName));
        return isJoined ? parts : ifScalar(parts, parts);
      }
      case "UnaryOp":
        return node.operator === "not" ? [declarations.standard("bool")] : ifScalar(of(node.operand), of(node.operand));
      case "Compare": {
        // Only a class's own `__eq__` and its like can give anything but a `bool`.
        const isRich = node.operators.some((operator) => !/in|is/.test(operator));
        const compared = isRich ? of(node.left, ...node.comparators) : [];
        const { runsCode } = this.program.effects.dispatch.special(compared, [...EQUALITY, ...ORDER]);
        return [runsCode ? UNKNOWN : declarations.standard("bool")];
      }
      case "BoolOp":
        return of(...node.values);
      case "IfExp":
        return of(node.body, node.orElse);
      case "NamedExpr":
        return of(node.value);
      case "Name":
        return this.ofName(node, scope);
      case "Call": {
        // These functions give the same type whatever their argument is.
        const made = /^builtins\.(len|bool|isinstance|range|int|str)$/.exec(
          declarations.resolver.fullNameOf(node.callee, scope) ?? "",
        )?.[1];
        if (made) return [declarations.standard(made === "len" ? "int" : made === "isinstance" ? "bool" : made)];
        return this.program.arrivals(node, scope);
      }
      default:
        return this.program.arrivals(node, scope);
    }
  }

  elementsOf(node: ast.Comprehension, scope: Scope): readonly Type[] {
    const inner = this.program.declarations.resolver.bodyScope(node, scope);
    return inner ? this.typesOf(node.element, inner) : [UNKNOWN];
  }

  private ofName(node: ast.Name, scope: Scope): readonly Type[] {
    const { program } = this;
    const own = lookUp(scope, node.id);
    if (own?.declarations.some((each) => this.isPassedImplicitly(each))) return [UNKNOWN];
    const narrowed = program.arrivals(node, scope);
    if (!narrowed.some(({ kind }) => kind === "unknown")) return narrowed;
    const found = program.declarations.resolver.name(node.id, scope);
    const isRebound = own?.declarations.some(({ kind }) => kind !== "import");
    if (isRebound) return this.ofSymbol(own!);
    if (found?.kind === "symbol" && found.symbol.scope.module.role !== "library") return this.ofSymbol(found.symbol);
    return [(found && program.declarations.valueOf(found)) ?? UNKNOWN];
  }

  /** Sorting, searching and the like call special methods with arguments that inference does not see. */
  private isPassedImplicitly({ kind, node, scope }: Declaration): boolean {
    if (kind !== "parameter" || node.annotation) return false;
    const { name, node: definition } = this.program.declarations.functionOf(scope);
    return /^__(?!init__)\w+__$/.test(name) && node !== definition.parameters[0];
  }

  private ofSymbol(symbol: NameSymbol): readonly Type[] {
    const { program } = this;
    const { declarations } = program;
    const declared = declarations.valueOf({ kind: "symbol", symbol });
    if (declared) return [declared];
    return symbol.declarations.flatMap(({ kind, node, scope }) => {
      if (kind !== "parameter") return program.arrivals(node, scope);
      const type = declarations.functionOf(scope).parameterAnnotation(node);
      if (node.form === "*") return [declarations.standard("tuple", type ?? UNKNOWN)];
      if (node.form === "**") return [declarations.standard("dict", declarations.standard("str"), type ?? UNKNOWN)];
      return type ? [type, ...(isNone(node.default) ? [NONE] : [])] : program.arrivals(node, scope);
    });
  }
}
