export type SExpression = string | SExpression[];

/** Parses Z3's output, and expands the `let`s in it. */
export function parseReply(text: string): SExpression[] {
  const stack: SExpression[][] = [[]];
  for (const token of text.match(/[()]|"(?:[^"]|"")*"|[^\s()]+/g) ?? []) {
    if (token === "(") stack.push([]);
    else {
      const finished = token === ")" ? stack.pop()! : token;
      stack.at(-1)!.push(finished);
    }
  }
  return stack[0]!.map((expression) => inlineLets(expression, new Map()));
}

function inlineLets(expression: SExpression, names: ReadonlyMap<string, SExpression>): SExpression {
  if (typeof expression === "string") return names.get(expression) ?? expression;
  if (expression[0] !== "let") return expression.map((part) => inlineLets(part, names));
  const bound = (expression[1] as [string, SExpression][]).map(
    ([name, value]) => [name, inlineLets(value, names)] as const,
  );
  return inlineLets(expression[2]!, new Map([...names, ...bound]));
}

/** Makes a name from the user's program safe inside an SMT-LIB symbol or comment. */
export function plainText(name: string): string {
  return name.replace(/[^\w.:[\]/ -]/g, "_");
}
