// Cuts a program whose facts would not fit in memory together into pieces, each of whole modules.

import { append } from "../../common/maps.js";
import type { Declarations } from "../declarations/declarations.js";
import type { SourceModule } from "../project/model.js";
import { mentionsIn } from "../syntax/mentions.js";
import type { Override, Survey } from "./survey.js";

/** In nodes of the syntax tree: about 60,000 lines, whose facts and clauses take up to 2 GB. */
const PIECE_SIZE = 300_000;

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

/** Restricts a survey to a piece. Its indexes still cover the whole program; only the lists to infer shrink. */
function restrictedTo(whole: Survey, piece: ReadonlySet<SourceModule>): Survey {
  const isInside = ({ member }: Override): boolean => piece.has(member.owner.around.module);
  return {
    ...whole,
    modules: whole.modules.filter((module) => piece.has(module)),
    classes: whole.classes.filter(({ around }) => piece.has(around.module)),
    functions: whole.functions.filter(({ scope }) => piece.has(scope.module)),
    overrides: whole.overrides.filter(isInside),
    implementations: whole.implementations.filter(isInside),
  };
}

/** The pieces are of about equal size, and come after those that they import. Most programs are one piece. */
export function piecesOf(declarations: Declarations, whole: Survey, maxSize = PIECE_SIZE): Survey[] {
  const total = whole.modules.reduce((sum, module) => sum + mentionsIn(module).size, 0);
  if (total <= maxSize) return [whole];
  const size = total / Math.ceil(total / maxSize);
  const pieces = new Map<number, SourceModule[]>();
  let before = 0;
  for (const module of inImportOrder(declarations)) {
    append(pieces, Math.floor(before / size), module);
    before += mentionsIn(module).size;
  }
  return [...pieces.values()].map((modules) => restrictedTo(whole, new Set(modules)));
}
