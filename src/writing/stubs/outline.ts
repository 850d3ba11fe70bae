// Finds what the body of a module or class defines, and which definition of each name its stub shows.

import { remember } from "../../common/maps.js";
import { conditionOf, mentionsTypeChecking } from "../../python/binding/conditions.js";
import { referenceKey } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import { staticOutcome } from "../../python/binding/static-conditions.js";
import { topPackageOf } from "../../python/project/import-paths.js";
import { stringOf } from "../../python/syntax/constants.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { conditionText } from "./conditions.js";
import { fullNameAt, type StubProgram } from "./model.js";

/** One side of an `if` on the version or platform. */
export interface Branch {
  readonly statement: ast.If;
  readonly condition: string;
  readonly isElse: boolean;
}

interface Reachability {
  readonly branches: readonly Branch[];
  /** Whether the definition is in a `try`, or under a test that a stub cannot repeat. */
  readonly isUncertain: boolean;
  /** Under `if TYPE_CHECKING:`, with no counterpart at run time. */
  readonly isCheckOnly: boolean;
  /** A later `del` is sure to unbind it. */
  readonly isDeleted?: boolean;
}

type Definition =
  | { readonly kind: "function"; readonly nodes: readonly ast.FunctionDef[] }
  | { readonly kind: "class"; readonly node: ast.ClassDef }
  | { readonly kind: "alias"; readonly node: ast.TypeAlias }
  | { readonly kind: "import"; readonly node: ast.ImportAlias; readonly statement: ast.Import | ast.ImportFrom }
  | {
      readonly kind: "variable";
      readonly node: ast.Name | ast.Attribute;
      readonly annotation?: ast.Expression | undefined;
      readonly value?: ast.Expression | undefined;
    };

export type Entry = Reachability & Definition & { readonly name: string };
export type EntryOf<Kind extends Entry["kind"]> = Extract<Entry, { kind: Kind }>;

export const UNCONDITIONAL: Reachability = { branches: [], isUncertain: false, isCheckOnly: false };

function areExclusive(a: Reachability, b: Reachability): boolean {
  return a.branches.some((x) => b.branches.some((y) => x.statement === y.statement && x.isElse !== y.isElse));
}

function isMainGuard(test: ast.Expression): boolean {
  if (test.kind === "BoolOp" && test.operator === "and") return test.values.some(isMainGuard);
  const sides = test.kind === "Compare" && test.operators[0] === "==" ? [test.left, ...test.comparators] : [];
  return sides.some((side) => referenceKey(side) === "__name__") && sides.map(stringOf).includes("__main__");
}

class Outliner {
  readonly entries: Entry[] = [];
  readonly byName = new Map<string, Entry[]>();

  constructor(
    private readonly program: StubProgram,
    private readonly scope: Scope,
  ) {}

  block(statements: readonly ast.Statement[], at: Reachability): void {
    for (const statement of statements) this.statement(statement, at);
  }

  private statement(node: ast.Statement, at: Reachability): void {
    const uncertain = { ...at, isUncertain: true };
    switch (node.kind) {
      case "FunctionDef":
        return this.add({ ...at, kind: "function", name: node.name.text, nodes: [node] });
      case "ClassDef":
        return this.add({ ...at, kind: "class", name: node.name.text, node });
      case "TypeAlias":
        return this.add({ ...at, kind: "alias", name: node.name.id, node });
      case "Import":
      case "ImportFrom":
        if (node.kind === "ImportFrom" && node.module === "__future__") return;
        for (const alias of node.names) {
          const name = alias.asName ?? topPackageOf(alias.name);
          this.add({ ...at, kind: "import", name, node: alias, statement: node });
        }
        return;
      case "Assign":
        return node.targets.forEach((target) => this.target(target, at, node.value));
      case "AnnAssign":
        return this.target(node.target, at, node.value, node.annotation);
      case "Delete":
        for (const target of node.targets) if (target.kind === "Name") this.delete(target.id, at);
        return;
      case "If":
        return this.conditional(node, at);
      case "Try":
        this.block([...node.body, ...node.orElse, ...node.handlers.flatMap(({ body }) => body)], uncertain);
        return this.block(node.finalBody, at);
      case "With":
        return this.block(node.body, at);
      case "Match":
        return node.cases.forEach(({ body }) => this.block(body, uncertain));
      default:
        // Names that a loop binds are not part of the interface.
        return;
    }
  }

  private conditional(statement: ast.If, at: Reachability): void {
    const { test, body, orElse } = statement;
    const { imports } = this.program;
    if (isMainGuard(test)) return this.block(orElse, at);
    const condition = conditionText(imports, conditionOf(test), this.scope);
    if (condition) {
      this.block(body, { ...at, branches: [...at.branches, { statement, condition, isElse: false }] });
      return this.block(orElse, { ...at, branches: [...at.branches, { statement, condition, isElse: true }] });
    }
    const outcome = staticOutcome(test, imports.project.target);
    if (outcome === undefined) return this.block([...body, ...orElse], { ...at, isUncertain: true });
    const [taken, other] = outcome ? [body, orElse] : [orElse, body];
    if (!mentionsTypeChecking(test)) return this.block(taken, at);
    this.block(taken, { ...at, isCheckOnly: true });
    this.block(other, { ...at, isUncertain: true });
  }

  private target(node: ast.Expression, at: Reachability, value?: ast.Expression, annotation?: ast.Expression): void {
    if (node.kind === "Name") this.add({ ...at, kind: "variable", name: node.id, node, value, annotation });
    else if (node.kind === "Starred") this.target(node.value, at);
    else if (node.kind === "Tuple" || node.kind === "List") for (const item of node.items) this.target(item, at);
  }

  private delete(name: string, at: Reachability): void {
    // A deleted name is kept as if only checkers saw it, since another declaration may still refer to it.
    const deleted = this.byName.get(name)?.filter((each) => !areExclusive(each, at));
    for (const each of deleted ?? []) {
      const isDeleted = !at.isUncertain && at.branches.length <= each.branches.length;
      this.replace(each, { ...each, isCheckOnly: true, isDeleted });
    }
  }

  private add(entry: Entry): void {
    const namesakes = remember(this.byName, entry.name, () => []);
    const rivals = namesakes.filter((each) => !areExclusive(each, entry) && !addsToImport(each, entry));
    const [rival] = rivals;
    if (rival?.kind === "function" && entry.kind === "function" && this.continues(rival, entry.nodes[0]!)) {
      this.replace(rival, { ...rival, nodes: [...rival.nodes, ...entry.nodes], isCheckOnly: entry.isCheckOnly });
    } else if (!rival || this.supersedes(entry, rival)) {
      for (const each of rivals) this.replace(each);
      namesakes.push(entry);
      this.entries.push(entry);
    } else if (rival.isCheckOnly && !entry.isCheckOnly) {
      this.replace(rival, { ...rival, isCheckOnly: false, isDeleted: false });
    }
  }

  private replace(old: Entry, ...replacement: Entry[]): void {
    for (const list of [this.entries, this.byName.get(old.name)!]) list.splice(list.indexOf(old), 1, ...replacement);
  }

  /** Whether `next` joins the earlier definitions: as an overload, their implementation or a property accessor. */
  private continues({ name, nodes }: EntryOf<"function">, next: ast.FunctionDef): boolean {
    const env = { program: this.program, scope: this.scope };
    return (
      nodes.at(-1)!.decorators.some((each) => fullNameAt(env, each) === "typing.overload") ||
      next.decorators.some((each) => each.kind === "Attribute" && lastName(each.value) === name)
    );
  }

  private supersedes(later: Entry, earlier: Entry): boolean {
    if (later.branches.length > earlier.branches.length) return false;
    if (earlier.kind === "import" && earlier.isUncertain) {
      const found = this.program.imports.imported({ ...earlier, scope: this.scope }).referent;
      return found?.kind === "missing" && later.isUncertain && later.kind !== "import";
    }
    if (later.kind === "variable") return earlier.kind === "variable" && !earlier.annotation && !!later.annotation;
    return !later.isUncertain && (later.kind !== "import" || earlier.kind !== "import");
  }
}

/** `import a.b` and `import a.c` bind one name, and both count; so does each star. */
function addsToImport(a: Entry, b: Entry): boolean {
  if (a.kind !== "import" || b.kind !== "import") return false;
  const isPlain = [a, b].every(({ statement, node }) => statement.kind === "Import" && !node.asName);
  return a.name === "*" || (isPlain && a.node.name !== b.node.name);
}

/** The body's definitions, in source order. A name has several entries only in branches that exclude each other. */
export function outline(program: StubProgram, scope: Scope, body: readonly ast.Statement[]): Entry[] {
  const outliner = new Outliner(program, scope);
  outliner.block(body, UNCONDITIONAL);
  return outliner.entries;
}
