import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Consequences } from "../../src/inference/facts/consequences.js";
import { FactGraph } from "../../src/inference/facts/graph.js";
import { BackwardSearch, valueFactsIn, walkBack } from "../../src/inference/facts/walks.js";

/** Each rule reads `fact carrier [premise]`, in one-letter names. A capital is a fact about a value. */
function graphOf(...rules) {
  const graph = new FactGraph();
  const facts = {};
  const factOf = (name) => name && (facts[name] ??= graph.fact(/[A-Z]/.test(name) ? name : undefined));
  for (const rule of rules) {
    const [fact, carrier, premise] = rule.split(" ");
    graph.derive(factOf(fact), factOf(carrier), rule, factOf(premise));
  }
  const nameOf = (fact) => Object.keys(facts).find((name) => facts[name] === fact);
  return { graph, facts, nameOf };
}

/** Follows every carrier from `a`. Each visit gives the path that led to it, with `!` past the limit. */
function pathsIn({ graph, facts, nameOf }, options = {}) {
  const paths = [];
  for (const visit of walkBack(graph, [facts.a], { holds: () => true, initial: "a", ...options })) {
    paths.push(visit.state + (visit.isPastLimit ? "!" : ""));
    for (const { carrier } of visit.derivations()) visit.follow(carrier, visit.state + nameOf(carrier));
  }
  return paths;
}

describe("a backward walk", () => {
  it("goes breadth first, and keeps the state of the first way to each fact", () => {
    expect(pathsIn(graphOf("a b", "a c", "b d", "c d", "c e", "d f"))).toEqual(["a", "ab", "ac", "abd", "ace", "abdf"]);
  });

  it("ends on a cycle", () => {
    expect(pathsIn(graphOf("a b", "b c", "c a"))).toEqual(["a", "ab", "abc"]);
  });

  it("leaves out a derivation whose carrier or premise does not hold", () => {
    const example = graphOf("a x", "a b x", "a c d");
    expect(pathsIn(example, { holds: (fact) => fact !== example.facts.x })).toEqual(["a", "ac"]);
  });

  it("visits what it has reached at its limit, and nothing behind that", () => {
    const example = graphOf("a b", "a c", "a d", "b e", "e f");
    expect(pathsIn(example, { limit: 2 })).toEqual(["a", "ab!", "ac!", "ad!"]);
    expect(pathsIn(example, { limit: 4 })).toEqual(["a", "ab", "ac!", "ad!", "abe!"]);
  });

  it("says whether a fact is new, and how many it has reached", () => {
    const { graph, facts } = graphOf("a b");
    const walk = walkBack(graph, [facts.a], { holds: () => true });
    const { follow, reachedCount } = walk.next().value;
    expect([follow(facts.a), follow(facts.b), follow(facts.b)]).toEqual([false, true, false]);
    expect([reachedCount, walk.next().value.reachedCount]).toEqual([1, 2]);
  });
});

it("finds the nearest values in a fact, down to a depth", () => {
  const { graph, facts, nameOf } = graphOf("a b X", "b Y Z", "X W");
  const valuesIn = (fact, depth) => valueFactsIn(graph, fact, () => true, depth).map(nameOf);
  expect([valuesIn(facts.a, 2), valuesIn(facts.a, 1), valuesIn(facts.X, 2)]).toEqual([["Y", "Z", "X"], ["X"], ["X"]]);
});

it("gives the origins of a fact whose carriers are in a set", () => {
  const { graph, facts } = graphOf("a b", "a c", "a b c");
  expect(graph.originsOf(facts.a, new Set([facts.b]))).toEqual(["a b", "a b c"]);
});

describe("a backward search", () => {
  const searchFrom = (graph, given, maxDepth = 99) =>
    new BackwardSearch(graph, maxDepth, (fact) => (fact === graph.always || given.includes(fact) ? true : undefined));

  it("does not let a cycle prove itself", () => {
    const { graph, facts } = graphOf("a b", "b a");
    expect(searchFrom(graph, []).holds(facts.a)).toBe(false);
  });

  it("gives up below its depth", () => {
    const { graph, facts } = graphOf("a b", "b c", "c d");
    expect([1, 2].map((depth) => searchFrom(graph, [facts.d], depth).holds(facts.a))).toEqual([false, true]);
  });

  it("answers for a fact that is newer than itself", () => {
    const graph = new FactGraph();
    const search = searchFrom(graph, []);
    expect(search.holds(graph.derive(graph.fact(), graph.always))).toBe(true);
  });

  it("agrees with the consequences where there is no cycle", () => {
    const rules = fc.array(fc.tuple(fc.nat(9), fc.nat(), fc.nat()), { maxLength: 20 });
    const property = fc.property(rules, (all) => {
      const graph = new FactGraph();
      const facts = [graph.always, ...Array.from({ length: 10 }, () => graph.fact())];
      for (const [last, carrier, premise] of all)
        graph.derive(facts[last + 1], facts[carrier % (last + 1)], undefined, facts[premise % (last + 1)]);
      const consequences = new Consequences(graph, []);
      consequences.assume(graph.always);
      const search = searchFrom(graph, []);
      expect(facts.filter((fact) => search.holds(fact))).toEqual(facts.filter((fact) => consequences.found.has(fact)));
    });
    fc.assert(property, { seed: 19, numRuns: 200 });
  });
});
