// Tracks which blocks are open from line to line.

import { PythonSyntaxError } from "./errors.js";
import { MAX_BLOCK_DEPTH } from "./limits.js";

/** Measured twice: Python rejects indentation whose meaning depends on how wide a tab is. */
interface Width {
  readonly withWideTabs: number;
  readonly withNarrowTabs: number;
}

export class Indentation {
  private readonly blocks = [{ withWideTabs: 0, withNarrowTabs: 0, isMatch: false }];

  /** Whether the current line stands directly under a `match`. */
  get isInMatch(): boolean {
    return this.blocks.at(-1)!.isMatch;
  }

  /** Enters a line whose indentation runs from `start` to `end`. Returns its number of enclosing blocks. */
  enterLine(text: string, start: number, end: number, afterMatch: boolean): number {
    const { blocks } = this;
    const { withWideTabs, withNarrowTabs } = measure(text, start, end);
    let block = blocks.at(-1)!;
    if (withWideTabs > block.withWideTabs) {
      if (withNarrowTabs <= block.withNarrowTabs) throw mixedTabs(end);
      if (blocks.length > MAX_BLOCK_DEPTH) {
        throw new PythonSyntaxError(`blocks are nested more than ${MAX_BLOCK_DEPTH} deep`, end);
      }
      return blocks.push({ withWideTabs, withNarrowTabs, isMatch: afterMatch }) - 1;
    }
    while (withWideTabs < block.withWideTabs) {
      blocks.pop();
      block = blocks.at(-1)!;
    }
    if (withWideTabs !== block.withWideTabs) {
      throw new PythonSyntaxError("this indentation matches no enclosing block", end);
    }
    if (withNarrowTabs !== block.withNarrowTabs) throw mixedTabs(end);
    return blocks.length - 1;
  }
}

function measure(text: string, start: number, end: number): Width {
  let wide = 0;
  let narrow = 0;
  for (let at = start; at < end; at++) {
    const character = text[at];
    if (character === " " || character === "\t") {
      wide += character === " " ? 1 : 8 - (wide % 8);
      narrow++;
    } else if (character === "\f") {
      wide = narrow = 0;
    } else if (character === "\\" && wide > 0) {
      // A backslash after some indentation fixes the width. In the first column, the next line decides it.
      return { withWideTabs: wide, withNarrowTabs: wide };
    }
  }
  return { withWideTabs: wide, withNarrowTabs: narrow };
}

function mixedTabs(offset: number): PythonSyntaxError {
  return new PythonSyntaxError("this indentation mixes tabs and spaces inconsistently", offset);
}
