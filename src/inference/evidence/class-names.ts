// Hints from a slot's name, where a class or type alias has a like name: `request` suggests `Request`.

import { inOrderOfName } from "../../common/lists.js";
import { append } from "../../common/maps.js";
import type { NameSymbol } from "../../python/binding/model.js";
import { rewrite } from "../../python/types/algebra.js";
import { classObject, instance, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { Fit, fits } from "../propagation/assignability.js";
import type { Slot } from "../propagation/slots.js";
import type { Hints } from "./hints.js";
import { importedClasses } from "./imported-classes.js";
import { suggestByNameStatistics, topShareOf, usualTypes, wordsOf } from "./name-statistics.js";
import { moduleOfSlot } from "./slot-locations.js";

/** If this percentage of packages give a name one standard type, it is an everyday word such as `line`. */
const EVERYDAY_SHARE = 45;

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

function flattened(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

/** The program's classes and type aliases, by the words of their names. */
export class ClassNames {
  private readonly byWords = new Map<string, NameSymbol[]>();
  private readonly byLetters = new Map<string, NameSymbol[]>();
  private readonly byLastWord = new Map<string, NameSymbol[]>();

  constructor(private readonly hints: Hints) {
    const { project, resolver, annotations } = hints.propagation.declarations;
    for (const module of project.modules) {
      for (const symbol of inOrderOfName([...resolver.bound(module).scope.symbols.values()], ({ name }) => name)) {
        const isAlias = annotations.isTypeExpression(symbol) && !annotations.typeVariable(symbol);
        if (!isAlias && symbol.declarations[0]?.kind !== "class") continue;
        const words = wordsOf(symbol.name);
        append(this.byWords, words.join("_"), symbol);
        if (!isAlias) append(this.byLetters, flattened(symbol.name), symbol);
        // An alias such as `ColourType` or `SortMethod` is named after what it describes.
        const subject = isAlias && words.length > 1 ? words.slice(0, -1) : words;
        if (subject.length < words.length) append(this.byWords, subject.join("_"), symbol);
        for (const last of new Set([words, subject].flatMap((each) => each.slice(1).slice(-1))))
          append(this.byLastWord, last, symbol);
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

  private isInScope(symbol: NameSymbol, slot: Slot): boolean {
    const { resolver } = this.hints.propagation.declarations;
    const { scope } = resolver.bound(moduleOfSlot(slot));
    const found = scope.symbols.has(symbol.name) ? resolver.name(symbol.name, scope) : undefined;
    return found?.kind === "symbol" && found.symbol === symbol;
  }

  /** Those that the slot's module defines or imports, or else those from any module that is being annotated. */
  private nearest(symbols: readonly NameSymbol[], slot: Slot): readonly NameSymbol[] {
    const known = symbols.filter((symbol) => this.isInScope(symbol, slot));
    return known.length > 0 ? known : symbols.filter((symbol) => symbol.scope.module.role === "target");
  }

  /** A part of an alias's name says too little in a module that never mentions the alias. */
  private classesNamed(name: string, slot: Slot): NameSymbol[] {
    return (this.byWords.get(name) ?? []).filter(
      (symbol) => wordsOf(symbol.name).join("_") === name || this.isInScope(symbol, slot),
    );
  }

  symbolNamed(name: string, slot: Slot): NameSymbol | undefined {
    const symbols = (this.byWords.get(wordsOf(name).join("_")) ?? []).filter((symbol) => symbol.name === name);
    return this.nearest(symbols, slot)[0];
  }

  /** The class that a method's name spells in any case: one of the program, or of a library that the module imports. */
  visitedClass(name: string, slot: Slot): Type | undefined {
    const key = flattened(name);
    const { declarations } = this.hints.propagation;
    // Of two classes with that name, the one with more ancestors is likelier to be the tree's node.
    const depthOf = (symbol: NameSymbol): number => declarations.classOfSymbol(symbol)?.mro.length ?? 0;
    const [own] = (this.byLetters.get(key) ?? [])
      .filter((each) => each.name === name)
      .sort((a, b) => depthOf(b) - depthOf(a));
    if (own) return this.typeOf(own);
    const imported = importedClasses(declarations, moduleOfSlot(slot)).filter(
      (info) => flattened(info.name) === key && info.mro.length > 2,
    );
    const [symbol, rival] = this.nearest(this.byLetters.get(key) ?? [], slot);
    const info =
      imported.find((each) => each.name === name) ?? imported.findLast((each) => each.name !== key) ?? imported[0];
    // A visitor seldom goes over its own module's classes, which may well share a name with the library's.
    return info ? instance(info) : symbol && !rival ? this.typeOf(symbol) : undefined;
  }

  suggest(slot: Slot): void {
    const { hints } = this;
    const { declaration } = slot;
    const written = wordsOf(declaration.name);
    const spelledOut = written.map((word) => ABBREVIATIONS.get(word) ?? word);
    const words = !this.byWords.has(written.join("_")) && this.byWords.has(spelledOut.join("_")) ? spelledOut : written;
    // If a class matches all the words of the name, the statistics for a single word would only mislead.
    if (declaration.place === "return" || words.length < 2 || !this.byWords.has(words.join("_")))
      suggestByNameStatistics(hints, slot);
    if (declaration.place === "return") return;
    const isEveryday = written.length === 1 && topShareOf(usualTypes(slot)) >= EVERYDAY_SHARE;
    const isStarred = declaration.place === "parameter" && declaration.node.form.startsWith("*");
    if (isStarred && /^(args?|kwargs|kw|kwds)$/.test(declaration.name)) return;
    const name = isStarred ? words.join("_").replace(/s$/, "") : words.join("_");
    const stem = name.replace(/_(class|cls|type)$/, "");
    const isClass = stem !== name;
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
        .filter((symbol) => symbol.declarations[0]!.kind !== "class" && this.isInScope(symbol, slot));
    const byEnding = whole.length > 0 || isEveryday ? [] : aliases(this.byLastWord);
    const alias = aliases(this.byWords)[0] ?? (byEnding.length === 1 ? byEnding[0] : undefined);
    const aliased = alias && this.typeOf(alias);
    // `items` are several of what `Item` describes, unless the alias is a collection itself.
    const fitsNumber = alias && (wordsOf(alias.name).join("_").includes(name) || /s$/.test(alias.name) || isStarred);
    const admitsSeen =
      aliased && hints.observedIn(slot).every(({ type }) => fits(hints.propagation, type, aliased) !== Fit.No);
    if (admitsSeen && fitsNumber && declaration.place === "parameter")
      return hints.suggest(slot, aliased, { kind: "aliasName" });
    const suffixes = words.map((_, index) => stem.split("_").slice(index).join("_"));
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
    // An everyday word such as `name` or `line` says little about a class that happens to be called so,
    // and a private class is seldom what callers pass.
    for (const symbol of whole.slice(0, 2))
      hints.suggest(slot, this.typeOf(symbol), {
        kind: isEveryday || symbol.name.startsWith("_") ? "everydayClassName" : "className",
      });
    for (const symbol of partial.length > 2 || isEveryday ? [] : partial) {
      const type = this.typeOf(symbol);
      // One shared word is too little to bring in a class that the module never mentions.
      const addsNothing = !this.isInScope(symbol, slot) && wordsOf(symbol.name).join("_") !== stem;
      hints.suggest(slot, isClass && type.kind === "instance" ? classObject(type) : type, {
        kind: "partOfClassName",
        addsNothing,
      });
    }
  }
}
