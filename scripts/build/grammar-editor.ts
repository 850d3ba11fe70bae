// Edits the text of a Lezer grammar. Every edit throws unless it finds its place, so an upstream change cannot slip by.

/** Braces, and the strings, character sets and comments in which a brace does not count. */
const BRACE_OR_QUOTED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[$!]\[(?:\\.|[^\]\\])*\]|\/\/.*|[{}]/g;

export class GrammarEditor {
  constructor(public text: string) {}

  /** Gives the rule or block called `name` a new body. */
  redefine(name: string, body: string): void {
    const { open, end } = this.locate(name);
    this.splice(open, end, `{ ${body} }`);
  }

  remove(...names: string[]): void {
    for (const name of names) {
      const { start, end } = this.locate(name);
      this.splice(start, end, "");
    }
  }

  /** Replaces the one occurrence of `anchor` inside the rule called `name`. */
  replaceIn(name: string, anchor: string, replacement: string): void {
    const { open, end } = this.locate(name);
    const at = open + onlyIndexOf(this.text.slice(open, end), anchor, `the rule ${name}`);
    this.splice(at, at + anchor.length, replacement);
  }

  replaceEverywhere(anchor: string, replacement: string): void {
    if (!this.text.includes(anchor)) throw new Error(`The grammar does not contain \`${anchor}\``);
    this.text = this.text.split(anchor).join(replacement);
  }

  /** Replaces everything from `first` up to, but not including, `next`. */
  replaceRange(first: string, next: string, replacement: string): void {
    const start = onlyIndexOf(this.text, first, "the grammar");
    const end = this.text.indexOf(next, start + first.length);
    if (end < 0) throw new Error(`The grammar has no \`${next}\` after \`${first}\``);
    this.splice(start, end, replacement);
  }

  add(rules: string): void {
    this.text += `\n${rules}\n`;
  }

  private splice(start: number, end: number, replacement: string): void {
    this.text = this.text.slice(0, start) + replacement + this.text.slice(end);
  }

  private locate(name: string): { start: number; open: number; end: number } {
    const heads = [...this.text.matchAll(new RegExp(String.raw`(?<![\w"])${name}(?:\[[^\]]*\]|<\w+>)? \{`, "g"))];
    const head = heads[0];
    if (!head || heads.length > 1) throw new Error(`The grammar defines ${name} ${heads.length} times, not once`);
    const open = head.index + head[0].length - 1;
    let depth = 0;
    for (const found of this.text.slice(open).matchAll(BRACE_OR_QUOTED)) {
      if (found[0] === "{") depth++;
      if (found[0] === "}" && --depth === 0) return { start: head.index, open, end: open + found.index + 1 };
    }
    throw new Error(`The definition of ${name} is never closed`);
  }
}

function onlyIndexOf(text: string, anchor: string, place: string): number {
  const count = text.split(anchor).length - 1;
  if (count !== 1) throw new Error(`Expected \`${anchor}\` once in ${place}, but found it ${count} times`);
  return text.indexOf(anchor);
}
