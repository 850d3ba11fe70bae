// A module's style of annotations: from the project's settings, else the module's own text, else the other modules.

import { dirname } from "node:path";
import { remember } from "../../common/maps.js";
import type { FileTree } from "../../python/project/file-tree.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import { type Quote, readStyleSettings, type StyleSettings } from "../../python/project/style/settings.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { isPostponingImport } from "./file-layout.js";

/** Which of two ways to write a type is used. */
export interface TypingDialect {
  /** `X | None`, rather than `Optional[X]`. */
  readonly unionOperator: boolean;
  /** `list[int]`, rather than `List[int]`. */
  readonly builtInGenerics: boolean;
}

export interface ModuleStyle {
  readonly settings: StyleSettings;
  readonly quote: Quote;
  /** The name for `typing` where the style is to import the module, such as `t` for `import typing as t`. */
  readonly typingAlias: string | undefined;
  /** Whether `Iterable` and its like are taken from `typing` even where `collections.abc` would do. */
  readonly prefersTyping: boolean;
  /** Whether the module is expected to have `from __future__ import annotations`. */
  readonly postpones: boolean;
  dialect(isPostponed: boolean): TypingDialect;
}

/** How often a module uses each form, such as `Optional` or a kind of quote. `import typing as t` is "typing as t". */
type Counts = Map<string, number>;

const OLD_GENERICS = /^(List|Dict|Set|FrozenSet|Tuple|Type)$/;
const NEW_GENERICS = /^(list|dict|set|frozenset|tuple|type)$/;
const INTERFACES = /^((Async)?(Itera(ble|tor)|Generator)|(Mutable)?(Mapping|Sequence)|Collection|Awaitable)$/;
const WHOLE_TYPING = "typing as ";
/** One kind of quote has to lead by this many strings to count as the style. */
const MIN_STRINGS = 3;

function countsIn({ tree, text }: SourceModule): Counts {
  const counts: Counts = new Map();
  const count = (key: string): void => void counts.set(key, (counts.get(key) ?? 0) + 1);
  const inAnnotation = (node: ast.Node): void => {
    if (node.kind === "BinOp" && node.operator === "|") count("operator");
    const head = node.kind === "Subscript" ? lastName(node.value) : "";
    if (head === "Optional" || head === "Union") count("Optional");
    if (OLD_GENERICS.test(head)) count("List");
    if (NEW_GENERICS.test(head)) count("list");
  };
  walk(tree, (node) => {
    const annotation = "annotation" in node ? node.annotation : node.kind === "FunctionDef" ? node.returns : undefined;
    if (annotation) {
      count("annotation");
      walk(annotation, inAnnotation);
    }
    if (node.kind === "FunctionDef") count("function");
    if (node.kind === "Constant" && node.value.type === "str") {
      const quote = /^\w?(["'])[^"']*\1$/.exec(text.slice(node.start, node.end))?.[1];
      if (quote) count(quote);
    }
    if (node.kind === "Import") {
      for (const { name, asName = name } of node.names)
        if (name === "typing" && !asName.startsWith("_")) count(WHOLE_TYPING + asName);
    }
    if (node.kind !== "ImportFrom" || node.level > 0) return;
    if (node.module === "typing") count("from typing");
    if (node.names.some(({ name }) => INTERFACES.test(name))) count(`interface of ${node.module}`);
  });
  return counts;
}

export class ModuleStyles {
  private readonly counts = new Map<SourceModule, Counts>();
  private readonly settings = new Map<string, StyleSettings>();
  private readonly total: Counts = new Map();
  private readonly usuallyPostpones: boolean;

  constructor(
    private readonly project: Project,
    private readonly files: FileTree | undefined,
  ) {
    const sources = project.modules.filter(({ isStub, role }) => !isStub && role !== "library");
    for (const module of sources) {
      for (const [key, count] of this.countsOf(module)) this.total.set(key, (this.total.get(key) ?? 0) + count);
    }
    // A module without annotations has no need of the `__future__` import, so its lack there is weaker evidence.
    const others = sources.filter(({ tree }) => !tree.body.some(isPostponingImport));
    const having = (key: string): number => others.filter((module) => this.countsOf(module).has(key)).length;
    const postponing = sources.length - others.length;
    this.usuallyPostpones = postponing > having("annotation") && postponing * 2 > having("function");
  }

  styleOf(module: SourceModule): ModuleStyle {
    const folder = dirname(module.path);
    const settings = remember(this.settings, folder, () => readStyleSettings(this.files, folder));
    const own = this.countsOf(module);
    /** Positive if `first` is the more common form, negative if `second` is. The project breaks a tie in the module. */
    const lead = (first: string, second: string, minimum = 1): number =>
      [own, this.total]
        .map((counts) => (counts.get(first) ?? 0) - (counts.get(second) ?? 0))
        .find((difference) => Math.abs(difference) >= minimum) ?? 0;
    const [, minor] = this.project.target.version;
    const isModern = (since: number, rule: string, preference: number, isPostponed: boolean): boolean => {
      if (minor >= since) return preference >= 0 || settings.lints(rule);
      return isPostponed && (preference > 0 || (settings.lints(rule) && !settings.keepsRuntimeTyping));
    };
    const aliases = [...this.total.keys()].filter((key) => key.startsWith(WHOLE_TYPING));
    const [alias] = aliases.sort((a, b) => lead(b, a));
    // With the `__future__` import, these lint rules would start to report the existing annotations.
    const triggersRules =
      own.has("annotation") &&
      ["UP006", "UP007", "UP037", "TC001", "TC002", "TC003"].some((code) => settings.lints(code));
    // From 3.14 on, UP037 rejects quotes, yet without the import `inspect` would evaluate names that only checkers see.
    const isAskedFor = minor < 10 ? settings.lints("FA100") : minor >= 14 && settings.lints("UP037");
    const isExpected = this.usuallyPostpones || isAskedFor;
    return {
      settings,
      quote: settings.quote ?? (lead("'", '"', MIN_STRINGS) > 0 ? "'" : '"'),
      typingAlias: alias && lead(alias, "from typing") > 0 ? alias.slice(WHOLE_TYPING.length) : undefined,
      prefersTyping:
        !settings.lints("UP035") &&
        (lead("interface of typing", "interface of collections.abc") || (minor >= 9 ? lead("List", "list") : 0)) > 0,
      postpones: settings.requiresPostponing || (isExpected && !triggersRules),
      dialect: (isPostponed) => ({
        unionOperator: isModern(10, "UP007", lead("operator", "Optional"), isPostponed),
        builtInGenerics: isModern(9, "UP006", lead("list", "List"), isPostponed),
      }),
    };
  }

  private countsOf(module: SourceModule): Counts {
    return remember(this.counts, module, () => countsIn(module));
  }
}
