// Tables of integers in typed arrays. There are tens of millions of rows, which the garbage collector need not visit.

const FIRST_ROWS = 256;

/** Rows count from 1, so that 0 means none. */
export class Rows {
  private cells: Int32Array;
  /** One more than the last row. */
  end = 1;

  constructor(private readonly width: number) {
    this.cells = new Int32Array(FIRST_ROWS * width);
  }

  add(): number {
    if (this.end * this.width === this.cells.length) {
      const { cells } = this;
      this.cells = new Int32Array(2 * cells.length);
      this.cells.set(cells);
    }
    return this.end++;
  }

  get(row: number, column: number): number {
    return this.cells[row * this.width + column]!;
  }

  set(row: number, column: number, value: number): void {
    this.cells[row * this.width + column] = value;
  }
}

const KEY_WIDTH = 4;
const VALUE = KEY_WIDTH;
const NEXT = KEY_WIDTH + 1;

function hashOf(a: number, b: number, c: number, d: number): number {
  const mixed = Math.imul(Math.imul(Math.imul(b, 0x9e3779b1) ^ c, 0x85ebca6b) ^ d, 0xc2b2ae35);
  // Keys with the same first number are looked up together, so near buckets make better use of the CPU's cache.
  return 8 * a + (mixed >>> 15) * Number(c !== 0) + (b & 7);
}

/** A map from four whole numbers to one, which is 0 until it is set. */
export class NumberMap {
  private readonly entries = new Rows(NEXT + 1);
  private buckets = new Int32Array(FIRST_ROWS);

  /** The entry for a key, which is made if need be. */
  entry(a: number, b: number, c: number, d: number): number {
    const { entries } = this;
    const bucket = hashOf(a, b, c, d) & (this.buckets.length - 1);
    for (let row = this.buckets[bucket]!; row !== 0; row = entries.get(row, NEXT)) {
      if (entries.get(row, 0) === a && entries.get(row, 1) === b)
        if (entries.get(row, 2) === c && entries.get(row, 3) === d) return row;
    }
    const row = entries.add();
    entries.set(row, 0, a);
    entries.set(row, 1, b);
    entries.set(row, 2, c);
    entries.set(row, 3, d);
    entries.set(row, NEXT, this.buckets[bucket]!);
    this.buckets[bucket] = row;
    if (row > this.buckets.length) this.rehash();
    return row;
  }

  get(entry: number): number {
    return this.entries.get(entry, VALUE);
  }

  set(entry: number, value: number): void {
    this.entries.set(entry, VALUE, value);
  }

  private rehash(): void {
    const { entries } = this;
    const buckets = (this.buckets = new Int32Array(4 * this.buckets.length));
    for (let row = 1; row < entries.end; row++) {
      const hash = hashOf(entries.get(row, 0), entries.get(row, 1), entries.get(row, 2), entries.get(row, 3));
      entries.set(row, NEXT, buckets[hash & (buckets.length - 1)]!);
      buckets[hash & (buckets.length - 1)] = row;
    }
  }
}
