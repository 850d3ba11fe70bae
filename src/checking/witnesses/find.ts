// Has Z3 decide, for an operation that fails for some value, whether the value can really get there.

import { append } from "../../common/maps.js";
import { givenIn } from "../../inference/propagation/site.js";
import type { Scope } from "../../python/binding/model.js";
import { NONE } from "../../python/types/factory.js";
import { outlineOf, Provenance } from "../conflicts/births.js";
import type { Suspect } from "../conflicts/suspects.js";
import { TooDeep } from "../symbolic/expressions.js";
import { and, type Term } from "../symbolic/logic/terms.js";
import type { TypedProgram } from "../symbolic/program.js";
import type { Prover } from "../symbolic/verdicts.js";
import { hasCredibleShape, isUnguarded } from "./credibility.js";
import { atomOf, Frame, Frames } from "./frames.js";
import { type Trail, Trails } from "./trails.js";
import { type FailingUse, usesIn } from "./uses.js";

export interface Witness {
  readonly use: FailingUse;
  readonly trail: Trail;
}

function pathOf(frames: Frames, trail: Trail, use: FailingUse): Term {
  return and(...trail.map((hop) => frames.taken(hop)), frames.fails(use));
}

export class Witnesses {
  constructor(
    private readonly program: TypedProgram,
    private readonly judge: Prover,
  ) {}

  async of(suspects: readonly Suspect[]): Promise<Witness[]> {
    const uses = suspects.flatMap(usesIn).filter(({ body }) => body.module.role === "target");
    const byBody = new Map<Scope, FailingUse[]>();
    for (const use of uses) append(byBody, use.body, use);
    const witnesses: Witness[] = [];
    for (const use of uses.filter((each) => !this.worksElsewhere(each))) {
      const alike = byBody.get(use.body)!.filter(({ type }) => outlineOf(type) === outlineOf(use.type));
      const trail = await this.attempt(use, async () => {
        for (const each of this.trailsTo(use).trails) if (await this.isWitness(each, use, alike)) return each;
        return undefined;
      });
      if (trail) witnesses.push({ use, trail });
    }
    return witnesses;
  }

  /** Whether the tests on every way to the operation keep the value out. */
  async rulesOut(suspect: Suspect): Promise<boolean> {
    const uses = usesIn(suspect);
    for (const failure of suspect.failures) {
      let isKeptOut = false;
      for (const use of uses.filter(({ type }) =>
        givenIn(failure.fault).some((each) => outlineOf(each) === outlineOf(type)),
      ))
        isKeptOut ||= (await this.attempt(use, () => this.isKeptOut(use))) ?? false;
      if (!isKeptOut) return false;
    }
    return true;
  }

  /** Code that nests too deeply has no witness and is not ruled out, and a failure of ours costs one function. */
  private async attempt<T>({ suspect }: FailingUse, decide: () => Promise<T>): Promise<T | undefined> {
    try {
      return await decide();
    } catch (error) {
      if (!(error instanceof TooDeep)) this.program.propagation.breakdowns.set(suspect.site.activation!.body, error);
      return undefined;
    }
  }

  private trailsTo({ suspect, failure, type }: FailingUse, takesAnyBirth = false): ReturnType<Trails["to"]> {
    return new Trails(this.program.propagation, suspect.holds, takesAnyBirth).to(failure, type);
  }

  /** As in `x + x`, which gets text from one call and numbers from another, but never the two together. */
  private worksElsewhere({ suspect: { site, holds }, type }: FailingUse): boolean {
    const provenance = new Provenance(this.program.propagation, holds, type);
    return type !== NONE && site.knownSuccesses.some((fact) => holds(fact) && provenance.carriersIn(fact).length > 0);
  }

  private async isWitness(trail: Trail, use: FailingUse, alike: readonly FailingUse[]): Promise<boolean> {
    if (!hasCredibleShape(this.program.propagation, trail, use)) return false;
    const frames = new Frames(this.program, trail, use);
    if (frames.isRecursive || typeof (await this.judge.satisfy(pathOf(frames, trail, use))) === "string") return false;
    return isUnguarded(this.judge, frames, trail, use, alike);
  }

  private async isKeptOut(use: FailingUse): Promise<boolean> {
    const { body, node, type, failure } = use;
    // The flow graph narrows names and attributes, but not a call that is tested and then made again.
    if (node.kind === "Call") {
      const frame = new Frame(this.program, body, atomOf(type, node));
      frame.pin(frame.textOf(node));
      if ((await this.judge.satisfy(frame.at(failure.site.origin.node))) === "unsat") return true;
    }
    const { trails, isWhole } = this.trailsTo(use, true);
    if (!isWhole || trails.length === 0) return false;
    for (const trail of trails) {
      const frames = new Frames(this.program, trail, use);
      if (frames.isRecursive) return false;
      const hops = trail.map((hop) => frames.reaches(hop));
      const reached = and(...hops, frames.of(body).at(failure.site.origin.node), frames.of(body).mayCarry(node));
      if ((await this.judge.satisfy(reached)) !== "unsat") return false;
    }
    return true;
  }
}
