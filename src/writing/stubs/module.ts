// The stub of one module: its public names, and whichever others a declaration turns out to need.

import { groupBy } from "../../common/maps.js";
import { compareText } from "../../python/project/file-tree.js";
import { requiredBy, topPackageOf } from "../../python/project/import-paths.js";
import type { SourceModule } from "../../python/project/model.js";
import { GENERATED_MARK } from "../../python/project/overlay.js";
import { isStandard } from "../../python/project/typeshed.js";
import type { ImportedName } from "../rewriting/import-statements.js";
import { pathOf } from "../spelling/file-layout.js";
import { classLines } from "./classes.js";
import { incomplete } from "./expressions.js";
import { functionLines } from "./functions.js";
import { stubImportLines } from "./imports.js";
import { inferredText } from "./inferred.js";
import { arranged, type Block, bracketed } from "./layout.js";
import { isPrivate, type StubEnv, type StubProgram } from "./model.js";
import { StubNames } from "./names.js";
import { type Entry, type EntryOf, outline } from "./outline.js";
import { docstringLines, stringLiteral } from "./values.js";
import { typeStatementLines, variableLines } from "./variables.js";

/** Every module has these; `__all__` is written apart. */
const IMPLIED_NAMES = new Set(["__all__", "__doc__", "__path__", "__file__", "__name__", "__package__"]);

export class ModuleStub {
  private readonly env: StubEnv;
  private readonly entries: readonly Entry[];
  private readonly byName: ReadonlyMap<string, readonly Entry[]>;
  private readonly written = new Map<Entry, readonly string[]>();
  private readonly declared = new Set<string>();
  private readonly exported = new Set<string>();
  /** Declarations of names that no top-level statement binds, such as those that a function binds with `global`. */
  private readonly extraLines: string[] = [];
  private readonly all: readonly string[] | undefined;

  constructor(
    private readonly program: StubProgram,
    readonly module: SourceModule,
  ) {
    const { scope } = program.imports.bound(module);
    this.env = { program, names: new StubNames(program, module), scope, members: new Set(), variables: new Map() };
    this.entries = outline(program, scope, module.tree.body);
    this.byName = groupBy(this.entries, ({ name }) => name);
    const listed = program.imports.exports.listed(module);
    this.all = listed?.isComplete ? [...listed.names] : undefined;
  }

  requireInterface(): void {
    for (const name of this.all ?? []) this.program.require(this.module, name, true);
    for (const entry of this.entries) if (this.isPublic(entry)) this.program.require(this.module, entry.name, true);
    for (const { name, declarations } of this.env.scope.symbols.values()) {
      const isGlobal =
        !this.byName.has(name) &&
        declarations.some(({ kind, scope }) => scope.kind === "function" && kind !== "import");
      if (isGlobal && (!isPrivate(name) || this.program.style.includePrivate))
        this.program.require(this.module, name, true);
    }
  }

  declare(name: string, isExported: boolean): void {
    if (isExported) this.exported.add(name);
    if (this.declared.has(name)) return;
    this.declared.add(name);
    const entries = this.byName.get(name);
    if (entries) for (const entry of entries) this.written.set(entry, this.linesOf(entry));
    else this.declareExtra(name);
  }

  text(): string {
    const { names } = this.env;
    const sys = (): string => names.standardModule("sys", new Set());
    const importLines = (imports: readonly ImportedName[]): string[] =>
      stubImportLines(this.program.imports.project, this.module, imports);
    const shown = this.entries.filter((entry) => this.written.has(entry));
    const imports = shown.filter((entry) => entry.kind === "import");
    const blocks = shown.flatMap((entry): Block[] => {
      if (entry.kind !== "import") return [{ branches: entry.branches, lines: this.written.get(entry)! }];
      return entry.branches.length > 0 ? [{ ...entry, lines: importLines([this.importOf(entry)]) }] : [];
    });
    const body = arranged([...blocks, { branches: [], lines: this.extraLines.toSorted(compareText) }], sys, true);
    const leading = imports.filter(({ branches }) => branches.length === 0);
    const isRepeated = (local: string): boolean =>
      leading.some((entry) => entry.name === local && (entry.node.asName !== undefined || entry.node.name === local));
    const added = [...names.imports].filter(([local]) => !isRepeated(local)).map(([, each]) => each);
    const sections = [
      [GENERATED_MARK, ...(this.program.style.docstrings ? docstringLines(this.module.tree.body) : [])],
      importLines([...leading.map((entry) => this.importOf(entry)), ...added]),
      this.allLines(),
      [...names.helpers].map(([name, value]) => `${name} = ${value}`).sort(compareText),
      body,
    ];
    return `${sections.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`;
  }

  private allLines(): string[] {
    if (!this.all) return [];
    const [entry] = this.byName.get("__all__") ?? [];
    const isTuple = entry?.kind === "variable" && entry.value?.kind === "Tuple";
    const close = !isTuple ? "]" : this.all.length === 1 ? ",)" : ")";
    return bracketed(`__all__ = ${isTuple ? "(" : "["}`, this.all.map(stringLiteral), close, 0);
  }

  private isPublic(entry: Entry): boolean {
    if (entry.name === "*") return true;
    if (IMPLIED_NAMES.has(entry.name) || entry.isCheckOnly) return false;
    if (isPrivate(entry.name) && !this.program.style.includePrivate) return false;
    if (entry.kind !== "import" || entry.node.asName === entry.node.name) return true;
    // A package without `__all__` is taken to export what it imports from its own modules.
    if (entry.statement.kind !== "ImportFrom" || !this.module.isPackage || this.all) return false;
    if (entry.statement.level > 0) return true;
    const source = this.sourceOf(entry);
    return !!source && !isStandard(source) && topPackageOf(source.importName) === topPackageOf(this.module.importName);
  }

  private linesOf(entry: Entry): string[] {
    switch (entry.kind) {
      case "function":
        return functionLines(this.env, entry.name, entry.nodes);
      case "class":
        return classLines(this.env, entry);
      case "alias":
        return typeStatementLines(this.env, entry.node);
      case "variable":
        return variableLines(this.env, entry);
      case "import": {
        const source = entry.statement.kind === "ImportFrom" ? this.sourceOf(entry) : undefined;
        if (source && source !== this.module && entry.name !== "*") this.program.require(source, entry.node.name, true);
        return [];
      }
    }
  }

  private declareExtra(name: string): void {
    const { imports, types } = this.program;
    const first = this.env.scope.symbols.get(name)?.declarations[0];
    if (first) {
      const type = first.kind === "variable" ? types.get(first.node) : undefined;
      this.extraLines.push(`${name}: ${inferredText(this.env, type)}`);
      return;
    }
    // `import *` brings in only what the other stub exports, so that stub has to export the name.
    const [source] = imports.exports.starSourcesOf(this.module, name);
    if (source) this.program.require(source, name, true);
    const { referent: found, chain } = imports.moduleMember(this.module, name);
    if (!found && /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name))
      this.extraLines.push(`${name}: ${incomplete(this.env)}`);
    if (found?.kind !== "module") return;
    const parent = found.module.importName.slice(0, -name.length - 1);
    const isOwn = found.module.importName === `${this.module.importName}.${name}`;
    // A star brings in a loaded submodule only at run time, so the stub has to import it.
    const isNeeded = isOwn ? this.all?.includes(name) : !imports.bound(chain.at(-1)!.module).scope.symbols.has(name);
    if (isNeeded)
      this.env.names.imports.set(name, { module: isOwn ? "." : parent, name, local: name, isReexported: true });
  }

  private sourceOf({ statement, node }: EntryOf<"import">): SourceModule | undefined {
    const { module, level } = requiredBy(statement, node);
    return this.program.imports.project.resolveImport(this.module, module, level);
  }

  private importOf({ statement, node, name }: EntryOf<"import">): ImportedName {
    const isReexported = node.name === name && name !== "*" && (this.exported.has(name) || node.asName === name);
    const alias = { local: node.asName ?? node.name, isReexported };
    if (statement.kind === "Import") return { module: node.name, name: undefined, ...alias };
    return { module: pathOf(statement), name: node.name, ...alias };
  }
}
