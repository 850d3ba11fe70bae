import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Consequences } from "../../src/inference/facts/consequences.js";
import { computeGuards } from "../../src/inference/facts/guards.js";
import { NumberMap } from "../../src/inference/facts/rows.js";
import { FactStore, Holder } from "../../src/inference/facts/store.js";

const ROOMY = { guardSize: 99, guardsOfFact: 999, guardsOfArrival: 999, guardPasses: 999 };

/** One slot, as the facts that each of its options is chosen. The first leaves it open. */
function slotWith(store, count) {
  const slot = {};
  const facts = Array.from({ length: count }, () => store.fact());
  for (const fact of facts) store.addOption({ fact, slot });
  slot.open = store.optionOf(facts[0]);
  return facts;
}

function flow(store, from, to, premise = store.always) {
  store.subscribe(from, premise, (value, fact) => store.put(to, value, fact));
}

const valuesOf = (store, holder) => store.heldBy(holder).map((fact) => store.valueIn(fact));
const guardsOf = (store, fact, caps = ROOMY) =>
  computeGuards(store, [fact], caps)(fact).map((guard) => guard.map((option) => option.fact));

describe("the store", () => {
  it("tells a listener of earlier and later values, each once", () => {
    const [store, holder, heard] = [new FactStore(), new Holder(), []];
    store.put(holder, "early", store.always);
    store.subscribe(holder, store.always, (value) => heard.push(value));
    for (const value of ["late", "early", "late"]) store.put(holder, value, store.fact());
    expect(heard).toEqual([]);
    store.run();
    expect(heard).toEqual(["early", "late"]);
    expect(store.derivationsOf(store.find(holder, "late"))).toHaveLength(2);
  });

  it("comes to rest on a circle of flows", () => {
    const [store, a, b] = [new FactStore(), new Holder(), new Holder()];
    flow(store, a, b);
    flow(store, b, a);
    store.put(a, 1, store.always);
    store.put(b, 2, store.always);
    store.run();
    expect([a, b].map((holder) => valuesOf(store, holder).sort())).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });

  it("does postponed work once the values have spread", () => {
    const [store, a, b, c] = [new FactStore(), new Holder(), new Holder(), new Holder()];
    let seen;
    store.postpone(() => (seen = valuesOf(store, c)));
    flow(store, a, b);
    flow(store, b, c);
    store.put(a, "far", store.always);
    store.run();
    expect(seen).toEqual(["far"]);
  });

  it("charges a failure to its owner and goes on, but throws one that has no owner", () => {
    const [store, holder, owner, heard] = [new FactStore(), new Holder(), {}, []];
    const fail = () => {
      throw new Error("broken");
    };
    store.within(owner, () => store.subscribe(holder, store.always, fail));
    store.subscribe(holder, store.always, (value) => heard.push(value));
    store.put(holder, 1, store.always);
    store.run();
    expect([...store.internalErrors.keys()]).toEqual([owner]);
    expect(heard).toEqual([1]);
    store.postpone(fail);
    expect(() => store.run()).toThrow("broken");
  });
});

describe("guards", () => {
  it("join the choices on a path, and drop those that a weaker guard covers", () => {
    const store = new FactStore();
    const [[, a], [, b]] = [slotWith(store, 2), slotWith(store, 2)];
    const joint = store.both(a, b);
    const either = store.derive(store.derive(store.fact(), joint), a);
    expect(guardsOf(store, joint)).toEqual([[a, b]]);
    expect(guardsOf(store, either)).toEqual([[a]]);
  });

  it("never have a slot both open and filled, nor more choices than the cap", () => {
    const store = new FactStore();
    const [open, a, b] = slotWith(store, 3);
    const [contradiction, pair] = [store.both(open, a), store.both(a, b)];
    expect([guardsOf(store, contradiction), guardsOf(store, pair)]).toEqual([[], [[a, b]]]);
    expect(guardsOf(store, pair, { ...ROOMY, guardSize: 1 })).toEqual([]);
  });
});

describe("consequences", () => {
  it("leave out a blocked fact, and all that rests on it, until it is assumed", () => {
    const store = new FactStore();
    const blocked = store.derive(store.fact(), store.always);
    const behind = store.derive(store.fact(), blocked);
    const consequences = new Consequences(store, [{ fact: blocked }]);
    consequences.assume(store.always);
    expect(consequences.found.has(behind)).toBe(false);
    consequences.assume(blocked);
    expect(consequences.found.has(behind)).toBe(true);
  });

  it("are the facts whose guards hold, where no cap is reached", () => {
    const derivations = fc.array(fc.tuple(fc.nat(9), fc.nat(18), fc.nat(18)), { maxLength: 30 });
    const property = fc.property(derivations, fc.array(fc.nat(3), { minLength: 4, maxLength: 4 }), (rules, picks) => {
      const store = new FactStore();
      const slots = picks.map(() => slotWith(store, 2));
      const plain = Array.from({ length: 10 }, () => store.fact());
      for (const [fact, carrier, premise] of rules)
        store.derive(plain[fact], store.always + carrier, undefined, store.always + premise);
      const chosen = slots.map((options, index) => options[Math.min(1, picks[index])]);
      const consequences = new Consequences(store, []);
      for (const fact of [store.always, ...chosen]) consequences.assume(fact);
      expect(plain.map((fact) => consequences.found.has(fact))).toEqual(
        plain.map((fact) => guardsOf(store, fact).some((guard) => guard.every((each) => chosen.includes(each)))),
      );
    });
    fc.assert(property, { seed: 13, numRuns: 300 });
  });
});

it("keeps a number for each key of four, however many there are", () => {
  const keys = fc.array(fc.tuple(fc.nat(40), fc.nat(9), fc.integer({ min: -1, max: 9 }), fc.nat(2)), {
    minLength: 900,
    maxLength: 1500,
  });
  const property = fc.property(keys, (all) => {
    const [map, plain] = [new NumberMap(), new Map()];
    for (const [index, key] of all.entries()) {
      expect(map.get(map.entry(...key))).toBe(plain.get(key.join()) ?? 0);
      map.set(map.entry(...key), index + 1);
      plain.set(key.join(), index + 1);
    }
  });
  fc.assert(property, { seed: 17, numRuns: 5 });
});
