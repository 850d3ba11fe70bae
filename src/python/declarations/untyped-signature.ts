// The types that a function of an untyped package shows without inference, by its docstring or a plain `return`.

import { UNREACHABLE } from "../binding/flow-builder.js";
import { docstringOf } from "../syntax/docstring.js";
import { documentedTypes } from "../syntax/documented-types.js";
import type * as ast from "../syntax/tree.js";
import { instance, membersOf, selfInstance, UNKNOWN } from "../types/factory.js";
import type { Type } from "../types/model.js";
import type { DeclaredFunction } from "./functions.js";

export class UntypedSignature {
  private readonly documented: ReturnType<typeof documentedTypes> | undefined;

  constructor(private readonly definition: DeclaredFunction) {
    const text = definition.node.kind === "FunctionDef" ? docstringOf(definition.node.body) : undefined;
    this.documented = text ? documentedTypes(text) : undefined;
  }

  parameter({ name }: ast.Parameter): Type | undefined {
    return this.read(this.documented?.parameters.get(name.text));
  }

  get result(): Type | undefined {
    const { scope, isGenerator, name } = this.definition;
    if (isGenerator || name === "__new__") return undefined;
    const types = new Set(scope.returns.map(({ value }) => value && this.obviousType(value)));
    const [only] = types.size === 1 && scope.end === UNREACHABLE ? types : [];
    // A docstring that lists several results does not say which a call gets.
    const documented = this.read(this.documented?.returns);
    return only ?? (documented?.kind === "union" ? undefined : documented);
  }

  private read(expression: ast.Expression | undefined): Type | undefined {
    const { declarations, scope } = this.definition;
    const type = expression && declarations.annotations.of(expression, scope.parent!);
    const isInformative = (member: Type): boolean =>
      member !== UNKNOWN && !(member.kind === "instance" && member.class.name === "object");
    return type && membersOf(type).every(isInformative) ? type : undefined;
  }

  /** The type of a returned `self`, or of a returned call of a class. */
  private obviousType(value: ast.Expression): Type | undefined {
    const { declarations, scope, owner, node, receives } = this.definition;
    const isSelf = value.kind === "Name" && receives === "instance" && value.id === node.parameters[0]?.name.text;
    if (isSelf) return scope.symbols.get(value.id)?.declarations.length === 1 ? selfInstance(owner!) : undefined;
    const found = value.kind === "Call" ? declarations.resolver.expression(value.callee, scope) : undefined;
    const info = found?.kind === "symbol" ? declarations.classOfSymbol(found.symbol) : undefined;
    return info && !/^(type|super)$/.test(info.name) ? instance(info) : undefined;
  }
}
