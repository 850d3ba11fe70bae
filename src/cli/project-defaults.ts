// Fills in what the command line leaves open, from the project around it: first its settings, then its layout.

import type { Command } from "commander";
import { join, relative, resolve } from "node:path";
import { printable } from "../common/terminal.js";
import { defaultPaths } from "../python/project/default-paths.js";
import { UsageError } from "../python/project/errors.js";
import { DiskTree, type FileTree } from "../python/project/file-tree.js";
import { projectAround } from "../python/project/package-layout.js";
import { CACHE_FOLDER } from "./flags.js";
import { readSettings, settingsFile } from "./settings.js";

/** A command that reports what another would do takes that one's settings too, although it lacks the flags. */
const INHERITS_SETTINGS_OF: Readonly<Record<string, readonly string[]>> = {
  annotate: ["check"],
  types: ["check"],
  stubs: ["check"],
  explain: ["annotate", "check"],
  report: ["annotate", "check"],
  lsp: ["annotate", "check"],
};

function listed(paths: readonly string[]): string {
  return paths.length > 4 ? `${paths.slice(0, 3).join(", ")} and ${paths.length - 3} more` : paths.join(", ");
}

/** Given by `lsp` and `check --watch`, which work out the defaults again for each run. */
export interface WorkingFolder {
  readonly cwd: string;
  readonly files: FileTree;
}

export function applyProjectDefaults(program: Command, command: Command, workingFolder?: WorkingFolder): void {
  const { cwd, files } = workingFolder ?? { cwd: resolve(), files: new DiskTree() };
  const position = command.registeredArguments.findIndex(({ variadic }) => variadic);
  const given = (command.processedArgs[position] ?? []) as readonly string[];
  const root = projectAround(files, resolve(cwd, given[0] ?? ".")) ?? cwd;
  const settings = command.getOptionValue("settings")
    ? readSettings(files, root, program, cwd)
    : new Map<string, unknown>();
  const others = program.commands.filter((each) => INHERITS_SETTINGS_OF[command.name()]?.includes(each.name()));
  for (const option of [command, ...others].flatMap(({ options }) => options)) {
    const name = option.attributeName();
    if (option.negate || !settings.has(option.name()) || command.getOptionValueSource(name) === "cli") continue;
    command.setOptionValueWithSource(name, settings.get(option.name()), "config");
  }
  const cacheDir = (command.getOptionValue("cacheDir") as string | undefined) ?? join(root, CACHE_FOLDER);
  command.setOptionValue("cacheDir", command.getOptionValue("cache") ? cacheDir : undefined);
  if (settings.has("exclude")) command.setOptionValue("projectFolder", root);
  if (position < 0 || given.length > 0) return;

  const { exclude = [], out } = command.opts<{ exclude?: readonly string[]; out?: string }>();
  const found = defaultPaths(
    files,
    root,
    exclude,
    out && command.name() === "annotate" ? resolve(cwd, out) : undefined,
  );
  const fromHere = (paths: readonly string[]): string[] => paths.map((path) => relative(cwd, path) || ".");
  const paths = (settings.get("paths") as string[] | undefined) ?? fromHere(found.paths);
  if (paths.length === 0) {
    const other = found.context.length > 0 ? " other than tests" : "";
    throw new UsageError(`there is no Python code${other} in ${root}; name a file or folder`);
  }
  const missing = paths.find((path) => !files.kindOf(resolve(cwd, path)));
  if (missing) throw new UsageError(`${settingsFile(root, cwd)}: "paths" is wrong: no such file or folder: ${missing}`);
  const context =
    (command.getOptionValue("context") as string[] | undefined) ??
    fromHere(found.context).filter((path) => !paths.includes(path));
  command.processedArgs[position] = paths;
  command.setOptionValue("context", context);
  if (workingFolder) return;
  process.stderr.write(
    `${printable(`Reading ${listed(paths)}${context.length > 0 ? `, with ${listed(context)} as context` : ""}.`)}\n`,
  );
}
