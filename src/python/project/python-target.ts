// Chooses the Python version and platform that the program is read for.

import { basename, dirname, join } from "node:path";
import { remember } from "../../common/maps.js";
import { UsageError } from "./errors.js";
import { type FileTree, readOptionalText } from "./file-tree.js";
import type { PythonTarget } from "./model.js";
import { foldersInRepository, readSettingsFile } from "./settings-files.js";
import { least, minorOf } from "./versions/specifiers.js";
import { boundOfScript, PACKAGING_FILES, type VersionBounds, VERSION_FILES } from "./versions/version-files.js";

const OLDEST_MINOR = 8;
const NEWEST_MINOR = 14;
const DEFAULT_MINOR = 10;
const PLATFORM = /^(linux|darwin|win32|cygwin|msys|android|ios|emscripten|wasi|(aix|sunos|(free|open|net)bsd)\d*)$/;

export interface TargetQuery {
  readonly pythonVersion?: string;
  readonly platform?: string;
  /** The minor version of the environment's Python. */
  readonly installedMinor?: number;
  /** Formats a path for a message. */
  readonly shown: (path: string) => string;
}

/** `minor` is the version whose syntax is written, and `oldest` the oldest that must be able to run it. */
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
  const finder = new VersionFinder(files, query);
  const bounds = major ? [stated(minorOf(major, given))] : paths.map((path) => finder.boundAt(path));
  // If several projects are annotated at once, only the oldest one's syntax runs in all of them.
  const minor = Math.max(least([NEWEST_MINOR, ...bounds.map((each) => each.minor)])!, OLDEST_MINOR);
  const oldestMinor = least([minor, ...bounds.map((each) => each.oldest)])!;
  const isAssumed = minor > OLDEST_MINOR && bounds.some((each) => each.isAssumed);
  return { version: [3, minor], platform, oldestMinor, isAssumed };
}

/** Reads only the settings files that it needs, so that an error in an irrelevant one does not stop the run. */
class VersionFinder {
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
      const bounds = Object.keys(PACKAGING_FILES).map((name) => this.boundsOf(folder, name));
      const minor =
        least(bounds.map(({ required }) => (required === "computed" ? undefined : required))) ??
        least(bounds.map(({ classified }) => classified));
      if (minor !== undefined) return stated(minor);
      if (bounds.some(({ required }) => required === "computed")) return ASSUMED;
    }
    const used = Object.keys(VERSION_FILES).map((name) => this.nearestUse(folders, name));
    const minor = least([...used, this.query.installedMinor]);
    // Developing on a recent Python does not show that the project drops older ones, so `oldest` stays low.
    return minor === undefined ? ASSUMED : { minor, oldest: Math.min(minor, DEFAULT_MINOR) };
  }

  private nearestUse(folders: readonly string[], name: string): number | undefined {
    for (const folder of folders) {
      const { used } = this.boundsOf(folder, name);
      if (used !== undefined) return used;
    }
    return undefined;
  }

  private boundsOf(folder: string, name: string): VersionBounds {
    return remember(this.byFile, join(folder, name), () => this.read(folder, name, VERSION_FILES[name]!) ?? {});
  }

  private read<T>(folder: string, name: string, parse: (text: string) => T): T | undefined {
    const describe = (line: string, cause: string): string =>
      `${this.query.shown(join(folder, name))}${line}: ${cause}; mend it, or give --python-version`;
    return readSettingsFile(this.files, folder, name, parse, describe);
  }
}
