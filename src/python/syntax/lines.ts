// Converts offsets to lines and columns. Python ends a line at LF, CRLF or CR, and nowhere else.

export interface Position {
  /** From 1. */
  readonly line: number;
  /** From 1, in code points. */
  readonly column: number;
}

export class LineMap {
  private readonly starts = [0];
  /** The offsets of the second halves of surrogate pairs, which take no column. */
  private readonly pairEnds: number[] = [];

  constructor(private readonly text: string) {
    for (const found of text.matchAll(/\r\n?|\n/g)) this.starts.push(found.index + found[0].length);
    for (const found of text.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g)) this.pairEnds.push(found.index + 1);
  }

  position(offset: number): Position {
    const end = Math.max(0, Math.min(offset, this.text.length));
    const line = countBelow(this.starts, end + 1);
    const start = this.lineStart(line);
    const pairs = countBelow(this.pairEnds, end) - countBelow(this.pairEnds, start);
    return { line, column: end - start - pairs + 1 };
  }

  /** A line past the last one starts at the end of the text. */
  lineStart(line: number): number {
    return this.starts[Math.max(line, 1) - 1] ?? this.text.length;
  }

  /** Without its line ending. */
  lineText(line: number): string {
    return this.text.slice(this.lineStart(line), this.lineStart(line + 1)).replace(/(?:\r\n?|\n)$/, "");
  }
}

function countBelow(sorted: readonly number[], bound: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
