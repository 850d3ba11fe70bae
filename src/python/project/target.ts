// Chooses the Python version and platform that the program is read for.

import { basename, dirname, join } from "node:path";
import { remember } from "../../common/maps.js";
import { UsageError } from "./errors.js";
import { type FileTree, readOptionalText } from "./file-tree.js";
import type { PythonTarget } from "./model.js";
import { foldersInRepository, readSettingsFile } from "./settings-files.js";
import { boundOfScript, PACKAGING_FILES, type VersionBounds, VERSION_FILES } from "./versions/sources.js";
import { least, minorOf } from "./versions/specifiers.js";

const OLDEST_MINOR = 8;
const NEWEST_MINOR = 14;
const DEFAULT_MINOR = 10;
const PLATFORM = /^(linux|darwin|win32|cygwin|msys|android|ios|emscripten|wasi|(aix|sunos|(free|open|net)bsd)\d*)$/;

export interface TargetQuery {
  readonly pythonVersion?: string;
  readonly platform?: string;
  /** The minor version of the environment's Python. */
  readonly installedMinor?: number;
  /** A path as a message shows it. */
  readonly shown: (path: string) => string;
}

/** Minor versions: the one to spell for, and the one that has to evaluate what is written. */
interface Bound {
  readonly minor: number;
  readonly oldest: number;
  readonly isAssumed?: boolean;
}

const ASSUMED: Bound = { minor: DEFAULT_MINOR, oldest: OLDEST_MINOR, isAssumed: true };

function stated(minor: number): Bound {
  return { minor, oldest: minor };
}

export function complaintAboutVersion(version: string): string | undefined {
  return /^\d+\.\d+(\.\d+)?$/.test(version) ? undefined : `"${version}" is not a Python version: give one such as 3.12`;
}

/** `paths` are the files to annotate, or folders. */
export function chooseTarget(files: FileTree, paths: readonly string[], query: TargetQuery): PythonTarget {
  const { pythonVersion, platform = "linux" } = query;
  if (!PLATFORM.test(platform)) {
    throw new UsageError(
      `unknown platform "${platform}": give a value of sys.platform, such as linux, darwin or win32`,
    );
  }
  const complaint = pythonVersion === undefined ? undefined : complaintAboutVersion(pythonVersion);
  if (complaint) throw new UsageError(complaint);
  const [major, given] = pythonVersion?.split(".") ?? [];
  const statements = new Statements(files, query);
  const bounds = major ? [stated(minorOf(major, given))] : paths.map((path) => statements.boundAt(path));
  // Where several projects are annotated at once, only the oldest spelling runs in all of them.
  const minor = Math.max(least([NEWEST_MINOR, ...bounds.map((each) => each.minor)])!, OLDEST_MINOR);
  const oldestMinor = least([minor, ...bounds.map((each) => each.oldest)])!;
  const isAssumed = minor > OLDEST_MINOR && bounds.some((each) => each.isAssumed);
  return { version: [3, minor], platform, oldestMinor, isAssumed };
}

/** Reads no more files than it needs, so that a fault in one that does not matter stops nothing. */
class Statements {
  private readonly byFile = new Map<string, VersionBounds>();
  private readonly byFolder = new Map<string, Bound>();

  constructor(
    private readonly files: FileTree,
    private readonly query: TargetQuery,
  ) {}

  boundAt(path: string): Bound {
    const isFile = this.files.kindOf(path) === "file";
    const own = isFile ? this.inlineBound(path) : undefined;
    const folder = isFile ? dirname(path) : path;
    return own === undefined ? remember(this.byFolder, folder, () => this.boundIn(folder)) : stated(own);
  }

  private inlineBound(script: string): number | undefined {
    const [folder, name] = [dirname(script), basename(script)];
    // A source file that cannot be read is skipped later, with its cause.
    const hasMetadata = readOptionalText(this.files, folder, name)?.includes("# /// script");
    return hasMetadata ? this.read(folder, name, boundOfScript) : undefined;
  }

  private boundIn(start: string): Bound {
    const folders = foldersInRepository(this.files, start);
    for (const folder of folders) {
      const statements = Object.keys(PACKAGING_FILES).map((name) => this.statementOf(folder, name));
      const minor =
        least(statements.map(({ required }) => (required === "computed" ? undefined : required))) ??
        least(statements.map(({ classified }) => classified));
      if (minor !== undefined) return stated(minor);
      if (statements.some(({ required }) => required === "computed")) return ASSUMED;
    }
    const used = Object.keys(VERSION_FILES).map((name) => this.nearestUse(folders, name));
    const minor = least([...used, this.query.installedMinor]);
    // That one machine has a recent Python is no reason to import what only that one has.
    return minor === undefined ? ASSUMED : { minor, oldest: Math.min(minor, DEFAULT_MINOR) };
  }

  private nearestUse(folders: readonly string[], name: string): number | undefined {
    for (const folder of folders) {
      const { used } = this.statementOf(folder, name);
      if (used !== undefined) return used;
    }
    return undefined;
  }

  private statementOf(folder: string, name: string): VersionBounds {
    return remember(this.byFile, join(folder, name), () => this.read(folder, name, VERSION_FILES[name]!) ?? {});
  }

  private read<T>(folder: string, name: string, reader: (text: string) => T): T | undefined {
    const describe = (line: string, cause: string): string =>
      `${this.query.shown(join(folder, name))}${line}: ${cause}; mend it, or give --python-version`;
    return readSettingsFile(this.files, folder, name, reader, describe);
  }
}
