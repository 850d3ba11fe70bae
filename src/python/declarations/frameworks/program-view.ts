// The questions that a `Framework` may ask about the program.

import { remember } from "../../../common/maps.js";
import type { Scope } from "../../binding/model.js";
import { ownerOf } from "../../binding/scopes.js";
import type { SourceModule } from "../../project/model.js";
import { keywordArgument } from "../../syntax/argument-binding.js";
import { booleanOf, isNone } from "../../syntax/constants.js";
import { mentionsIn } from "../../syntax/mentions.js";
import { lastName } from "../../syntax/names.js";
import type * as ast from "../../syntax/tree.js";
import { NONE, union, UNKNOWN } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { Declarations } from "../declarations.js";
import type { DeclaredFunction } from "../functions.js";

export interface ScopedCall {
  readonly call: ast.Call;
  /** The scope of the call's module. */
  readonly scope: Scope;
}

export interface Decorator {
  /** The dotted name by which it is imported. For `@app.route` on an object of the program, `.route`. */
  readonly name: string;
  readonly args: readonly ast.Argument[];
  readonly scope: Scope;
}

/** Whether the argument is given, and is not plainly false. */
export function isOn(args: readonly ast.Argument[], name: string): boolean {
  const value = keywordArgument(args, name);
  return value !== undefined && !isNone(value) && booleanOf(value) !== false;
}

/** Adds `None` if optional. Unknown stays Unknown, or `None` would look like the only known member. */
export function orNone(type: Type, isOptional: boolean): Type {
  return isOptional && type !== UNKNOWN ? union([type, NONE]) : type;
}

function packagesOf(module: SourceModule): string[] {
  const names = (module.role === "library" ? [] : mentionsIn(module).imports).flatMap((node) =>
    node.kind === "Import" ? node.names.map(({ name }) => name) : node.level === 0 ? node.module : [],
  );
  return names.map((name) => name.split(".")[0]!);
}

function storedNames({ declarations }: ProgramView): ReadonlySet<string> {
  return new Set(declarations.project.modules.flatMap((module) => [...mentionsIn(module).setFromOutside]));
}

export class ProgramView {
  private readonly packages = new Map<SourceModule | undefined, ReadonlySet<string>>();
  private readonly calls = new Map<string, ScopedCall[]>();
  private readonly cache = new Map<unknown, unknown>();

  constructor(readonly declarations: Declarations) {}

  /** Whether `module` imports the package. Without a module, whether any module of the program does. */
  imports(name: string, module?: SourceModule): boolean {
    const modules = (): readonly SourceModule[] => (module ? [module] : this.declarations.project.modules);
    return remember(this.packages, module, () => new Set(modules().flatMap(packagesOf))).has(name);
  }

  /** Whether some code sets this attribute on anything but `self`. */
  isStored(name: string): boolean {
    return this.once(storedNames).has(name);
  }

  /** The program's calls whose callee has this last name. */
  callsOf(name: string): readonly ScopedCall[] {
    const { project, resolver } = this.declarations;
    return remember(this.calls, name, () =>
      project.modules.flatMap((module) =>
        (mentionsIn(module).calls.get(name) ?? []).map((call) => ({ call, scope: resolver.bound(module).scope })),
      ),
    );
  }

  /** Builds a table of the whole program once. */
  once<T>(build: (view: ProgramView) => T): T {
    return remember(this.cache, build, () => build(this)) as T;
  }

  importedName(expression: ast.Expression, scope: Scope): string | undefined {
    return this.declarations.resolver.imports.importedName(expression, scope);
  }

  decoratorsOf({ node, scope: body }: Pick<DeclaredFunction, "scope"> & { node: ast.Node }): Decorator[] {
    const scope = ownerOf(body)!;
    return ("decorators" in node ? node.decorators : []).map((each) => {
      const [head, args] = each.kind === "Call" ? [each.callee, each.args] : [each, []];
      return { name: this.importedName(head, scope) ?? `.${lastName(head)}`, args, scope };
    });
  }

  /** An instance of a class by its dotted name, or of a built-in one. Unknown where its package is not installed. */
  type(name: string, ...args: Type[]): Type {
    return this.declarations.installed(name.includes(".") ? name : `builtins.${name}`, args) ?? UNKNOWN;
  }

  /** An instance of the class that an expression names. */
  instanceOf(expression: ast.Expression | undefined, scope: Scope): Type {
    const isName = expression?.kind === "Name" || expression?.kind === "Attribute";
    const type = isName ? this.declarations.annotations.of(expression, scope) : UNKNOWN;
    return type.kind === "instance" ? type : UNKNOWN;
  }

  /** The type of a constant, or of a list of constants. */
  typeOfLiteral(expression: ast.Expression): Type {
    if (expression.kind === "UnaryOp" && expression.operator === "-") return this.typeOfLiteral(expression.operand);
    if (expression.kind === "Constant") return this.declarations.typeOfConstant(expression.value);
    if (expression.kind !== "List" || expression.items.length === 0) return UNKNOWN;
    return this.type("list", this.typeOfAll(expression.items));
  }

  /** The union of the expressions' types, or Unknown unless each of them is a literal. */
  typeOfAll(expressions: readonly ast.Expression[]): Type {
    const types = expressions.map((each) => this.typeOfLiteral(each));
    return types.length === 0 || types.includes(UNKNOWN) ? UNKNOWN : union(types);
  }
}
