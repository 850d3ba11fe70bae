// The LR automaton: shifts tokens and reduces rules until the text is a concrete tree.

import { ConcreteTree } from "./concrete.js";
import { PythonSyntaxError } from "./errors.js";
import { MAX_PARSER_DEPTH } from "./limits.js";
import { describeParseError } from "./parse-errors.js";
import { isSpace, type TokenLayout, Mark } from "./scanner.js";
import * as Tables from "./tables.js";

const { actionFor, defaultAction, stateAfter, terms, LENGTH_SHIFT, REDUCE_FLAG, TERM_MASK } = Tables;
const NODE_COUNT = Tables.NODE_NAMES.length;

const TERM_OF_MARK = new Uint16Array(Object.keys(Mark).length + 1);
for (const [name, mark] of Object.entries(Mark)) {
  if (mark !== Mark.trivia) TERM_OF_MARK[mark] = terms[name as keyof typeof terms];
}

// For each symbol on the stack: the state after it, its offset, and how many numbers `nodes` held before it.
// Parsing is synchronous and never re-entered, so one stack serves every call.
const states = new Int32Array(MAX_PARSER_DEPTH + 1);
const starts = new Int32Array(MAX_PARSER_DEPTH + 1);
const bases = new Int32Array(MAX_PARSER_DEPTH + 1);

export function parseConcrete(layout: TokenLayout): ConcreteTree {
  const tokens = new Tokens(layout);
  const { token } = tokens;
  const nodes: number[] = [];
  let top = 0;
  let state = (states[0] = Tables.START_STATE);
  let end = 0;
  let hasToken = false;
  for (;;) {
    let action = defaultAction(state);
    if (action === 0) {
      if (!hasToken) tokens.read(state, end);
      hasToken = true;
      action = token.value < 0 ? 0 : actionFor(state, token.value);
      if (action === 0) break;
    }
    let start = end;
    let base = nodes.length;
    let term: number;
    if (action & REDUCE_FLAG) {
      const length = action >> LENGTH_SHIFT;
      top -= length;
      if (length > 0) {
        start = starts[top + 1]!;
        base = bases[top + 1]!;
      }
      term = action & TERM_MASK;
      state = stateAfter(states[top]!, term);
    } else {
      ({ value: term, start, end } = token);
      state = action;
      hasToken = false;
    }
    if (term < NODE_COUNT) nodes.push(term, start, end, base);
    if (++top > MAX_PARSER_DEPTH) throw new PythonSyntaxError("this expression is nested too deeply", start);
    states[top] = state;
    starts[top] = start;
    bases[top] = base;
  }
  if (token.value === Tables.END_OF_FILE && Tables.isAccepting(state)) return new ConcreteTree(layout.text, nodes);
  const expectsBlock = actionFor(state, terms.indent) !== 0;
  throw describeParseError(layout, { at: token.start, foundIndent: token.value === terms.indent, expectsBlock });
}

/** Merges the tokens that the scanner marked with those that Lezer reads. */
class Tokens {
  readonly token: Tables.Token = { value: -1, start: 0, end: 0 };
  private readonly readWord;
  private openBlocks = 0;

  constructor(private readonly layout: TokenLayout) {
    this.readWord = Tables.wordReader(layout.text);
  }

  read(state: number, from: number): void {
    const { text, marks, ends, depths } = this.layout;
    let at = from;
    while (marks[at] === Mark.trivia || isSpace(text.charCodeAt(at)))
      at = marks[at] === Mark.trivia ? ends[at]! : at + 1;
    const depth = depths[at]! - 1;
    if (depth >= 0 && depth !== this.openBlocks) {
      const opens = depth > this.openBlocks;
      this.openBlocks += opens ? 1 : -1;
      this.set(opens ? terms.indent : terms.dedent, at, at);
    } else if (marks[at] !== 0) this.set(TERM_OF_MARK[marks[at]!]!, at, ends[at]!);
    else if (at === text.length) this.set(Tables.END_OF_FILE, at, at);
    else this.readWord(state, at, this.token);
  }

  private set(value: number, start: number, end: number): void {
    this.token.value = value;
    this.token.start = start;
    this.token.end = end;
  }
}
