// Has Z3 decide, for an operation that fails for some value, whether the value can really get there.

import { groupBy } from "../../common/maps.js";
import { givenIn } from "../../inference/propagation/operation-site.js";
import { NONE } from "../../python/types/factory.js";
import { outerShapeOf, Provenance } from "../conflicts/provenance.js";
import type { SuspectOperation } from "../conflicts/suspect-operations.js";
import { TooDeep } from "../symbolic/expressions.js";
import { and, type Term } from "../symbolic/logic/terms.js";
import type { TypedProgram } from "../symbolic/program.js";
import type { Prover } from "../symbolic/prover.js";
import { atomOf, Frame, Frames } from "./frames.js";
import { isPlausiblePath, isIndependentOfOtherTests } from "./plausible-paths.js";
import { type FailingUse, usesIn } from "./uses.js";
import { type ValuePath, ValuePathFinder } from "./value-paths.js";

export interface Witness {
  readonly use: FailingUse;
  readonly path: ValuePath;
}

function formulaOf(frames: Frames, path: ValuePath, use: FailingUse): Term {
  return and(...path.map((hop) => frames.taken(hop)), frames.fails(use));
}

export class WitnessSearch {
  constructor(
    private readonly program: TypedProgram,
    private readonly prover: Prover,
  ) {}

  async of(suspects: readonly SuspectOperation[]): Promise<Witness[]> {
    const uses = suspects.flatMap(usesIn).filter(({ body }) => body.module.role === "target");
    const byBody = groupBy(uses, (use) => use.body);
    const witnesses: Witness[] = [];
    for (const use of uses.filter((each) => !this.worksElsewhere(each))) {
      const alike = byBody.get(use.body)!.filter(({ type }) => outerShapeOf(type) === outerShapeOf(use.type));
      const path = await this.attempt(use, async () => {
        for (const each of this.pathsTo(use).paths) if (await this.isWitness(each, use, alike)) return each;
        return undefined;
      });
      if (path) witnesses.push({ use, path });
    }
    return witnesses;
  }

  /** Whether the tests on every way to the operation keep the value out. */
  async rulesOut(suspect: SuspectOperation): Promise<boolean> {
    const uses = usesIn(suspect);
    for (const failure of suspect.failures) {
      let isKeptOut = false;
      for (const use of uses.filter(({ type }) =>
        givenIn(failure.fault).some((each) => outerShapeOf(each) === outerShapeOf(type)),
      ))
        isKeptOut ||= (await this.attempt(use, () => this.isKeptOut(use))) ?? false;
      if (!isKeptOut) return false;
    }
    return true;
  }

  /** Code that nests too deeply has no witness and is not ruled out. An internal error skips only its function. */
  private async attempt<T>({ suspect }: FailingUse, decide: () => Promise<T>): Promise<T | undefined> {
    try {
      return await decide();
    } catch (error) {
      if (!(error instanceof TooDeep))
        this.program.propagation.internalErrors.set(suspect.site.activation!.body, error);
      return undefined;
    }
  }

  private pathsTo({ suspect, failure, type }: FailingUse, includesPossible = false): ReturnType<ValuePathFinder["to"]> {
    return new ValuePathFinder(this.program.propagation, suspect.holds, includesPossible).to(failure, type);
  }

  /** Whether the type also works here, as in `x + x` that gets text from one call and numbers from another. */
  private worksElsewhere({ suspect: { site, holds }, type }: FailingUse): boolean {
    const provenance = new Provenance(this.program.propagation, holds, type);
    return type !== NONE && site.knownSuccesses.some((fact) => holds(fact) && provenance.carriersIn(fact).length > 0);
  }

  private async isWitness(path: ValuePath, use: FailingUse, alike: readonly FailingUse[]): Promise<boolean> {
    if (!isPlausiblePath(this.program.propagation, path, use)) return false;
    const frames = new Frames(this.program, path, use);
    if (frames.isRecursive || typeof (await this.prover.satisfy(formulaOf(frames, path, use))) === "string")
      return false;
    return isIndependentOfOtherTests(this.prover, frames, path, use, alike);
  }

  private async isKeptOut(use: FailingUse): Promise<boolean> {
    const { body, node, type, failure } = use;
    // The flow graph narrows names and attributes, but not a call that is tested and then made again.
    if (node.kind === "Call") {
      const frame = new Frame(this.program, body, atomOf(type, node));
      frame.pin(frame.textOf(node));
      if ((await this.prover.satisfy(frame.at(failure.site.origin.node))) === "unsat") return true;
    }
    const { paths, isComplete } = this.pathsTo(use, true);
    if (!isComplete || paths.length === 0) return false;
    for (const path of paths) {
      const frames = new Frames(this.program, path, use);
      if (frames.isRecursive) return false;
      const hops = path.map((hop) => frames.reaches(hop));
      const reached = and(...hops, frames.of(body).at(failure.site.origin.node), frames.of(body).mayCarry(node));
      if ((await this.prover.satisfy(reached)) !== "unsat") return false;
    }
    return true;
  }
}
