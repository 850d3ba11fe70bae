// Hints from names: of classes and aliases, and a few habits that most Python code shares.

import type { NameSymbol } from "../binding/model.js";
import type { Slot } from "../candidates/slots.js";
import { append } from "../common/maps.js";
import { rewrite } from "../types/algebra.js";
import { callable, classObject, instance, NONE, UNKNOWN } from "../types/factory.js";
import type { Type } from "../types/model.js";
import type { Hints } from "./hints.js";
import { moduleOfSlot } from "./places.js";

const HABITS: readonly (readonly [RegExp, string])[] = [
  [
    /^(is|has|can|should|use|allow|enable|show|include|ignore|skip|force|no)_|^(verbose|debug|quiet|silent|strict|enabled|recursive)$/,
    "bool",
  ],
  [
    /(^|_)(count|index|idx|size|length|width|height|depth|offset|pos|position|lineno|level|limit|start|end|port|number|num)$|^(n|i|j)$|^(num|max|min)_/,
    "int",
  ],
  [
    /(^|_)(name|text|message|msg|prefix|suffix|title|label|url|encoding|filename|string|char|sep|separator|description|help|reason|source|key|pattern|template|word|line)$|^s$/,
    "str",
  ],
  [
    /(^|_)(host|hostname|domain|scheme|uri|username|password|charset|locale|extension|mode|fmt|comment|dir)$|._(file|path)$/,
    "str",
  ],
  [/(^|_)(timeout|seconds|delay|ratio)$/, "float"],
  [/^(exc|exception)$/, "Exception"],
];

const ALIAS_SUFFIX = /^(types?|like|method|spec|arg|value|input|dimensions|t)$/;

export function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .split("_")
    .filter(Boolean);
}

const ABBREVIATIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ctx: "context",
    env: "environment",
    conn: "connection",
    req: "request",
    resp: "response",
    cmd: "command",
    cfg: "config",
    conf: "config",
    opt: "option",
    opts: "options",
    param: "parameter",
    doc: "document",
    app: "application",
    tok: "token",
    elem: "element",
    err: "error",
  }),
);

/** The program's classes and type aliases, by the words of their names. */
export class ClassNames {
  private readonly byWords = new Map<string, NameSymbol[]>();
  private readonly byLastWord = new Map<string, NameSymbol[]>();

  constructor(private readonly hints: Hints) {
    const { project, resolver, annotations } = hints.propagation.declarations;
    for (const module of project.modules) {
      for (const symbol of resolver.bound(module).scope.symbols.values()) {
        const isAlias = annotations.isTypeExpression(symbol) && !annotations.typeVariable(symbol);
        if (!isAlias && symbol.declarations[0]?.kind !== "class") continue;
        const words = wordsOf(symbol.name);
        append(this.byWords, words.join("_"), symbol);
        // An alias such as `ColourType` or `SortMethod` is named after what it describes.
        const subject = isAlias && ALIAS_SUFFIX.test(words.at(-1)!) ? words.slice(0, -1) : words;
        if (subject.length < words.length) append(this.byWords, subject.join("_"), symbol);
        if (subject.length > 1) append(this.byLastWord, subject.at(-1)!, symbol);
      }
    }
  }

  typeOf(symbol: NameSymbol): Type {
    const { declarations } = this.hints.propagation;
    const info = declarations.classOfSymbol(symbol);
    return info
      ? instance(info)
      : rewrite(declarations.annotations.alias(symbol), (part) => (part.kind === "typeVariable" ? UNKNOWN : undefined));
  }

  private isKnown(symbol: NameSymbol, slot: Slot): boolean {
    const { resolver } = this.hints.propagation.declarations;
    const { scope } = resolver.bound(moduleOfSlot(slot));
    const found = scope.symbols.has(symbol.name) ? resolver.name(symbol.name, scope) : undefined;
    return found?.kind === "symbol" && found.symbol === symbol;
  }

  /** Those that the slot's module knows, if there are any. */
  private nearest(symbols: readonly NameSymbol[], slot: Slot): readonly NameSymbol[] {
    const known = symbols.filter((symbol) => this.isKnown(symbol, slot));
    return known.length > 0 ? known : symbols.filter((symbol) => symbol.scope.module.role === "target");
  }

  /** A part of an alias's name says too little in a module that never mentions the alias. */
  private classesNamed(name: string, slot: Slot): NameSymbol[] {
    return (this.byWords.get(name) ?? []).filter(
      (symbol) => wordsOf(symbol.name).join("_") === name || this.isKnown(symbol, slot),
    );
  }

  symbolNamed(name: string, slot: Slot): NameSymbol | undefined {
    const symbols = (this.byWords.get(wordsOf(name).join("_")) ?? []).filter((symbol) => symbol.name === name);
    return this.nearest(symbols, slot)[0];
  }

  suggest(slot: Slot): void {
    const { hints } = this;
    const { declaration } = slot;
    const written = wordsOf(declaration.name);
    const spelledOut = written.map((word) => ABBREVIATIONS.get(word) ?? word);
    const words = !this.byWords.has(written.join("_")) && this.byWords.has(spelledOut.join("_")) ? spelledOut : written;
    if (declaration.place === "return") {
      if (/^(is|has|can|should)$/.test(words[0] ?? ""))
        hints.suggest(slot, hints.propagation.standard("bool"), { kind: "habit" });
      return;
    }
    const isStarred = declaration.place === "parameter" && declaration.node.form.startsWith("*");
    if (isStarred && /^(args?|kwargs|kw|kwds)$/.test(declaration.name)) return;
    const name = isStarred ? words.join("_").replace(/s$/, "") : words.join("_");
    const isClass = /_(class|cls|type)$/.test(name);
    // A constructor is not handed the thing that it makes.
    const made =
      declaration.place === "attribute"
        ? declaration.member.owner
        : declaration.function.name === "__init__"
          ? declaration.function.owner
          : undefined;
    const whole = this.nearest(this.classesNamed(name, slot), slot).filter((symbol) => symbol.name !== made?.name);
    const aliases = (table: ReadonlyMap<string, NameSymbol[]>): NameSymbol[] =>
      [...new Set([name, name.replace(/s$/, "")])]
        .flatMap((each) => table.get(each) ?? [])
        .filter((symbol) => symbol.declarations[0]!.kind !== "class" && this.isKnown(symbol, slot));
    const byEnding = whole.length > 0 || HABITS.some(([pattern]) => pattern.test(name)) ? [] : aliases(this.byLastWord);
    const alias = aliases(this.byWords)[0] ?? (byEnding.length === 1 ? byEnding[0] : undefined);
    const aliased = alias && this.typeOf(alias);
    // `items` are several of what `Item` describes, unless the alias is a collection itself.
    const fitsNumber = alias && (wordsOf(alias.name).join("_").includes(name) || /s$/.test(alias.name) || isStarred);
    if (aliased && fitsNumber && declaration.place === "parameter")
      return hints.suggest(slot, aliased, { kind: "aliasName" });
    const suffixes = words.map((_, index) =>
      name
        .replace(/_(class|cls|type)$/, "")
        .split("_")
        .slice(index)
        .join("_"),
    );
    const partial =
      whole.length > 0
        ? []
        : this.nearest(
            suffixes
              .map((suffix) => (suffix === name && made ? [] : this.classesNamed(suffix, slot)))
              .find((found) => found.length > 0) ??
              this.byLastWord.get(name)?.filter((symbol) => symbol.declarations[0]!.kind === "class") ??
              [],
            slot,
          );
    const habit = HABITS.find(([pattern]) => pattern.test(name));
    // An everyday word such as `name` or `line` says little about a class that happens to be called so,
    // and a private class is seldom what callers pass.
    for (const symbol of whole.slice(0, 2))
      hints.suggest(slot, this.typeOf(symbol), {
        kind: habit || symbol.name.startsWith("_") ? "everydayClassName" : "className",
      });
    for (const symbol of partial.length > 2 || habit ? [] : partial) {
      const type = this.typeOf(symbol);
      // One shared word is too little to bring in a class that the module never mentions.
      const addsNothing =
        !this.isKnown(symbol, slot) && wordsOf(symbol.name).join("_") !== name.replace(/_(class|cls|type)$/, "");
      hints.suggest(slot, isClass && type.kind === "instance" ? classObject(type) : type, {
        kind: "partOfClassName",
        addsNothing,
      });
    }
    if (habit) hints.suggest(slot, hints.propagation.standard(habit[1]), { kind: "habit" });
  }
}

/** Habits that are too vague to stand beside other evidence: keys are text, and a `callback` is called. */
export function suggestLastResort(hints: Hints, slot: Slot): void {
  if ([...slot.options.keys()].some((type) => type !== NONE)) return;
  const { depth, role, declaration } = slot;
  if (role === "key") hints.suggest(slot, hints.propagation.standard("str"), { kind: "habit" });
  else if (depth === 0 && declaration.place !== "return" && /(^|_)(func|fn|callback)$/.test(declaration.name))
    hints.suggest(slot, callable({ parameters: undefined, returns: UNKNOWN }), { kind: "habit" });
}
