// Recognises generated files. An annotation there would be lost or unwanted, so they are edited only when named.

import { resolve } from "node:path";
import type { Project, SourceModule } from "../../python/project/model.js";

const MARK = /@generated|\bdo not edit\b|(^#+\s*|\b(file|code|module)( is| was)? )(auto-?|automatically )?generated\b/i;
/** Django's migrations, and Alembic's. */
const MIGRATION = /^class Migration\((\w+\.)*Migration\):|^down_revision\b.*=/m;

function isGenerated({ text, tree }: SourceModule): boolean {
  const codeStart = tree.body[0]?.start ?? text.length;
  return MIGRATION.test(text) || tree.comments.some((comment) => comment.start < codeStart && MARK.test(comment.text));
}

export function generatedModules({ modules }: Project, paths: readonly string[] = [], cwd = "."): Set<SourceModule> {
  const named = new Set(paths.map((path) => resolve(cwd, path)));
  return new Set(modules.filter((module) => !named.has(module.path) && isGenerated(module)));
}
