// What is true of a slot and its chosen type, as the names that the fitted confidence has weights for.

import type { Fact } from "../candidates/model.js";
import type { Demand, RecordedDemand } from "../candidates/propagation.js";
import { type Arrival, isStarred, isUnknown, type Option, type Slot } from "../candidates/slots.js";
import type { DeclaredClass } from "../declarations/classes.js";
import { countedNameOf, topShareOf, usualTypes } from "../evidence/habits.js";
import { type HintKind, HINTS } from "../evidence/weights.js";
import { placeholderKind } from "../preanalysis/reachability.js";
import { functionOfMember } from "../preanalysis/survey.js";
import type { Clause } from "../solver/clauses.js";
import { NONE } from "../types/factory.js";
import type { Type } from "../types/model.js";
import { costOf, type Outcome } from "./outcome.js";
import { spreadSupport } from "./support.js";

/** What an option's chain of evidence ends in, the weakest first. */
const FOOTINGS = ["nothing", "name", "use", "need", "source"];
const COMMON = /^(str|int|bool|float|bytes|list|dict|set|tuple|object|Iterable|Iterator|Generator|Sequence|Mapping)$/;

/** The name of the highest step that the value reaches. */
function band(name: string, value: number, steps: readonly number[]): string {
  const step = steps.findLast((each) => value >= each);
  return step === undefined ? `${name}<${steps[0]}` : `${name}>=${step}`;
}

function sortOf(type: Type): string {
  if (type.kind !== "instance") return type.kind === "tuple" ? "fixedTuple" : type.kind;
  if (type.isSelf) return "Self";
  const { inProgram, moduleName, name } = type.class;
  if (inProgram) return "own";
  if (/^(builtins|typing)$/.test(moduleName) && COMMON.test(name)) return name;
  return moduleName === "typing" ? "abstract" : "library";
}

function useOf(demand: Demand): string {
  if (demand.kind === "passed") return demand.to.declaration.place;
  if (demand.kind === "tested" && demand.type === NONE) return "testedForNone";
  return demand.kind === "usage" ? demand.usage : demand.kind === "resembles" ? demand.likeness : demand.kind;
}

function named(flags: Readonly<Record<string, unknown>>): string[] {
  return Object.keys(flags).filter((name) => flags[name]);
}

export class Features {
  private readonly footing: (fact: Fact) => number;
  private readonly overriding: ReadonlySet<unknown>;

  constructor(private readonly outcome: Outcome) {
    const top = FOOTINGS.length - 1;
    this.footing = spreadSupport(outcome, top, (option) => ({ own: this.ownFooting(option), most: top }));
    const { overrides } = outcome.hints.propagation.survey;
    this.overriding = new Set(overrides.map(({ member }) => functionOfMember(member)));
  }

  /** An index into `FOOTINGS`. */
  private ownFooting(option: Option): number {
    const { hints } = this.outcome;
    if (hints.observed.has(option.fact) || hints.hasAny(option, "assumed")) return 4;
    if (hints.hasAny(option, "independent") && hints.hasAny(option, "speaks")) return 3;
    return hints.hasAny(option, "speaks") ? 2 : hints.byOption.get(option)?.size ? 1 : 0;
  }

  of(slot: Slot): string[] {
    const all = [
      this.place(slot),
      this.type(slot),
      this.arrivals(slot),
      this.evidence(slot),
      this.name(slot),
      this.parts(slot),
    ];
    return [...new Set(all.flat())];
  }

  private place(slot: Slot): string[] {
    const { declaration } = slot;
    // No corpus labels attributes, and they are filled as results are.
    if (declaration.place === "attribute") return ["return"];
    const { function: definition } = declaration;
    const { name, owner, scope } = definition;
    const fallback = declaration.place === "parameter" ? declaration.node.default : undefined;
    const isSpecial = /^__.+__$/.test(name);
    const isNested = !owner && scope.parent!.kind !== "module";
    return [
      declaration.place,
      name === "__init__"
        ? "constructor"
        : isSpecial
          ? "special"
          : isNested
            ? "nested"
            : name.startsWith("_")
              ? "private"
              : "public",
      ...named({
        method: owner,
        besideAnnotations:
          definition.returnAnnotation ?? definition.node.parameters.some(({ annotation }) => annotation),
        starred: isStarred(slot),
        default: fallback,
        decorated: definition.opaqueDecorators.length > 0,
        placeholder: placeholderKind(definition),
        overridden: this.outcome.hints.propagation.survey.overriddenFunctions.has(definition),
        overrides: this.overriding.has(definition),
        unknownBase: owner?.hasUnknownBase,
      }),
    ];
  }

  private type(slot: Slot): string[] {
    const { subclasses } = this.outcome.hints.propagation.survey;
    const members = this.outcome.members(slot);
    const classes = members.flatMap(({ type }) =>
      type.kind === "instance" && type.class.inProgram && !type.isSelf ? (type.class as DeclaredClass) : [],
    );
    return [
      ...members.map(({ type }) => `is:${sortOf(type)}`),
      band("members", members.length, [1, 2, 3]),
      ...named({
        optional: members.length < this.outcome.chosen(slot).length,
        hasBase: classes.some(({ lineage }) => lineage[1]?.inProgram),
        hasSubclass: classes.some((info) => subclasses.has(info)),
        privateClass: classes.some(({ name }) => name.startsWith("_")),
      }),
    ];
  }

  private arrivals(slot: Slot): string[] {
    const { hints, isTrue, choices } = this.outcome;
    const { observed } = hints;
    const members = this.outcome.members(slot);
    const all = [...slot.arrivals.values()];
    const arriving = all.filter(({ fact }) => isTrue(fact));
    const known = arriving.filter((arrival) => !isUnknown(arrival) && arrival.type !== NONE);
    const firm = known.filter(({ fact }) => FOOTINGS[this.footing(fact)] === "source");
    const places = new Set(
      known.flatMap(({ fact }) =>
        fact.derivations.flatMap(({ carrier, origin }) => (isTrue(carrier) ? origin?.node : [])),
      ),
    );
    const none = slot.options.get(NONE);
    return [
      band("places", places.size, [1, 2, 4]),
      `footing:${FOOTINGS[Math.min(FOOTINGS.length - 1, ...members.map(({ fact }) => this.footing(fact)))]}`,
      ...named({
        unknownArrives: arriving.some(isUnknown),
        unknownObserved: all.some((arrival) => isUnknown(arrival) && observed.has(arrival.fact)),
        seen: hints.seenIn(slot).length > 0 || firm.length > 0,
        allSeen:
          members.length > 0 &&
          members.every((option) => observed.has(option.fact) || firm.some(({ exact }) => exact === option)),
        onlyExamples: hints.hasOnlyExamples(slot),
        guessed: members.some((option) => !known.some(({ covers }) => covers.includes(option))),
        widened: members.some((option) =>
          known.some(({ covers, exact }) => exact !== option && covers.includes(option)),
        ),
        seenLeftOut: hints.seenIn(slot).some(({ covers }) => !covers.some((option) => choices.of(option))),
        noneLeftOut: none && !choices.of(none),
        noneUnseen: none && choices.of(none) && !observed.has(none.fact),
        crowded: slot.isCrowded,
        uncovered: arriving.some(
          (arrival) => !isUnknown(arrival) && !arrival.covers.some((option) => choices.of(option)),
        ),
      }),
    ];
  }

  private evidence(slot: Slot): string[] {
    const { outcome } = this;
    const { hints } = outcome;
    const followed = outcome.followedHints(slot);
    const isWidened =
      outcome.members(slot).length > 0 &&
      outcome.members(slot).every((option) => hints.has(option, "abstractCollection") || hints.has(option, "wider"));
    const broken = outcome.brokenBy(slot, outcome.chosen(slot));
    const brokenByRivals = outcome.rivals(slot).map((rival) => outcome.brokenBy(slot, rival));
    const rivalCosts = brokenByRivals.map(costOf);
    const fails = (clause: Clause): boolean => /^(clash|rejected)$/.test(clause.reason) && !broken.includes(clause);
    const rivalsFail = brokenByRivals.length > 0 && brokenByRivals.every((clauses) => clauses.some(fails));
    // A class whose rivals cannot take the values is as good as the only one with those members.
    const kindOf = (reason: string): string =>
      rivalsFail && reason === "classWithMembers" ? "onlyClassWithMember" : reason;
    const others = [...slot.options.values()].filter((option) => option.type !== NONE && !outcome.choices.of(option));
    const kindsAgainst = new Set(others.flatMap((option) => hints.kindsFor(option)));
    return [
      // A type that is wider than the known values does not stake anything on them.
      ...followed.flatMap(({ reason }) =>
        isWidened && HINTS[reason as HintKind].ofSample ? [] : `for:${kindOf(reason)}`,
      ),
      ...[...kindsAgainst]
        .filter((kind) => !followed.some(({ reason }) => reason === kind))
        .map((kind) => `against:${kind}`),
      ...broken.flatMap(({ reason }) => (reason in HINTS ? [] : `pays:${reason}`)),
      band("hints", followed.length, [1, 2, 3, 4]),
      band("rivals", others.length, [1, 2, 4]),
      ...(rivalCosts.length > 0
        ? [band("margin", Math.min(...rivalCosts) - costOf(broken), [0, 6, 15, 30, 60, 500])]
        : []),
      ...hints.demandsOf(slot).map(({ demand }) => `use:${useOf(demand)}`),
      ...named({
        unused: hints.demandsOf(slot).length === 0,
        unconstrained: !this.isConstrained(slot),
        isWidened,
        rivalsFail,
        wholeSeen: this.isWholeSeen(slot),
        branching: hints.branching.has(slot),
      }),
    ];
  }

  /** Every member and argument is that of a value which needs no guess, and nothing unknown comes. */
  private isWholeSeen(slot: Slot): boolean {
    const { outcome } = this;
    const arriving = [...slot.arrivals.values()].filter(({ fact }) => outcome.isTrue(fact));
    const isFirm = ({ fact, covers }: Arrival): boolean =>
      FOOTINGS[this.footing(fact)] === "source" && covers.some((option) => outcome.choices.of(option));
    return arriving.length > 0 && arriving.every(isFirm) && outcome.parts(slot).every((part) => this.isWholeSeen(part));
  }

  /** By its own body, or by a slot that its value goes on to. */
  private isConstrained(slot: Slot): boolean {
    const { hints } = this.outcome;
    const goesOn = ({ demand }: RecordedDemand): boolean =>
      demand.kind === "passed" && hints.constrained.has(demand.to);
    return hints.constrained.has(slot) || hints.demandsOf(slot).some(goesOn);
  }

  private name(slot: Slot): string[] {
    const usage = usualTypes(slot);
    const [only, second] = this.outcome.members(slot);
    if (!usage || !only) return [];
    const counted = second ? undefined : countedNameOf(only.type);
    const others = new Map([...usage].filter(([name]) => name !== counted));
    const standard = [...usage.values()].reduce((sum, share) => sum + share, 0);
    const share = counted
      ? band("usual", usage.get(counted) ?? 0, [1, 25, 45, 70, 85])
      : band("standard", standard, [25, 50, 70]);
    return [share, band("otherUsual", topShareOf(others), [25, 45, 70])];
  }

  /** The doubts about any of its type arguments. */
  private parts(slot: Slot): string[] {
    const { outcome } = this;
    return outcome.parts(slot).flatMap((part) => {
      const role = part.role.replace(/^\d.*/, "field").replace(/ .*/, "");
      const kind = /^(key|value|item|field|argument|result)$/.test(role) ? role : "other";
      const inner = [`has:${kind}`, ...(part.depth > 1 ? ["nestedParts"] : [])];
      if (outcome.chosen(part).length === 0) return [...inner.slice(1), `empty:${kind}`];
      const doubts = [...this.arrivals(part), ...this.type(part)].filter((name) => DOUBTS_OF_PARTS.test(name));
      return [
        ...inner,
        "partFilled",
        ...doubts.map((name) => `part.${name.replace("need", "use")}`),
        ...this.parts(part),
      ];
    });
  }
}

const DOUBTS_OF_PARTS =
  /^(footing|unknown|uncovered|guessed|seenLeftOut|onlyExamples|optional|hasBase|members>=[23]|is:(own|str|typeVariable))/;
