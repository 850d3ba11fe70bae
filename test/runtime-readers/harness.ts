// Checks which slots of a program are kept from readers, by marks in its text.

import { expect } from "vitest";
import { pathOf } from "../../src/python/binding/scopes.js";
import { Declarations } from "../../src/python/declarations/declarations.js";
import { loadProject, type ProjectOptions } from "../../src/python/project/load.js";
import type { SourceModule } from "../../src/python/project/model.js";
import { findReaders } from "../../src/writing/runtime-readers/find.js";
import type { ReaderOptions } from "../../src/writing/runtime-readers/model.js";
import { readerEnvironmentOf } from "../../src/writing/runtime-readers/environment.js";
import { type Files, folderWith } from "../harness.js";

/** An environment with these files among its installed packages. */
export function environmentWith(files: Files) {
  const entries = Object.entries(files).map(([name, text]) => [`lib/python3.11/site-packages/${name}`, text]);
  return folderWith(Object.fromEntries(entries));
}

/** A function's signature or a class's fields must be left alone exactly where its first line ends in `# read`. */
export function expectRead(source: string | Files, options: Partial<ProjectOptions & ReaderOptions> = {}) {
  const all = { files: typeof source === "string" ? { "main.py": source } : source, ...options };
  const project = loadProject(all);
  const { resolver } = new Declarations(project);
  const bound = (module: SourceModule) => resolver.bound(module);
  const { parameters, results, variables } = findReaders({ project, bound }, readerEnvironmentOf(all));
  const scopes = project.modules
    .flatMap((module) => [...bound(module).scopes.values()])
    .filter(({ kind }) => kind === "function" || kind === "class");
  const found = scopes.filter((each) =>
    each.kind === "class" ? variables.has(each) : parameters.has(each) || results.has(each),
  );
  const marked = scopes.filter(({ module, node }) => /^.*# read$/m.exec(module.text.slice(node.start))?.index === 0);
  expect(found.map(pathOf)).toEqual(marked.map(pathOf));
}
