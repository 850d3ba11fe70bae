// The dotted names of modules, and which of them an import statement means. It looks at no file.

import type * as ast from "../syntax/tree.js";
import type { SourceModule } from "./model.js";

/** `from <level dots><module> import <member>`, or the module itself where there is no member. */
export interface ImportPath {
  readonly module: string;
  readonly level: number;
  readonly member?: string;
}

export function topPackageOf(moduleName: string): string {
  return moduleName.split(".", 1)[0] ?? moduleName;
}

/** `a`, `a.b` and `a.b.c` for `a.b.c`. */
export function prefixesOf(dotted: string): string[] {
  const parts = dotted.split(".");
  return parts.map((_, index) => parts.slice(0, index + 1).join("."));
}

/** Undefined where the dots lead out of the importer's top package. */
export function absoluteNameOf(importer: SourceModule, name: string, level: number): string | undefined {
  if (level === 0) return name;
  const packageParts = importer.importName.split(".").slice(0, importer.isPackage ? undefined : -1);
  const base = packageParts.slice(0, Math.max(packageParts.length - level + 1, 0));
  return base.length > 0 ? [...base, ...(name === "" ? [] : [name])].join(".") : undefined;
}

export function writtenName({ module, level, member }: ImportPath): string {
  return ".".repeat(level) + [module, member].filter(Boolean).join(".");
}

/** The module that has to exist for one name of the statement to be imported. */
export function requiredBy(statement: ast.Import | ast.ImportFrom, { name }: ast.ImportAlias): ImportPath {
  return statement.kind === "Import"
    ? { module: name, level: 0 }
    : { module: statement.module, level: statement.level };
}

/** What one name of the statement is bound to. `import a.b` binds `a`, but `import a.b as c` binds `a.b`. */
export function boundBy(statement: ast.Import | ast.ImportFrom, { name, asName }: ast.ImportAlias): ImportPath {
  if (statement.kind === "Import") return { module: asName ? name : topPackageOf(name), level: 0 };
  return { module: statement.module, level: statement.level, member: name };
}

/** Every module that the statement may load: each package on the way, and each name that could be a submodule. */
export function modulesNamedBy(statement: ast.Import | ast.ImportFrom): ImportPath[] {
  const [from, level] = statement.kind === "ImportFrom" ? [[statement.module], statement.level] : [[], 0];
  const along = statement.names.flatMap(({ name }) => prefixesOf([...from, name].filter(Boolean).join(".")));
  return [...new Set([...from, ...along])].map((module) => ({ module, level }));
}
