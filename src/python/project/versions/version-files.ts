// The files in which a project states its Python version, and how to read each.

import { InvalidSettings, iniOf, tomlOf, valueAt } from "../settings-files.js";
import { boundOfSetupScript } from "./setup-script.js";
import { least, oldestClassifier, oldestInRange, oldestMatch, oldestNamed } from "./specifiers.js";

/** Each field is the oldest minor version of Python 3 that one file allows. */
export interface VersionBounds {
  /** What an installer enforces. */
  readonly required?: number | "computed";
  /** From the `Programming Language :: Python` classifiers. */
  readonly classified?: number;
  /** What the project is developed, tested or deployed with. It may support older versions too. */
  readonly used?: number;
}

type VersionParser = (text: string) => VersionBounds;

/** Poetry and pixi take a range, or a table that has one. */
function dependencyAt(table: unknown, keys: string): number | undefined {
  const ranges = [valueAt(table, keys)].flat();
  return least(ranges.map((each) => oldestInRange(typeof each === "object" ? valueAt(each, "version") : each)));
}

function namedAt(table: unknown, ...keys: string[]): number | undefined {
  return least(keys.map((key) => oldestNamed(valueAt(table, key))));
}

function oldestInHatch(environments: unknown): number | undefined {
  const tables = Object.values(environments ?? {}).flatMap((each: unknown) => [each, valueAt(each, "matrix")].flat());
  // Hatch takes `39` for 3.9.
  const names = tables.flatMap((table) => valueAt(table, "python")).filter((name) => typeof name === "string");
  return oldestNamed(names.map((name) => name.replace(/^\d/, "py$&")));
}

function pyproject(text: string): VersionBounds {
  const table = tomlOf(text);
  const tool = valueAt(table, "tool");
  const legacyTox = valueAt(tool, "tox.legacy_tox_ini");
  const classifiers = [valueAt(table, "project.classifiers"), valueAt(tool, "poetry.classifiers")];
  return {
    required:
      oldestInRange(valueAt(table, "project.requires-python")) ??
      dependencyAt(tool, "poetry.dependencies.python") ??
      oldestInRange(valueAt(tool, "flit.metadata.requires-python") ?? valueAt(tool, "pdm.python_requires")),
    classified: oldestClassifier(JSON.stringify(classifiers)),
    used: least([
      namedAt(tool, "ruff.target-version", "black.target-version", "black.target_version", "mypy.python_version"),
      namedAt(tool, "pyright.pythonVersion", "ty.environment.python-version", "tox.env_list", "tox.envlist"),
      typeof legacyTox === "string" ? toolsInIni(legacyTox).used : undefined,
      oldestInHatch(valueAt(tool, "hatch.envs")),
      dependencyAt(tool, "pixi.dependencies.python"),
    ]),
  };
}

function toolsInIni(text: string): VersionBounds {
  const keys = ["tox.envlist", "tox.env_list", "tox:tox.envlist", "tox:tox.env_list", "mypy.python_version"];
  if (!/env_?list|python_version/i.test(text)) return {};
  const values = iniOf(text);
  return { used: oldestNamed(keys.map((key) => values.get(key))) };
}

function setupConfiguration(text: string): VersionBounds {
  const values = iniOf(text);
  const keys = ["options.python_requires", "metadata.python_requires", "metadata.requires_python"];
  return {
    ...toolsInIni(text),
    required: least(keys.map((key) => oldestInRange(values.get(key)))),
    classified: oldestClassifier(`${values.get("metadata.classifiers")} ${values.get("metadata.classifier")}`),
  };
}

function inToml(...keys: string[]): VersionParser {
  return (text) => ({ used: namedAt(tomlOf(text), ...keys) });
}

function byPattern(pattern: RegExp): VersionParser {
  return (text) => ({ used: oldestMatch(text, pattern) });
}

const listOfNames: VersionParser = (text) => ({ used: oldestNamed(text.replace(/#.*/g, "")) });
const condaEnvironment = byPattern(/^\s*-\s*["']?(?:[\w-]+::)?python\s*(?:[>~]?=*)\s*([23])\.(\d+)/gm);

export const PACKAGING_FILES: Readonly<Record<string, VersionParser>> = {
  "pyproject.toml": pyproject,
  "setup.cfg": setupConfiguration,
  "setup.py": (text) => ({ required: boundOfSetupScript(text), classified: oldestClassifier(text) }),
};

export const VERSION_FILES: Readonly<Record<string, VersionParser>> = {
  ...PACKAGING_FILES,
  ".python-version": listOfNames,
  ".python-versions": listOfNames,
  "runtime.txt": listOfNames,
  ".tool-versions": (text) => listOfNames(/^python\s(.*)/m.exec(text)?.[1] ?? ""),
  "mise.toml": inToml("tools.python", "tools.python.version"),
  ".mise.toml": inToml("tools.python", "tools.python.version"),
  Pipfile: inToml("requires.python_version", "requires.python_full_version"),
  "environment.yml": condaEnvironment,
  "environment.yaml": condaEnvironment,
  "pixi.toml": (text) => ({ used: dependencyAt(tomlOf(text), "dependencies.python") }),
  "tox.ini": toolsInIni,
  "tox.toml": inToml("env_list", "envlist"),
  "hatch.toml": (text) => ({ used: oldestInHatch(valueAt(tomlOf(text), "envs")) }),
  "ruff.toml": inToml("target-version"),
  ".ruff.toml": inToml("target-version"),
  "mypy.ini": toolsInIni,
  ".mypy.ini": toolsInIni,
  "pyrightconfig.json": byPattern(/"pythonVersion"\s*:\s*"([23])\.(\d+)/g),
};

/** The `requires-python` of a script's inline metadata. */
export function boundOfScript(source: string): number | undefined {
  const block = /^# \/\/\/ script[ \t]*\n((?:#.*\n)*?)# \/\/\/[ \t]*$/m.exec(source.replace(/\r\n?/g, "\n"))?.[1];
  if (block === undefined) return undefined;
  try {
    return oldestInRange(valueAt(tomlOf(block.replace(/^# ?/gm, "")), "requires-python"));
  } catch (error) {
    throw error instanceof InvalidSettings ? new InvalidSettings(`in its inline metadata, ${error.message}`) : error;
  }
}
