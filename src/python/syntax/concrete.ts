// The parser's output: a tree in which keywords and punctuation are nodes too, stored flat.

import { PythonSyntaxError } from "./errors.js";
import { NODE_NAMES } from "./tables.js";

/** A node of the concrete tree, as its index in the parser's buffer. */
export type ConcreteNode = number & { readonly brand: "Part" };

export class ConcreteTree {
  constructor(
    readonly source: string,
    /** Four numbers for each node, in postfix order: term, start, end, and the index where its descendants begin. */
    private readonly buffer: readonly number[],
  ) {}

  /** The name of the grammar's rule, or the spelling of a keyword or operator. */
  type(part: ConcreteNode): string {
    return NODE_NAMES[this.buffer[part]!]!;
  }

  start(part: ConcreteNode): number {
    return this.buffer[part + 1]!;
  }

  end(part: ConcreteNode): number {
    return this.buffer[part + 2]!;
  }

  text(part: ConcreteNode): string {
    return this.source.slice(this.start(part), this.end(part));
  }

  children(part: ConcreteNode): ConcreteNode[] {
    return this.between(this.buffer[part + 3]!, part);
  }

  /** For a node that is known to have children. */
  lastChild(part: ConcreteNode): ConcreteNode {
    return (part - 4) as ConcreteNode;
  }

  topLevel(): ConcreteNode[] {
    return this.between(0, this.buffer.length);
  }

  /** The first of `parts` that has this type. */
  find(parts: readonly ConcreteNode[], type: string): ConcreteNode | undefined {
    return parts.find((part) => this.type(part) === type);
  }

  /** What follows the first of `parts` that has this type. */
  after(parts: readonly ConcreteNode[], type: string): ConcreteNode | undefined {
    for (let index = 0; index < parts.length; index++) if (this.type(parts[index]!) === type) return parts[index + 1];
    return undefined;
  }

  error(part: ConcreteNode, message: string): PythonSyntaxError {
    return new PythonSyntaxError(message, this.start(part));
  }

  private between(first: number, end: number): ConcreteNode[] {
    const parts: ConcreteNode[] = [];
    for (let at = end - 4; at >= first; at = this.buffer[at + 3]! - 4) parts.push(at as ConcreteNode);
    return parts.reverse();
  }
}
