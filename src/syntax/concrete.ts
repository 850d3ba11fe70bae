// Runs the generated LR parser and offers its output as a concrete tree. The only importer of Lezer.

import { ContextTracker, ExternalTokenizer, type LRParser, type Stack } from "@lezer/lr";
import { diagnose } from "./diagnosis.js";
import { PythonSyntaxError } from "./errors.js";
import { type Layout, Mark } from "./layout.js";
import { MAX_PARSER_DEPTH } from "./limits.js";

interface Generated {
  readonly parser: LRParser;
  readonly layoutTokens: ExternalTokenizer;
  readonly terms: Readonly<Record<keyof typeof Mark | "indent" | "dedent", number>>;
}

// Lezer's public driver serves editors: it cuts long or deep input short, and packs a tree that we would only unpack.
// So we step its stack ourselves, through these internals, and package.json pins the version.
interface StackInternals extends Stack {
  readonly state: number;
  /** Three numbers for each unfinished construct. */
  readonly stack: readonly number[];
  /** Four numbers for each node, in postfix order: type, start, end, and its size in the buffer with its children. */
  readonly buffer: readonly number[];
}
interface ParseInternals {
  readonly stacks: readonly [StackInternals];
  readonly parser: { stateFlag(state: number, flag: number): boolean };
  advanceStack(stack: StackInternals, stacks: null, split: null): boolean;
}
const ACCEPTING = 2;

const { parser, layoutTokens, terms } = (await import(
  new URL("../../out/grammar/index.js", import.meta.url).href
)) as Generated;

/** A property key is interned, so that comparing it with a literal compares two pointers. */
const TYPE_NAMES = parser.nodeSet.types.map(({ name }) => Object.keys({ [name]: true })[0]!);

const TERM_OF_MARK = new Uint16Array(Object.keys(Mark).length + 1);
for (const [name, mark] of Object.entries(Mark)) TERM_OF_MARK[mark] = terms[name as keyof typeof Mark];

const blockDepth = new ContextTracker<number>({
  start: 0,
  shift: (depth, term) => (term === terms.indent ? depth + 1 : term === terms.dedent ? depth - 1 : depth),
  hash: (depth) => depth,
});

function tokenizerFor({ marks, ends, depths }: Layout): ExternalTokenizer {
  return new ExternalTokenizer((input, stack) => {
    const at = input.pos;
    const depth = depths[at]! - 1;
    const open = stack.context as number;
    if (depth >= 0 && depth !== open) input.acceptToken(depth > open ? terms.indent : terms.dedent);
    else if (marks[at] !== 0) input.acceptTokenTo(TERM_OF_MARK[marks[at]!]!, ends[at]!);
  });
}

export function parseConcrete(layout: Layout): ConcreteTree {
  const tokenizers = [{ from: layoutTokens, to: tokenizerFor(layout) }];
  const configured = parser.configure({ tokenizers, contextTracker: blockDepth });
  const parse = configured.startParse(layout.text) as unknown as ParseInternals;
  const [stack] = parse.stacks;
  while (parse.advanceStack(stack, null, null)) {
    if (stack.stack.length > MAX_PARSER_DEPTH * 3) {
      throw new PythonSyntaxError("this expression is nested too deeply", stack.pos);
    }
  }
  if (stack.pos < layout.text.length || !parse.parser.stateFlag(stack.state, ACCEPTING)) {
    const openBlocks = stack.context as number;
    throw diagnose(layout, { at: stack.pos, openBlocks, expectsBlock: stack.canShift(terms.indent) });
  }
  return new ConcreteTree(layout.text, stack.buffer);
}

/** A node of the concrete tree, as its index in the parser's buffer. */
export type Part = number & { readonly brand: "Part" };

export class ConcreteTree {
  constructor(
    readonly source: string,
    private readonly buffer: readonly number[],
  ) {}

  /** The name of the grammar's rule, or the spelling of a keyword or operator. */
  type(part: Part): string {
    return TYPE_NAMES[this.buffer[part]!]!;
  }

  start(part: Part): number {
    return this.buffer[part + 1]!;
  }

  end(part: Part): number {
    return this.buffer[part + 2]!;
  }

  text(part: Part): string {
    return this.source.slice(this.start(part), this.end(part));
  }

  children(part: Part): Part[] {
    return this.between(part + 4 - this.buffer[part + 3]!, part);
  }

  /** For a node that is known to have children. */
  lastChild(part: Part): Part {
    let at = part - 4;
    while (!this.isNode(at)) at -= 4;
    return at as Part;
  }

  topLevel(): Part[] {
    return this.between(0, this.buffer.length);
  }

  /** The first of `parts` that has this type. */
  find(parts: readonly Part[], type: string): Part | undefined {
    return parts.find((part) => this.type(part) === type);
  }

  /** What follows the first of `parts` that has this type. */
  after(parts: readonly Part[], type: string): Part | undefined {
    for (let index = 0; index < parts.length; index++) if (this.type(parts[index]!) === type) return parts[index + 1];
    return undefined;
  }

  error(part: Part, message: string): PythonSyntaxError {
    return new PythonSyntaxError(message, this.start(part));
  }

  private between(first: number, end: number): Part[] {
    const parts: Part[] = [];
    for (let at = end - 4; at >= first;) {
      if (this.isNode(at)) {
        parts.push(at as Part);
        at -= this.buffer[at + 3]!;
      } else at -= 4;
    }
    return parts.reverse();
  }

  /** Lezer's bookkeeping has a negative size, and the wrappers that it puts around repeated items have no name. */
  private isNode(at: number): boolean {
    return this.buffer[at + 3]! > 0 && TYPE_NAMES[this.buffer[at]!] !== "";
  }
}
