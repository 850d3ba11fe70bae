// Looks through the source of an installed package, and all that it imports, for signs that it reads annotations.

import { basename, sep } from "node:path";
import { remember } from "../../common/maps.js";
import type { Folder } from "../../python/project/environment.js";
import { UnreadableSource } from "../../python/project/errors.js";
import { readOptionalText } from "../../python/project/file-tree.js";
import { topPackageOf } from "../../python/project/import-paths.js";
import { readSource } from "../../python/project/read-source.js";
import {
  moduleIn,
  type ModuleLocation,
  search,
  type SearchFolder,
  startOfRelative,
} from "../../python/project/search.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { isAnnotationsAttribute, isAnnotationsKey } from "./annotation-syntax.js";
import type { KnownPackage } from "./known-packages.js";

/** What a package may read. With `methods` it also searches objects for functions; `dispatch` is `singledispatch`. */
export type Sign = "fields" | "signatures" | "methods" | "dispatch";

interface SourceScan {
  readonly signs: readonly Sign[];
  readonly imports: readonly ModuleLocation[];
}

/** A package that reaches more files than this is assumed to be a reader. */
const MAX_FILES = 3000;
const MAY_READ =
  /__annotat(ions|e)__|get_type_hints|get_annotations|getargspec|\.(return_)?annotations?\b|(?<![@\w.])(\w+\.)?(dataclass|define|attrs?\.(s|attrs|frozen|mutable))\(/;
const PICKS_FUNCTIONS = /\b(isfunction|ismethod|isroutine|FunctionType|callable\(|getattr\(\s*(self|cls)\b)/;
const IMPORT = /^[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+import[ \t]*(\([^)]*\)|(?:\\\r?\n|.)*)|import[ \t]+(.*))/gm;

function readsAnnotations(node: ast.Node, text: string): boolean {
  if (isAnnotationsAttribute(node) || isAnnotationsKey(node)) return true;
  if (node.kind === "Attribute") {
    const field = node.name.text;
    if (field === "annotations") return text.includes("getfullargspec");
    return /^(return_)?annotation$/.test(field) && /signature/i.test(text);
  }
  const callee = node.kind === "Call" ? lastName(node.callee) : "";
  // Beside a newer function, `getargspec` is only the fallback for Python 2.
  if (callee === "getargspec") return !/getfullargspec|signature/.test(text);
  return /^_?(get_type_hints|get_annotations)$/.test(callee);
}

function makesRecord(node: ast.Node, text: string): boolean {
  if (node.kind !== "Call" || node.args[0]?.form !== "positional") return false;
  const callee = lastName(node.callee.kind === "Call" ? node.callee.callee : node.callee);
  return callee === "dataclass" || (/^(s|attrs|define|frozen|mutable)$/.test(callee) && /\battrs?\b/.test(text));
}

function signsIn(tree: ast.Module, text: string): Sign[] {
  const signs = new Set<Sign>();
  walk(tree, (node) => {
    // A wrapper that takes over the annotations of what it wraps does not act on them.
    if (node.kind === "Assign" && node.targets.some(isAnnotationsAttribute)) return false;
    if (node.kind === "Call" && /^(has|set)attr$/.test(lastName(node.callee))) return false;
    if (makesRecord(node, text)) signs.add("fields");
    if (readsAnnotations(node, text)) signs.add(PICKS_FUNCTIONS.test(text) ? "methods" : "signatures");
    return true;
  });
  return [...signs];
}

function signsInExtension({ within, path }: ModuleLocation): Sign[] {
  try {
    const bytes = Buffer.from(within.files.read(path));
    // Every Cython extension contains `__annotations__`, for its own functions, so there the word is no evidence.
    const names = bytes.includes("__annotations__") && !bytes.includes("cython_function_or_method");
    return names || bytes.includes("get_type_hints") ? ["signatures"] : [];
  } catch {
    return ["signatures"];
  }
}

export class InstalledSource {
  private readonly located = new Map<string, ModuleLocation>();
  private readonly scans = new Map<ModuleLocation, SourceScan>();
  private readonly totals = new Map<ModuleLocation, ReadonlySet<Sign>>();
  private readonly sites: readonly SearchFolder[];

  constructor(
    sites: readonly Folder[],
    private readonly knownAs: (name: string) => KnownPackage | undefined,
  ) {
    this.sites = sites.map(({ files, path }) => ({ files, path, root: path, kind: "runtime", isPartial: true }));
  }

  has(name: string): boolean {
    return this.find(this.sites, [name]) !== undefined;
  }

  /** The signs in the module that holds `dottedName`, and in all that it imports. Undefined if it is not installed. */
  signsBehind(dottedName: string): ReadonlySet<Sign> | undefined {
    const start = this.find(this.sites, dottedName.split("."));
    return start && remember(this.totals, start, () => this.gather(start, topPackageOf(dottedName)));
  }

  private gather(start: ModuleLocation, name: string): ReadonlySet<Sign> {
    const reached = new Set([start]);
    const signs = new Set<Sign>();
    for (const file of reached) {
      if (reached.size > MAX_FILES) return signs.add("signatures");
      const found = remember(this.scans, file, () => this.examine(file));
      // A package's dependency is seldom given whole classes, so it is assumed not to look through their methods.
      const isOwn = file === start || file.within.path.split(sep).includes(name);
      for (const sign of found.signs) signs.add(sign === "methods" && !isOwn ? "signatures" : sign);
      for (const next of found.imports) reached.add(next);
    }
    return signs;
  }

  /** The file of the longest prefix of `parts` that names a module. */
  private find(roots: readonly SearchFolder[], parts: readonly string[]): ModuleLocation | undefined {
    for (let length = parts.length; length > 0; length--) {
      const found = search(roots, parts.slice(0, length));
      if (found && !found.isNamespace) return this.unique(found);
    }
    return undefined;
  }

  private findRelative(
    { within }: ModuleLocation,
    parts: readonly string[],
    level: number,
  ): ModuleLocation | undefined {
    const start = startOfRelative(within, level);
    return start && (this.find([start], parts) ?? this.unique(moduleIn(start, "__init__")));
  }

  private unique(file: ModuleLocation | undefined): ModuleLocation | undefined {
    return file && remember(this.located, file.path, () => file);
  }

  private examine(file: ModuleLocation): SourceScan {
    const { within, path } = file;
    if (!path.endsWith(".py")) return { signs: signsInExtension(file), imports: [] };
    const text = readOptionalText(within.files, within.path, basename(path));
    if (text === undefined) return { signs: ["signatures"], imports: [] };
    const signs: Sign[] = text.includes("singledispatch") ? ["dispatch"] : [];
    if (MAY_READ.test(text)) {
      const source = readSource(within.files, path);
      signs.push(...(source instanceof UnreadableSource ? ["signatures" as const] : signsIn(source.tree, text)));
    }
    const imports: ModuleLocation[] = [];
    for (const [level, dottedName] of importsIn(text)) {
      const known = level === 0 ? this.knownAs(topPackageOf(dottedName)) : undefined;
      if (known?.reads && !known.isSelfContained) signs.push(known.reads.parameters ? "signatures" : "fields");
      if (known) continue;
      const parts = dottedName.split(".");
      const imported = level === 0 ? this.find(this.sites, parts) : this.findRelative(file, parts, level);
      if (imported) imports.push(imported);
    }
    return { signs, imports };
  }
}

/** The number of dots and the dotted name of each thing imported. Parsing every file for this would take too long. */
function importsIn(text: string): [level: number, dottedName: string][] {
  return [...text.matchAll(IMPORT)].flatMap(([, dots = "", from = "", names, modules = ""]) =>
    (names ?? modules)
      .replace(/#.*/g, "")
      .split(",")
      .flatMap((item) => /[\w.]+|\*/.exec(item)?.[0] ?? [])
      .map((item): [number, string] => [dots.length, from ? `${from}.${item}` : item]),
  );
}
