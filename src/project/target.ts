// Chooses the Python version and platform that the program is read for.

import { parse as parseToml } from "smol-toml";
import { remember } from "../common/maps.js";
import { UsageError } from "./errors.js";
import { foldersUpFrom, readOptionalText, type FileTree } from "./file-tree.js";
import type { PythonTarget } from "./model.js";

const OLDEST_MINOR = 8;
const NEWEST_MINOR = 14;
const DEFAULT_MINOR = 10;
const PLATFORM = /^(linux|darwin|win32|cygwin|msys|android|ios|emscripten|wasi|(aix|sunos|(free|open|net)bsd)\d*)$/;

export function complaintAboutVersion(version: string): string | undefined {
  return /^\d+\.\d+(\.\d+)?$/.test(version) ? undefined : `"${version}" is not a Python version: give one such as 3.12`;
}

export function chooseTarget(
  files: FileTree,
  folders: readonly string[],
  { pythonVersion, platform = "linux" }: { readonly pythonVersion?: string; readonly platform?: string },
): PythonTarget {
  if (!PLATFORM.test(platform)) {
    throw new UsageError(
      `unknown platform "${platform}": give a value of sys.platform, such as linux, darwin or win32`,
    );
  }
  const complaint = pythonVersion === undefined ? undefined : complaintAboutVersion(pythonVersion);
  if (complaint) throw new UsageError(complaint);
  const bounds = new Map<string, number | undefined>();
  // Where several projects are annotated at once, only the oldest spelling runs in all of them.
  const oldest = (): number =>
    folders.reduce(
      (least, folder) => Math.min(least, requiredMinor(files, folder, bounds) ?? DEFAULT_MINOR),
      NEWEST_MINOR,
    );
  return { version: [3, pythonVersion === undefined ? oldest() : nearestMinor(pythonVersion)], platform };
}

function nearestMinor(version: string): number {
  const [major = 3, minor = 0] = version.split(".").map(Number);
  if (major !== 3) return major < 3 ? OLDEST_MINOR : NEWEST_MINOR;
  return Math.min(Math.max(minor, OLDEST_MINOR), NEWEST_MINOR);
}

function requiredMinor(files: FileTree, folder: string, bounds: Map<string, number | undefined>): number | undefined {
  for (const candidate of foldersUpFrom(folder)) {
    const text = readOptionalText(files, candidate, "pyproject.toml");
    if (text !== undefined) return remember(bounds, text, () => lowerBound(requirementIn(text)));
  }
  return undefined;
}

function requirementIn(pyproject: string): string {
  try {
    const settings = parseToml(pyproject);
    return (
      textAt(settings, ["project", "requires-python"]) ??
      textAt(settings, ["tool", "poetry", "dependencies", "python"]) ??
      ""
    );
  } catch {
    // The file belongs to other tools, and a fault in it need not stop this one.
    return "";
  }
}

function textAt(table: unknown, keys: readonly string[]): string | undefined {
  let value = table;
  for (const key of keys) value = typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
  return typeof value === "string" ? value : undefined;
}

/** `>3.9` admits 3.9.1, so it has the same bound as `>=3.9`. */
function lowerBound(requirement: string): number | undefined {
  const minors = requirement.split(",").flatMap((clause) => {
    const version = /^\s*(?:>=?|~=?|={2,3}|\^)?\s*(\d+(?:\.\d+)?)/.exec(clause)?.[1];
    return version === undefined ? [] : [nearestMinor(version)];
  });
  return minors.length > 0 ? Math.max(...minors) : undefined;
}
