// Orders the side effects of one body, so that two reads with no change between them are known to agree.

import type * as ast from "../../../python/syntax/tree.js";
import type { BodySyntax } from "../body-syntax.js";
import { descend } from "../expressions.js";
import type { Effects } from "./effects.js";
import { type Effect, mayChange, NO_EFFECT, type Storage, STATE, combined } from "./model.js";
import { statementsOf, stepsOf } from "./order.js";

/** Gives the version of each storage: `0` at the start, and the same at two moments only if it cannot have changed. */
export type Moment = (storage: Storage) => string;

export const START: Moment = () => "0";

interface Change {
  readonly id: number;
  readonly before: Change | undefined;
  /** The effect of a loop is filled in once its body has been read. */
  effect: Effect;
}

type Head = Change | undefined;

function leaves(block: readonly ast.Node[]): boolean {
  return /^(Return|Raise|Break|Continue)$/.test(block.at(-1)?.kind ?? "");
}

export class Timeline {
  private readonly ready = new Map<ast.Node, Head>();
  private readonly done = new Map<ast.Node, Head>();
  /** Every effect so far, on whichever branch. */
  private readonly log: Effect[] = [];
  private head: Head;
  private lastId = 0;
  private state: "unread" | "read" | "unreadable" = "unread";

  constructor(
    private readonly effects: Effects,
    private readonly syntax: BodySyntax,
  ) {}

  /** The moment when the node's parts have run, and it is about to. For a loop, that is before its first item. */
  at(node: ast.Node): Moment {
    return (storage) => this.versionAt(this.ready, node, storage);
  }

  /** The moment when the node has run, and nothing has been done with its value. */
  after(node: ast.Node): Moment {
    return (storage) => this.versionAt(this.done, node, storage);
  }

  /** The moment when the caller gets the result, which is after every `finally` and `__exit__` around the statement. */
  leaving(statement: ast.Return): Moment {
    const isCleanUp = (node: ast.Node): boolean =>
      node.kind === "With" || (node.kind === "Try" && node.finalBody.length > 0);
    return this.after([...this.syntax.around(statement)].findLast(isCleanUp) ?? statement);
  }

  private versionAt(heads: ReadonlyMap<ast.Node, Head>, node: ast.Node, storage: Storage): string {
    if (this.state === "unread") {
      this.state = "unreadable";
      this.run(statementsOf(this.syntax.body.node));
      this.state = "read";
    }
    if (this.state !== "read" || !heads.has(node)) return `@${++this.lastId}`;
    let change = heads.get(node);
    while (change && !mayChange(change.effect, storage)) change = change.before;
    return String(change?.id ?? 0);
  }

  private push(effect: Effect): Change {
    return (this.head = { id: ++this.lastId, before: this.head, effect });
  }

  private note(effect: Effect): void {
    if (!mayChange(effect, STATE)) return;
    this.log.push(effect);
    this.push(effect);
  }

  /** Goes on from `head`, after any part of what was logged since `mark`. */
  private resume(head: Head, mark: number): void {
    this.head = head;
    if (this.log.length > mark) this.push(combined(this.log.slice(mark)));
  }

  private run(nodes: readonly (ast.Node | undefined)[]): void {
    for (const node of nodes) if (node) descend(() => this.visit(node));
  }

  private operate(node: ast.Node): void {
    this.ready.set(node, this.head);
    this.note(this.effects.ofOperation(node, this.syntax.scopeOf(node)));
  }

  /** One of the blocks runs. What a block does before it jumps away is counted where it lands. */
  private branch(blocks: readonly (readonly ast.Node[])[]): void {
    const start = this.head;
    const ends = blocks.flatMap((block) => {
      const mark = this.log.length;
      this.head = start;
      this.run(block);
      return leaves(block) ? [] : [{ head: this.head, done: this.log.slice(mark) }];
    });
    this.head = ends.length === 1 ? ends[0]!.head : start;
    if (ends.length > 1) this.push(combined(ends.flatMap(({ done }) => done)));
  }

  /** Each iteration starts after the effects of any iteration. */
  private repeat(pass: () => void): Change {
    const [mark, top] = [this.log.length, this.push(NO_EFFECT)];
    pass();
    top.effect = combined(this.log.slice(mark));
    return top;
  }

  private iterate(loop: ast.For | ast.ForClause, pass: () => void): void {
    this.run([loop.iterable]);
    const entry = this.head;
    this.head = this.repeat(() => {
      this.operate(loop);
      this.run([loop.target]);
      pass();
    });
    this.ready.set(loop, entry);
  }

  private comprehend(node: ast.Comprehension, index: number): void {
    const clause = node.clauses[index];
    if (!clause) return this.run([node.key, node.element]);
    this.iterate(clause, () => {
      // Between two items, a set hashes the last one, and the consumer of a generator may run any code.
      this.operate(node);
      this.run(clause.conditions);
      descend(() => this.comprehend(node, index + 1));
    });
  }

  /** `while` leaves from its test, or by a `break` from anywhere in its body. */
  private loop(node: ast.For | ast.While): void {
    const [start, mark] = [this.head, this.log.length];
    if (node.kind === "For") this.iterate(node, () => this.run(node.body));
    else {
      let tested: Head;
      this.repeat(() => {
        this.run([node.test]);
        tested = this.head;
        this.run(node.body);
      });
      this.head = tested;
    }
    this.run(node.orElse);
    if (this.syntax.isInterrupted(node)) this.resume(start, mark);
  }

  private attempt({ body, handlers, orElse, finalBody }: ast.Try): void {
    const [start, mark] = [this.head, this.log.length];
    this.run([...body, ...orElse]);
    for (const handler of handlers) {
      this.resume(start, mark);
      this.run([handler]);
    }
    this.resume(start, mark);
    this.run(finalBody);
  }

  private visit(node: ast.Node): void {
    const [start, mark] = [this.head, this.log.length];
    switch (node.kind) {
      case "If":
        this.run([node.test]);
        this.branch([node.body, node.orElse]);
        break;
      case "IfExp":
        this.run([node.test]);
        this.branch([[node.body], [node.orElse]]);
        break;
      case "Assert": {
        this.run([node.test]);
        const passed = this.head;
        this.run([node.message]);
        this.head = passed;
        break;
      }
      case "For":
      case "While":
        this.loop(node);
        break;
      case "Comprehension":
        this.comprehend(node, 0);
        break;
      case "Try":
        this.attempt(node);
        break;
      case "With":
        this.run(stepsOf(node));
        this.resume(start, mark);
        this.operate(node);
        break;
      case "MatchCase": {
        this.run([node.pattern]);
        this.operate(node);
        this.run([node.guard]);
        this.branch([node.body, []]);
        break;
      }
      case "Tuple":
      case "List":
        // A target is unpacked before its parts are stored.
        if (this.syntax.isTarget(node)) this.operate(node);
        this.run(node.items);
        break;
      default:
        this.run(stepsOf(node));
        this.operate(node);
    }
    this.done.set(node, this.head);
    this.note(this.effects.ofUse(node, this.syntax.scopeOf(node)));
  }
}
