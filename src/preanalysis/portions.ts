// Cuts a program that is too large to hold in memory at once into portions, which are inferred one after another.

import { append } from "../common/maps.js";
import type { Declarations } from "../declarations/declarations.js";
import type { SourceModule } from "../project/model.js";
import type { Override, Survey } from "./survey.js";

/** Propagation takes some 30 kB for each line, so this many fit in 3 GB with room to spare. */
export const PORTION_LINES = 60_000;

function linesOf({ lines, text }: SourceModule): number {
  return lines.position(text.length).line;
}

/** Each module after those that it imports, as far as cycles allow, and the targets before their context. */
function inImportOrder({ project, resolver }: Declarations): SourceModule[] {
  const importsOf = (module: SourceModule): SourceModule[] =>
    [...resolver.bound(module).scope.symbols.values()].flatMap((symbol) => {
      const found = symbol.declarations[0]?.kind === "import" ? resolver.follow(symbol) : undefined;
      return found?.kind === "module" ? found.module : (found?.symbol.scope.module ?? []);
    });
  const unseen = new Set(project.modules);
  const ordered: SourceModule[] = [];
  const starts = project.modules.toSorted((a, b) => Number(b.role === "target") - Number(a.role === "target"));
  const path: { module?: SourceModule; waiting: SourceModule[] }[] = [{ waiting: starts.reverse() }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const module = top.waiting.pop();
    if (module && unseen.delete(module)) path.push({ module, waiting: importsOf(module).reverse() });
    else if (!module && path.pop()!.module) ordered.push(top.module!);
  }
  return ordered;
}

/** Of about equal size. Those without a target are left out, as what they show would come too late. */
export function portionsOf(declarations: Declarations, maxLines: number): ReadonlySet<SourceModule>[] {
  const { modules } = declarations.project;
  const total = modules.reduce((sum, module) => sum + linesOf(module), 0);
  if (total <= maxLines) return [new Set(modules)];
  const size = total / Math.ceil(total / maxLines);
  const portions = new Map<number, SourceModule[]>();
  let before = 0;
  for (const module of inImportOrder(declarations)) {
    append(portions, Math.floor(before / size), module);
    before += linesOf(module);
  }
  return [...portions.values()]
    .filter((each) => each.some(({ role }) => role === "target"))
    .map((each) => new Set(each));
}

/** The indexes still cover the whole program; only the lists of what is to be inferred shrink. */
export function narrowSurvey(whole: Survey, portion: ReadonlySet<SourceModule>, settled: Survey["settled"]): Survey {
  const isInside = ({ member }: Override): boolean => portion.has(member.owner.around.module);
  return {
    ...whole,
    settled,
    modules: whole.modules.filter((module) => portion.has(module)),
    classes: whole.classes.filter(({ around }) => portion.has(around.module)),
    functions: whole.functions.filter(({ scope }) => portion.has(scope.module)),
    overrides: whole.overrides.filter(isInside),
    implementations: whole.implementations.filter(isInside),
  };
}
