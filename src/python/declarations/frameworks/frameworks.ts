// The list of frameworks, and the one place where other stages ask what the frameworks in use say.

import { remember } from "../../../common/maps.js";
import type { Scope } from "../../binding/model.js";
import type { SourceModule } from "../../project/model.js";
import type * as ast from "../../syntax/tree.js";
import { UNKNOWN } from "../../types/factory.js";
import type { ClassInfo, InstanceType, Type } from "../../types/model.js";
import type { DeclaredClass, SourceClass } from "../classes.js";
import type { Declarations } from "../declarations.js";
import type { DeclaredFunction } from "../functions.js";
import { argparse } from "./argparse.js";
import { click } from "./click.js";
import { matplotlib, numpy, pandas } from "./data-science.js";
import { django, restFramework } from "./django.js";
import { flask } from "./flask.js";
import type { SuppliedArgument, Framework } from "./model.js";
import { ProgramView } from "./program-view.js";
import { pytest } from "./pytest.js";
import { flaskSqlalchemy, sqlalchemy } from "./sqlalchemy.js";

const ALL: readonly Framework[] = [
  argparse,
  click,
  django,
  flask,
  flaskSqlalchemy,
  matplotlib,
  numpy,
  pandas,
  pytest,
  restFramework,
  sqlalchemy,
];
const BY_PACKAGE = new Map(ALL.map((each) => [each.package, each]));

/** The framework that a library's module belongs to. */
export function frameworkOf(moduleName: string): Framework | undefined {
  const dot = moduleName.indexOf(".");
  return BY_PACKAGE.get(dot < 0 ? moduleName : moduleName.slice(0, dot));
}

export function isBareClass({ inProgram, moduleName, name }: ClassInfo): boolean {
  return !inProgram && frameworkOf(moduleName)?.bareClasses?.includes(name) === true;
}

export class Frameworks {
  readonly view: ProgramView;
  private readonly used: readonly Framework[];
  private readonly classes = new Map<Framework, InstanceType[]>();

  constructor(private readonly declarations: Declarations) {
    this.view = new ProgramView(declarations);
    // Tests are run by pytest without importing it.
    this.used = ALL.filter((each) => each === pytest || this.view.imports(each.package));
  }

  private first(ask: (framework: Framework) => Type | undefined): Type | undefined {
    for (const framework of this.used) {
      const type = ask(framework);
      if (type) return type;
    }
    return undefined;
  }

  passedTo(definition: DeclaredFunction): (readonly [string, SuppliedArgument])[] {
    return this.used.flatMap((each) => [...(each.passes?.(this.view, definition) ?? [])]);
  }

  customary(definition: DeclaredFunction, name: string, used: readonly string[]): Type {
    return this.first((each) => each.customary?.(this.view, definition, name, used)) ?? UNKNOWN;
  }

  field(owner: SourceClass, call: ast.Call): Type | undefined {
    return this.first((each) => each.field?.(this.view, owner, call));
  }

  addedMember(info: DeclaredClass, name: string): Type | undefined {
    return this.first((each) => each.addedMember?.(this.view, info, name));
  }

  isExit(callee: ast.Expression, scope: Scope): boolean {
    const name = this.view.importedName(callee, scope);
    return name !== undefined && ALL.some(({ exits }) => exits?.test(name));
  }

  isNumerical(module: SourceModule): boolean {
    return this.view.imports("numpy", module) || this.view.imports("pandas", module);
  }

  /** The `usualClasses` of the frameworks that the program imports, as far as they are installed. */
  get usualClasses(): InstanceType[] {
    return this.used.flatMap((framework) =>
      remember(this.classes, framework, () =>
        (framework.usualClasses ?? []).flatMap((name) => this.declarations.installed(name) ?? []),
      ),
    );
  }
}
