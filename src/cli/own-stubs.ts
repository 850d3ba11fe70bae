// Knows the stubs that an earlier run wrote, and keeps them out of the program.

import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { GENERATED_MARK } from "../emit/stubs/module.js";
import { loadProject, type ProjectOptions } from "../project/load.js";
import type { ModuleRole, Project, SourceModule } from "../project/model.js";

export function isGeneratedStub(path: string): boolean {
  const isFile = path.endsWith(".pyi") && fs.lstatSync(path, { throwIfNoEntry: false })?.isFile() === true;
  return isFile && fs.readFileSync(path, "utf8").startsWith(GENERATED_MARK);
}

/** The folder of its top-level package, or `undefined` for a module that is in none. */
export function topFolderOf({ path, importName, isPackage }: SourceModule): string | undefined {
  const depth = importName.split(".").length - (isPackage ? 0 : 1);
  return depth > 0 ? resolve(path, "../".repeat(depth)) : undefined;
}

function sourcesIn(folder: string, isDeep: boolean): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return isDeep ? sourcesIn(path, true) : [];
    return /\.pyi?$/.test(path) && fs.existsSync(path) && !isGeneratedStub(path) ? [path] : [];
  });
}

/** A stub beside its source speaks for that module, so the types of the last run would stand in for the code. */
export function loadWithoutOwnStubs(options: ProjectOptions): Project {
  const project = loadProject(options);
  if (options.files || !project.modules.some(({ path }) => isGeneratedStub(`${path}i`))) return project;
  const modules = project.modules.filter(({ path }) => !isGeneratedStub(path));
  const folders = new Map(modules.map((each) => [topFolderOf(each) ?? resolve(each.path, ".."), !!topFolderOf(each)]));
  const sources = [...folders].flatMap(([folder, isPackage]) => sourcesIn(folder, isPackage));
  const pathsOf = (wanted: ModuleRole): string[] =>
    modules.flatMap(({ role, path }) => (role === wanted ? [path] : []));
  const again = loadProject({
    ...options,
    files: Object.fromEntries(sources.map((path) => [path, fs.readFileSync(path)])),
    paths: pathsOf("target"),
    context: pathsOf("context"),
    pythonVersion: project.target.version.join("."),
  });
  return {
    target: again.target,
    modules: again.modules,
    skipped: project.skipped,
    moduleNamed: (name) => again.moduleNamed(name),
    resolveImport: (importer, name, level) => again.resolveImport(importer, name, level),
    refinementOf: (module) => again.refinementOf(module),
  };
}
