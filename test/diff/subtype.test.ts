import fc from "fast-check";
import { expect, test } from "vitest";
import { TypeTranslator } from "../../src/tools/diff/type-translator.js";
import { declarationsOf } from "../../src/tools/diff/exports.js";
import { loadProject } from "../../src/python/project/load.js";
import { parseExpression } from "../../src/python/syntax/parse.js";
import { Subtyping } from "../../src/python/types/subtype.js";
import { filesOf } from "./harness.js";

const CLASSES = `
In = TypeVar("In", contravariant=True)
class Sink(Generic[In]): ...
class Chain(Protocol):
    def next(self) -> Chain: ...
class Link:
    def next(self) -> Link: ...
class Broken:
    def next(self) -> int: ...
class Greeter(Protocol):
    def __call__(self, name: str, /) -> object: ...
class Growing(Protocol[T]):
    def grow(self) -> Growing[list[T]]: ...
class Plant(Generic[T]):
    def grow(self) -> Plant[list[T]]: ...
class Colour(Enum):
    RED = 1
    BLUE = 2`;

const project = loadProject({ cwd: "/home/shop", files: filesOf(CLASSES) });
const declarations = declarationsOf(project);
const side = { declarations, modules: new Map() };
const subtyping = new Subtyping(new TypeTranslator(side, side));
const { scope } = declarations.resolver.bound(project.modules[0]!);
const typeOf = (text: string) => declarations.annotations.of(parseExpression(text)!, scope);
const isSubtype = (sub: string, base: string) => subtyping.isSubtype(typeOf(sub), typeOf(base));

test.each([
  ["Link", "Chain", true],
  ["Broken", "Chain", false],
  ["Plant[int]", "Growing[int]", true],
  ["Sink[Animal]", "Sink[Dog]", true],
  ["Sink[Dog]", "Sink[Animal]", false],
  ["list[Dog]", "list[Animal]", false],
  ["list[Dog]", "Iterable[Animal]", true],
  ["list[int]", "Hashable", false],
  ["Callable[[str], int]", "Greeter", true],
  ["Callable[[int], int]", "Greeter", false],
  ["Greeter", "Callable[[str], object]", true],
  ["Colour", "Literal[Colour.RED, Colour.BLUE]", true],
  ["Colour", "Literal[Colour.RED]", false],
  ["T", "int", false],
  ["AnyStr", "str | bytes", true],
])("%s under %s is %s", (sub, base, expected) => {
  expect(isSubtype(sub, base)).toBe(expected);
});

const LEAVES =
  "object Never None int bool float str Literal[1] Literal[True] Animal Dog Chain Link Sized SupportsInt T type[Dog] type[Animal]".split(
    " ",
  );
const FORMS = [
  "@ | @",
  "list[@]",
  "Sequence[@]",
  "Iterable[@]",
  "Sink[@]",
  "tuple[@, @]",
  "tuple[@, ...]",
  "Mapping[str, @]",
  "Callable[[@], @]",
];
const fill = (form: string, parts: string[]) => parts.reduce((text, part) => text.replace("@", part), form);
const { type } = fc.letrec<{ type: string }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...LEAVES),
    fc.tuple(fc.constantFrom(...FORMS), tie("type"), tie("type")).map(([form, ...parts]) => fill(form, parts)),
  ),
}));

test("it is reflexive, also for a type that is not the same object", () => {
  // Adding a subtype to a union gives an equal type, which interning does not see.
  const holds = (text: string, form: string) => {
    const [plain, padded] = [`${text} | int`, `${text} | int | bool`].map((part) => fill(form, [part, part]));
    return isSubtype(text, text) && isSubtype(plain!, padded!) && isSubtype(padded!, plain!);
  };
  fc.assert(fc.property(type, fc.constantFrom(...FORMS), holds), { seed: 5, numRuns: 500 });
});

test("it is transitive", () => {
  const pool = [...new Set([...LEAVES, ...fc.sample(type, { seed: 5, numRuns: 600 })])];
  const types = pool.map(typeOf);
  const above = types.map(
    (sub) => new Set(types.flatMap((base, index) => (subtyping.isSubtype(sub, base) ? [index] : []))),
  );
  const chains = above.flatMap((middles, low) =>
    [...middles].flatMap((middle) =>
      [...above[middle]!]
        .filter((high) => low !== middle && middle !== high)
        .map((high) => [low, middle, high] as const),
    ),
  );
  const broken = chains.filter(([low, , high]) => !above[low]!.has(high));
  expect(broken.slice(0, 5).map((chain) => chain.map((index) => pool[index]).join(" < "))).toEqual([]);
  expect(chains.length).toBeGreaterThan(1000);
});
