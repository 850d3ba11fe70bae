// `check --prove`: finds the program's claims (casts, assertions, ranges, tag guards), and has each one decided.

import { mentionsTypeChecking } from "../../python/binding/conditions.js";
import type { Scope, ScopedNode } from "../../python/binding/model.js";
import { renderLineAt } from "../../python/project/locations.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Conflict } from "../conflicts/model.js";
import type { BodyEvaluator } from "../symbolic/body-evaluator.js";
import { TooDeep } from "../symbolic/expressions.js";
import type { TypedProgram } from "../symbolic/program.js";
import { Prover } from "../symbolic/prover.js";
import { syntaxIndexOf } from "../symbolic/syntax-index.js";
import { castOperands, proveAssertion, proveCast } from "./casts.js";
import { ClaimEvaluator } from "./claim-evaluator.js";
import { proveRange, rangeClaims } from "./ranges.js";
import { decideTagClaims } from "./tags/accesses.js";
import { likelyFamilies } from "./tags/families.js";
import { TaggedUnion } from "./tags/tagged-union.js";
import { bypassesRangeCheck } from "./unchecked-ranges.js";
import type { ProofCounts, Verdict } from "./verdicts.js";

export interface Proofs {
  readonly conflicts: readonly Conflict[];
  readonly counts: ProofCounts;
  readonly warnings: readonly string[];
  /** How many of the queries needed Z3. */
  readonly queries: number;
}

type Claim = (prover: Prover, evaluator: BodyEvaluator) => Promise<Verdict>;

function isCast({ declarations: { resolver } }: TypedProgram, call: ast.Call, scope: Scope): boolean {
  const operands =
    call.args.length === 2 && resolver.fullNameOf(call.callee, scope) === "typing.cast" && castOperands(call);
  return Boolean(operands) && resolver.fullNameOf(castOperands(call)![0], scope) !== "typing.Any";
}

function claimsAt(program: TypedProgram, { node, scope }: ScopedNode): Claim[] {
  if (node.kind === "Assert") return [(prover, evaluator) => proveAssertion(prover, evaluator, node)];
  if (node.kind === "Call" && isCast(program, node, scope))
    return [(prover, evaluator) => proveCast(prover, evaluator, node)];
  if (!program.hasRanges) return [];
  const claims = rangeClaims(program, node, scope).map(
    (claim): Claim =>
      (prover, evaluator) =>
        proveRange(prover, evaluator, claim),
  );
  return bypassesRangeCheck(program, node, scope) ? [...claims, () => Promise.resolve("undecided")] : claims;
}

/** Whether a `TYPE_CHECKING` block holds more than declarations. The flow graph enters it, but a real run does not. */
function runsOtherwise(program: TypedProgram, body: Scope): boolean {
  const isDeclaration = (each: ast.Statement): boolean =>
    /^(Import|ImportFrom|ClassDef|FunctionDef|TypeAlias|Pass)$/.test(each.kind) ||
    (each.kind === "AnnAssign" && !each.value);
  return program.syntaxOf(body).nodes.some((node) => {
    if (!("test" in node) || !mentionsTypeChecking(node.test)) return false;
    return node.kind !== "If" || ![...node.body, ...node.orElse].every(isDeclaration);
  });
}

export async function prove(program: TypedProgram, onInstance?: (name: string, text: string) => void): Promise<Proofs> {
  const { declarations, propagation } = program;
  const prover = new Prover(onInstance);
  const modules = new Set(propagation.survey.modules.filter(({ role }) => role === "target"));
  const warnings: string[] = [];
  const verdicts: Verdict[] = [];
  /** An internal error leaves one claim undecided, and does not end the run. */
  const attempt = async (place: ScopedNode, work: () => Promise<void>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      verdicts.push("undecided");
      if (error instanceof TooDeep) return;
      const cause = error instanceof Error ? error.message : String(error);
      warnings.push(
        `${renderLineAt(place.scope.module, place.node.start)}: a claim stays undecided, after an internal failure: ${cause}`,
      );
    }
  };
  const castsByTag = new Map<ast.Node, Verdict>();
  for (const family of likelyFamilies(program)) {
    await attempt(family.classes[0]!, async () => {
      const union = await TaggedUnion.infer(program, prover, family);
      const found = union && (await decideTagClaims(union, modules));
      verdicts.push(...(found?.verdicts ?? []));
      for (const [call, verdict] of found?.casts ?? []) if (verdict !== "undecided") castsByTag.set(call, verdict);
    });
  }
  for (const [body, sites] of syntaxIndexOf(declarations).statements) {
    if (!modules.has(body.module)) continue;
    let evaluator: BodyEvaluator | undefined;
    const claims = sites.flatMap((site) => claimsAt(program, site).map((claim) => ({ ...site, claim })));
    if (claims.length > 0 && runsOtherwise(program, body)) {
      verdicts.push(...claims.map(() => "undecided" as const));
      continue;
    }
    for (const site of claims.sort((a, b) => a.node.start - b.node.start)) {
      await attempt(site, async () => {
        const verdict = await site.claim(prover, (evaluator ??= new ClaimEvaluator(program, body)));
        verdicts.push(verdict === "proved" ? verdict : (castsByTag.get(site.node) ?? verdict));
      });
    }
  }
  const conflicts = verdicts.filter((verdict) => typeof verdict !== "string");
  const proved = verdicts.filter((verdict) => verdict === "proved").length;
  return {
    conflicts,
    counts: { proved, refuted: conflicts.length, undecided: verdicts.length - proved - conflicts.length },
    warnings: [...program.contracts.warnings, ...warnings],
    queries: prover.queries,
  };
}
