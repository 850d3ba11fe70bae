// The programs here are valid syntax and mostly nonsense: ill-typed, recursive, and full of unbound names.

import fc from "fast-check";

const variable = fc.constantFrom("a", "b", "c");
const atom = fc.oneof(variable, fc.constantFrom("1", "2.5", '"s"', "None", "True", "[]", "{}", "f", "Box", "Box(1)"));

/** One of the templates, with a fresh value for each occurrence of a placeholder. */
function filled(templates: readonly string[], holes: Record<string, fc.Arbitrary<string>>): fc.Arbitrary<string> {
  return fc.oneof(
    ...templates.map((template) =>
      fc.tuple(...template.split(/(\$\w)/).map((part) => holes[part] ?? fc.constant(part))).map((all) => all.join("")),
    ),
  );
}

function expression(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return atom;
  const operator = fc.constantFrom("+", "*", "-", "%", "|", "<", "==", "in", "and", "or");
  const templates = [
    ...["($e $o $e)", "(-$e)", "($e if $e else $e)", "[$e, $e]", "($e, $e)", "{$e: $e}", "$v[$e]", "$v[1:]"],
    ...["f($e, $e)", "g($e)", "f(*$v, b=$e)", "$v($e)", "Box($e)", "len($e)", "sorted($e)", "$v.item", "$v.get($e)"],
    ...["(lambda $v: $e)", "[$e for $v in $e]", "isinstance($v, Box)", "($v is None)"],
  ];
  return fc.oneof(atom, filled(templates, { $e: expression(depth - 1), $v: variable, $o: operator }));
}

const indent = (text: string): string => text.replace(/^/gm, "    ");

function block(depth: number, exits: readonly string[]): fc.Arbitrary<string> {
  const holes = { $e: expression(2), $v: variable };
  const simple = filled(
    ["$v = $e", "$v += $e", "$v, *$v = $e", "$v[$e] = $e", "$v.item = $e", "$v.append($e)", "del $v", "$e", ...exits],
    holes,
  );
  const compound = ["if $e:\n$b\nelse:\n$b", "while $e:\n$b", "for $v in $e:\n$b", "try:\n$b\nexcept KeyError:\n$b"];
  const statement =
    depth === 0 ? simple : fc.oneof(simple, filled(compound, { ...holes, $b: block(depth - 1, exits).map(indent) }));
  return fc.array(statement, { minLength: 1, maxLength: 3 }).map((statements) => statements.join("\n"));
}

const body = block(1, ["return $e", "return $e", "yield $e", "raise ValueError($e)"]).map(indent);
export const program = filled(
  [
    [
      "class Box:\n    def __init__(self, a):\n        self.item = a\n    def get(self, b):\n$m",
      "def f(a, b=None):\n$f",
      "def g(c):\n$f",
      "a, b, c = f($e, $e), g($e), Box($e).get($e)\n$t\n",
    ].join("\n"),
  ],
  { $m: body.map(indent), $f: body, $e: expression(1), $t: block(1, []) },
);
