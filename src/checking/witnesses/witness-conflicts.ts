// Turns witnesses into conflicts, one for each failing value.

import { append } from "../../common/maps.js";
import { involvesNone } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type * as ast from "../../python/syntax/tree.js";
import { fixFor } from "../conflicts/fixes.js";
import { Wording } from "../conflicts/messages.js";
import type { Conflict, LabelledSpan } from "../conflicts/model.js";
import { otherPlaces } from "../conflicts/repeats.js";
import type { SuspectOperation } from "../conflicts/suspect-operations.js";
import { subjectOf, type FailingUse, usesIn } from "./uses.js";
import { type Hop, isCrossing, testedAt } from "./value-paths.js";
import type { Witness } from "./witness-search.js";

function indentationOf({ body: { module }, node }: FailingUse): number {
  return module.lines.lineText(module.lines.position(node.start).line).search(/\S/);
}

/** Within one function, the use in the outermost block, which the most runs get to. */
function leading<T>(items: readonly T[], useOf: (item: T) => FailingUse): T {
  const [first] = items.map(useOf);
  const rank = (item: T): number => (useOf(item).body === first!.body ? indentationOf(useOf(item)) : Infinity);
  return items.toSorted((a, b) => rank(a) - rank(b) || useOf(a).node.start - useOf(b).node.start)[0]!;
}

function lineOf({ site, failures }: SuspectOperation): string {
  const { module, node } = site.origin;
  return [module.path, module.lines.position(node.start).line, involvesNone(failures[0]!)].join("\n");
}

function creationOf({ path }: Witness): ast.Node {
  return path[0]!.origin.node;
}

export function conflictsOfWitnesses(propagation: Propagation, witnesses: readonly Witness[]): Conflict[] {
  const groups = new Map<ast.Node | string, Witness[]>();
  for (const witness of witnesses) {
    const keys = [creationOf(witness), subjectOf(witness.use), lineOf(witness.use.suspect)];
    const group = keys.map((key) => groups.get(key)).find(Boolean) ?? [];
    group.push(witness);
    for (const key of keys) if (!groups.has(key)) groups.set(key, group);
  }
  return [...new Set(groups.values())].map((group) => {
    const { use, path } = leading(group, (each) => each.use);
    const { failure, suspect, type } = use;
    const { module, node } = failure.site.origin;
    const wording = new Wording(propagation, suspect.holds);
    const placesOf = ({ origin, entry }: Hop): LabelledSpan[] => {
      const message = testedAt(origin)
        ? `this test lets ${wording.spell(type)} through`
        : wording.step({ origin, type });
      const place = { module: origin.module, span: origin.node, message };
      if (origin.role !== "default") return [place];
      const call = entry!.call.origin;
      return [{ module: call.module, span: call.node, message: "this call leaves the argument out" }, place];
    };
    const creation = path.find(
      ({ origin }) => testedAt(origin) ?? (origin.role !== "plumbing" && origin.role !== "operation"),
    );
    const steps = path.filter((hop) => hop === creation || isCrossing(hop)).flatMap(placesOf);
    const others = [...new Set(group.map((each) => each.use.failure.site.origin))].filter((each) => each.node !== node);
    return {
      ...wording.fault(failure, "onOnePath"),
      hint: fixFor(propagation, failure)?.text,
      module,
      span: node,
      stepsBefore: steps.length,
      related: [...steps, ...otherPlaces(others.map(({ module, node }) => ({ module, span: node })))],
    };
  });
}

/** One suspect for each line, and for each variable of a function that may be wrong, unless a witness has shown that it is. */
export function leadingSuspects(
  suspects: readonly SuspectOperation[],
  witnesses: readonly Witness[],
): SuspectOperation[] {
  const shown = new Set(witnesses.map(({ use }) => subjectOf(use)));
  const bySubject = new Map<string, FailingUse[]>();
  const alone: SuspectOperation[] = [];
  for (const suspect of suspects) {
    const uses = usesIn(suspect);
    if (uses.length === 0) alone.push(suspect);
    else if (!uses.some((use) => shown.has(subjectOf(use)))) append(bySubject, subjectOf(uses[0]!), uses[0]!);
  }
  const lines = new Set<string>();
  return [...alone, ...[...bySubject.values()].map((uses) => leading(uses, (use) => use).suspect)].filter(
    (suspect) => !lines.has(lineOf(suspect)) && lines.add(lineOf(suspect)),
  );
}
