// Finds the interpreter that a shim of pyenv, asdf or mise would start, from the files that they read themselves.

import { basename, dirname, join } from "node:path";
import { type FileTree, foldersUpFrom, readOptionalText } from "./file-tree.js";

export function isShim(path: string): boolean {
  return basename(dirname(path)) === "shims";
}

/** Returns `system` if the shim defers to the next command on `PATH`, and undefined if its choice is unknown. */
export function interpreterBehind(disk: FileTree, shim: string, cwd: string): string | undefined {
  const root = dirname(dirname(shim));
  const isPyenv = disk.kindOf(join(root, "versions")) === "folder";
  const installations = join(root, isPyenv ? "versions" : "installs/python");
  const installed = [...disk.list(installations).entries.keys()].sort((a, b) =>
    b.localeCompare(a, "en", { numeric: true }),
  );
  const choice = isPyenv ? (pyenvChoice(disk, root, cwd) ?? "system") : (toolChoice(disk, cwd) ?? "");
  const wanted = choice.replace(/#.*/g, "").split(/[\s:]+/);
  for (const version of wanted.filter(Boolean)) {
    if (version === "system") return version;
    // `3.12` stands for the latest 3.12 that is installed.
    const found = [version, ...installed.filter((name) => name.startsWith(`${version}.`))]
      .map((name) => join(installations, name, "bin", basename(shim)))
      .find((path) => disk.kindOf(path) === "file");
    if (found) return found;
  }
  return undefined;
}

function pyenvChoice(disk: FileTree, root: string, cwd: string): string | undefined {
  const local = foldersUpFrom(cwd).map((folder) => readOptionalText(disk, folder, ".python-version"));
  return [process.env.PYENV_VERSION, ...local, readOptionalText(disk, root, "version")].find(Boolean);
}

function toolChoice(disk: FileTree, cwd: string): string | undefined {
  const local = foldersUpFrom(cwd).flatMap((folder) =>
    ["mise.toml", ".mise.toml", ".tool-versions"].map(
      (name) => /^python[ \t=]+["']?([^"'\r\n]+)/m.exec(readOptionalText(disk, folder, name) ?? "")?.[1],
    ),
  );
  return [process.env.ASDF_PYTHON_VERSION, process.env.MISE_PYTHON_VERSION, ...local].find(Boolean);
}
