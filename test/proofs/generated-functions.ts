// Random integer functions of `x` and `y`, each with one claim: its only `return`.

import fc from "fast-check";

export interface Generated {
  readonly body: readonly string[];
  readonly claim: string;
  readonly hasLoop: boolean;
}

const variable = fc.constantFrom("x", "y", "a", "b");
const number = fc.integer({ min: -4, max: 9 }).map((value) => `(${value})`);

function expression(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return fc.oneof(variable, variable, number);
  const part = expression(depth - 1);
  const operator = fc.constantFrom("+", "-", "*", "//", "%", "&", "|", "^");
  return fc.oneof(
    part,
    { weight: 4, arbitrary: fc.tuple(part, operator, part).map((words) => `(${words.join(" ")})`) },
    fc.tuple(part, fc.constantFrom("<<", ">>"), fc.constantFrom("x", "y", "2")).map((words) => `(${words.join(" ")})`),
    fc.tuple(fc.constantFrom("-", "~", "abs"), part).map(([sign, value]) => `${sign}(${value})`),
    fc.tuple(fc.constantFrom("min", "max"), part, part).map(([name, a, b]) => `${name}(${a}, ${b})`),
    fc.tuple(part, fc.constantFrom("and", "or"), part).map((words) => `(${words.join(" ")})`),
    fc.tuple(part, condition(depth - 1), part).map(([a, test, b]) => `(${a} if ${test} else ${b})`),
  );
}

function condition(depth: number): fc.Arbitrary<string> {
  const part = expression(depth);
  const comparison = fc.tuple(part, fc.constantFrom("<", "<=", "==", "!=", ">"), part).map((words) => words.join(" "));
  const pair = fc
    .tuple(comparison, fc.constantFrom("and", "or", "and not"), comparison)
    .map((words) => words.join(" "));
  return fc.oneof(comparison, comparison, pair, part);
}

const indent = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);

function block(depth: number): fc.Arbitrary<string[]> {
  const assignment = fc
    .tuple(fc.constantFrom("a", "b"), fc.constantFrom("=", "=", "+=", "-="), expression(2))
    .map((words) => [words.join(" ")]);
  if (depth === 0) return assignment;
  const inner = block(depth - 1);
  const small = fc.tuple(expression(1), fc.constantFrom("pass", "break", "continue"), condition(0));
  const statement = fc.oneof(
    { weight: 3, arbitrary: assignment },
    {
      weight: 3,
      arbitrary: fc
        .tuple(condition(1), inner, inner)
        .map(([test, a, b]) => [`if ${test}:`, ...indent(a), "else:", ...indent(b)]),
    },
    condition(1).map((test) => [`if ${test}:`, "    raise ValueError"]),
    fc
      .tuple(inner, inner, fc.constantFrom("except (ArithmeticError, ValueError):", "finally:"))
      .map(([a, b, clause]) => ["try:", ...indent(a), clause, ...indent(b)]),
    small.map(([value, jump, test]) => [
      "for b in range(x, y):",
      `    if ${test}:`,
      `        ${jump}`,
      `    a = ${value}`,
    ]),
  );
  return fc.array(statement, { minLength: 1, maxLength: 2 }).map((parts) => parts.flat());
}

const claim = fc.oneof(
  fc.integer({ min: -12, max: 2 }).map((bound) => `_ >= ${bound}`),
  fc.integer({ min: 0, max: 30 }).map((bound) => `_ < ${bound}`),
  fc.constantFrom("_ != x", "_ != 7", "_ >= min(x, y)", "_ % 5 != 4"),
);

export const generatedFunction: fc.Arbitrary<Generated> = fc
  .tuple(block(2), expression(1), claim)
  .map(([lines, result, condition]) => ({
    body: indent(["a, b = x, 1", ...lines, `return a + ${result}`]),
    claim: condition,
    hasLoop: lines.some((line) => line.includes("for ")),
  }));
