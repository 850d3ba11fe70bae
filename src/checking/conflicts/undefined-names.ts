// Names that nothing binds: those that code reads, and those that it imports from a module.

import { append, groupBy } from "../../common/maps.js";
import { nearestName } from "../../common/nearest-name.js";
import { wordsOf } from "../../common/words.js";
import type { UndefinedRead } from "../../inference/constraints/model.js";
import { isClosedTo, mentions } from "../../inference/propagation/missing-members.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { contains, outwardsFrom } from "../../python/binding/scopes.js";
import type { SourceModule } from "../../python/project/model.js";
import { isStandard } from "../../python/project/typeshed.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Conflict } from "./model.js";
import { otherPlaces } from "./repeats.js";

const FILLS_GLOBALS =
  /\b(globals\(\)|(vars|locals)\(\)\s*[.[]|exec\(|sys\.modules\[__name__\]|__builtins__|global_enum|_convert_\()/;
/** A module with more undefined names than this probably runs in a namespace that other code has filled. */
const MAX_UNDEFINED = 4;
/** `gettext.install` and IPython add these to the built-ins, and loaders add special names to a module. */
const SUPPLIED = /^(_|__\w+__|n?p?gettext|get_ipython|display)$/;
/** Built-ins of Python 2, which code for both versions reads only after a test of some kind. */
const OF_PYTHON_2 = /^(unicode|basestring|long|unichr|xrange|raw_input|file|reload|execfile|buffer|cmp|reduce|intern)$/;

function mayBeSupplied({ survey, declarations }: Propagation, { name, scope, isConditional }: UndefinedRead): boolean {
  const [{ id }, { module }] = [name, scope];
  // The binder skips the branches for other versions and platforms.
  const mayBind = (statement: ast.Statement): boolean =>
    statement.kind === "If" &&
    !contains(statement, name.start) &&
    wordsOf(module.text.slice(statement.start, statement.end)).includes(id);
  const isFallback = module.tree.body.some((each) => /^(If|Try)$/.test(each.kind) && contains(each, name.start));
  return (
    SUPPLIED.test(id) ||
    ((isConditional || isFallback) && OF_PYTHON_2.test(id)) ||
    survey.namesSetFromOutside.has(id) ||
    mentions(declarations.project.moduleNamed("builtins")!, id) ||
    module.tree.body.some(mayBind)
  );
}

function fixFor({ declarations }: Propagation, { name: { id }, scope }: UndefinedRead): string | undefined {
  const visible = [...outwardsFrom(scope)].filter((each) => each === scope || each.kind !== "class");
  const names = visible.flatMap(({ symbols }) => [...symbols.keys()]);
  const near = nearestName(id, names);
  if (declarations.project.moduleNamed(id)) return `\`import ${id}\` may be missing`;
  return near && `did you mean \`${near}\`?`;
}

function ofReads(propagation: Propagation, module: SourceModule, reads: readonly UndefinedRead[]): Conflict[] {
  const { starImports } = propagation.declarations.resolver.bound(module);
  // The cells of a notebook run in any order, beside magics that bind names.
  if (module.notebook || starImports.length > 0 || FILLS_GLOBALS.test(module.text)) return [];
  const byName = new Map<string, UndefinedRead[]>();
  for (const read of reads.toSorted((a, b) => a.name.start - b.name.start))
    if (!mayBeSupplied(propagation, read)) append(byName, read.name.id, read);
  return (byName.size > MAX_UNDEFINED ? [] : [...byName]).map(([id, [first, ...others]]) => ({
    rule: "undefined-name",
    message: `\`${id}\` is not defined`,
    hint: fixFor(propagation, first!),
    module,
    span: first!.name,
    related: otherPlaces(others.map(({ name }) => ({ module, span: name }))),
  }));
}

/** An import under a test or in a `try` may be meant for another version. */
function ofImports(propagation: Propagation, module: SourceModule): Conflict[] {
  const { project, resolver } = propagation.declarations;
  return module.tree.body.flatMap((statement) => {
    if (statement.kind !== "ImportFrom") return [];
    const source = project.resolveImport(module, statement.module, statement.level);
    // Other stubs and the compiled parts of a package leave too much out.
    if (!source || ((source.role === "library" || source.isStub) && !isStandard(source))) return [];
    const { scope, starImports } = resolver.bound(source);
    if (scope.symbols.has("__getattr__") || starImports.length > 0) return [];
    const isMissing = ({ name }: ast.ImportAlias): boolean =>
      name !== "*" &&
      !(source.isStub ? mentions(source, name) : wordsOf(source.text).includes(name)) &&
      isClosedTo(propagation, source, name);
    return statement.names.filter(isMissing).map((alias): Conflict => {
      const near = nearestName(alias.name, [...scope.symbols.keys()]);
      const message = `module \`${source.name}\` has no \`${alias.name}\` to import`;
      const hint = near && `did you mean \`${near}\`?`;
      return { rule: "undefined-name", message, hint, module, span: alias, related: [] };
    });
  });
}

export function findUndefinedNames(propagation: Propagation): Conflict[] {
  const byModule = groupBy(propagation.system.undefinedReads, (read) => read.scope.module);
  return propagation.survey.modules
    .filter(({ role }) => role === "target")
    .flatMap((module) => [
      ...ofImports(propagation, module),
      ...ofReads(propagation, module, byModule.get(module) ?? []),
    ]);
}
