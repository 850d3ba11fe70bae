import fc from "fast-check";

const FRAGMENTS = [
  ..."()[]{}:;,.=*-!#@/\\'\"_0 \t\n\r\fé\ud800",
  ...["", "**", ":=", "f'", '"""', " as ", " if ", " in ", "not ", "lambda ", " for ", "yield ", "match ", "type "],
];

const edit = fc.record({ at: fc.nat(), removed: fc.nat(3), inserted: fc.constantFrom(...FRAGMENTS) });

export const mutated = (sources: readonly string[]) =>
  fc.tuple(fc.constantFrom(...sources), fc.array(edit, { maxLength: 3 })).map(([source, edits]) =>
    edits.reduce((text, { at, removed, inserted }) => {
      const start = at % (text.length + 1);
      return text.slice(0, start) + inserted + text.slice(start + removed);
    }, source),
  );
