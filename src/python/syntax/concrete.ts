// The parser's output: a tree in which keywords and punctuation are nodes too, stored flat.

import { PythonSyntaxError } from "./errors.js";
import { NODE_NAMES } from "./tables.js";

/** A node of the concrete tree, as its index in the parser's buffer. */
export type ConcreteNode = number & { readonly brand: "ConcreteNode" };

export class ConcreteTree {
  constructor(
    readonly source: string,
    /** Four numbers for each node, in postfix order: term, start, end, and the index where its descendants begin. */
    private readonly buffer: readonly number[],
  ) {}

  /** The name of the grammar's rule, or the spelling of a keyword or operator. */
  type(node: ConcreteNode): string {
    return NODE_NAMES[this.buffer[node]!]!;
  }

  start(node: ConcreteNode): number {
    return this.buffer[node + 1]!;
  }

  end(node: ConcreteNode): number {
    return this.buffer[node + 2]!;
  }

  text(node: ConcreteNode): string {
    return this.source.slice(this.start(node), this.end(node));
  }

  children(node: ConcreteNode): ConcreteNode[] {
    return this.between(this.buffer[node + 3]!, node);
  }

  /** The node must have children. */
  lastChild(node: ConcreteNode): ConcreteNode {
    return (node - 4) as ConcreteNode;
  }

  topLevel(): ConcreteNode[] {
    return this.between(0, this.buffer.length);
  }

  /** The first of `nodes` that has this type. */
  find(nodes: readonly ConcreteNode[], type: string): ConcreteNode | undefined {
    return nodes.find((node) => this.type(node) === type);
  }

  /** The node after the first of `nodes` that has this type. */
  after(nodes: readonly ConcreteNode[], type: string): ConcreteNode | undefined {
    for (let index = 0; index < nodes.length; index++) if (this.type(nodes[index]!) === type) return nodes[index + 1];
    return undefined;
  }

  error(node: ConcreteNode, message: string): PythonSyntaxError {
    return new PythonSyntaxError(message, this.start(node));
  }

  private between(first: number, end: number): ConcreteNode[] {
    const nodes: ConcreteNode[] = [];
    for (let at = end - 4; at >= first; at = this.buffer[at + 3]! - 4) nodes.push(at as ConcreteNode);
    return nodes.reverse();
  }
}
