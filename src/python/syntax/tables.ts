// The LR tables and the tokenizer that Lezer generated during the build. The only file that touches Lezer.
// Lezer's own driver serves editors: it cuts long or deep input short, and searches its packed tables at every step.
// So `driver.ts` runs the automaton, through the internals named here, and package.json pins Lezer's version.

import type { LRParser } from "@lezer/lr";
import { packageFile } from "../../common/package-files.js";
import type { Mark } from "./scanner.js";

export interface Token {
  /** The term, or -1 where no token starts. */
  value: number;
  start: number;
  end: number;
}

interface ParserInternals {
  readonly top: readonly [state: number, term: number];
  readonly states: Uint32Array;
  readonly maxTerm: number;
  readonly minRepeatTerm: number;
  readonly eofTerm: number;
  readonly tokenizers: readonly { token(input: unknown, stack: unknown): void }[];
  /** The grammar specialises one token: a name may be a keyword. */
  readonly specialized: Uint16Array;
  readonly specializers: readonly [(word: string) => number];
  stateSlot(state: number, slot: number): number;
  stateFlag(state: number, flag: number): boolean;
  hasAction(state: number, term: number): number;
  getGoto(state: number, term: number, loose: boolean): number;
}

interface ParseInternals {
  readonly stream: { reset(position: number, token: Token): unknown };
  readonly stacks: readonly [unknown];
}

const SLOTS_PER_STATE = 6;
const TOKENIZER_MASK_SLOT = 3;
const DEFAULT_REDUCE_SLOT = 4;
const ACCEPTING_FLAG = 2;

/** An action is 0 for an error, the next state for a shift, or this flag with a term and a length for a reduction. */
export const REDUCE_FLAG = 1 << 16;
export const TERM_MASK = REDUCE_FLAG - 1;
export const LENGTH_SHIFT = 19;

const generated = (await import(packageFile("out/grammar/index.js").href)) as {
  readonly parser: LRParser & ParserInternals;
  readonly terms: Readonly<Record<Exclude<keyof typeof Mark, "trivia"> | "indent" | "dedent", number>>;
};
const { parser } = generated;

export const { terms } = generated;
export const START_STATE = parser.top[0];
export const END_OF_FILE = parser.eofTerm;

/** The names of the terms that make nodes. Using each as a property key interns it, so V8 compares pointers. */
export const NODE_NAMES: readonly string[] = parser.nodeSet.types
  .slice(0, parser.minRepeatTerm)
  .map(({ name }) => Object.keys({ [name]: true })[0]!);

// A cache with an entry for each state and term. An entry holds its value plus one, so that 0 means "not yet filled".
const WIDTH = parser.maxTerm + 1;
const cells = new Int32Array((parser.states.length / SLOTS_PER_STATE) * WIDTH);

/** The reduction that a state makes whatever comes next, or 0. */
export function defaultAction(state: number): number {
  return parser.stateSlot(state, DEFAULT_REDUCE_SLOT);
}

export function actionFor(state: number, token: number): number {
  return (cells[state * WIDTH + token] ||= parser.hasAction(state, token) + 1) - 1;
}

export function stateAfter(state: number, rule: number): number {
  return (cells[state * WIDTH + rule] ||= parser.getGoto(state, rule, true) + 1) - 1;
}

export function isAccepting(state: number): boolean {
  return parser.stateFlag(state, ACCEPTING_FLAG);
}

/** Returns a function that reads the name, keyword, number or operator at `position` into `token`. */
export function wordReader(text: string): (state: number, position: number, token: Token) => void {
  const { stream, stacks } = parser.startParse(text) as unknown as ParseInternals;
  return (state, position, token) => {
    const input = stream.reset(position, token);
    // Bit 0 is the placeholder for the scanner's tokens. A state sets at most one of the other bits.
    const index = 31 - Math.clz32(parser.stateSlot(state, TOKENIZER_MASK_SLOT));
    if (index > 0) parser.tokenizers[index]!.token(input, stacks[0]);
    if (token.value !== parser.specialized[0]) return;
    const keyword = parser.specializers[0](text.slice(position, token.end));
    if (keyword >= 0) token.value = keyword >> 1;
  };
}
