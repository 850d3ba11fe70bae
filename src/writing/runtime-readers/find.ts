// Follows every function and class of the program to whoever reads its annotations.

import type { BoundProgram } from "../../python/imports/model.js";
import { ImportResolver } from "../../python/imports/resolver.js";
import { CallRules } from "./calls.js";
import type { ReaderEnvironment } from "./environment.js";
import type { OpenCall } from "./expressions.js";
import { Externals } from "./externals.js";
import { READING_METHOD } from "./known-packages.js";
import { Marks } from "./marks.js";
import { BOX_METHODS, Members } from "./members.js";
import { BODIES, FIELDS, type Readers, SIGNATURES } from "./model.js";
import { Namespaces } from "./namespaces.js";
import type { Packages } from "./packages.js";
import { readSchemaMethods } from "./schemas.js";
import { type Flows, STANDARD_MODELS } from "./standard-library.js";
import { linkModule } from "./statements.js";
import { Store } from "./store.js";
import { findWholeModules } from "./whole-modules.js";

/** If more methods than this share a name, they are called as one group. */
const MAX_NAMESAKES = 6;

function newFlows(imports: ImportResolver, packages: Packages): Flows {
  const store = new Store(new Externals(packages, STANDARD_MODELS.keys()));
  const namespaces = new Namespaces(store, imports);
  const members = new Members(store, namespaces);
  const calls = new CallRules(store, members, (name, site) => {
    STANDARD_MODELS.get(name)?.(flows, site);
    return STANDARD_MODELS.has(name);
  });
  const flows: Flows = { store, namespaces, members, calls };
  return flows;
}

/**
 * Handles the calls whose callee has no known value, such as a method of a parameter that no caller fills. The callee
 * may be any method of that name in the program, or belong to a framework that the program imports.
 */
function closeCalls({ store, namespaces, members, calls }: Flows, open: readonly OpenCall[], packages: Packages): void {
  const usesFramework = [...namespaces.imported].some((name) => packages.knownAs(name)?.registers);
  const handsOver = ({ site }: OpenCall): boolean =>
    site.args.some(({ value }) => value?.values.some(({ kind }) => kind !== "external"));
  for (const { name, site, isDecorator } of open.filter(
    (each) => each.callees.values.length === 0 && handsOver(each),
  )) {
    if (!isDecorator && BOX_METHODS.has(name)) continue;
    const namesakes = members.named(name).members;
    const isFramework = usesFramework && (isDecorator ? name !== "" : namesakes.values.length === 0);
    const reading = isFramework || READING_METHOD.test(name) ? SIGNATURES : isDecorator ? FIELDS : undefined;
    for (const { value } of site.args) store.read(value, reading);
    if (namesakes.values.length <= MAX_NAMESAKES) calls.call(namesakes, site);
    else calls.call(store.graph.holding(members.named(name)), site);
  }
}

export function findReaders(program: BoundProgram, { files, packages }: ReaderEnvironment): Readers {
  const { modules } = program.project;
  const imports = new ImportResolver(program.project);
  const flows = newFlows(imports, packages);
  const { store, namespaces } = flows;
  const open: OpenCall[] = [];
  for (const module of modules) linkModule(flows, program.bound(module), open);
  store.graph.settle();
  closeCalls(flows, open, packages);
  readSchemaMethods(imports, packages, store);
  store.graph.settle();

  const marks = new Marks(store, namespaces);
  marks.readAll();
  for (const module of findWholeModules(modules, files, packages)) marks.markWhole(namespaces.scopeOf(module), BODIES);
  const { parameters, results, variables, names } = marks;
  return { parameters, results, variables, names };
}
