import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../test/support/seeded";
import {
  placelessQueryBy,
  query,
  queryBy,
  Signal,
  signatureQueryBy,
  stableQueryBy,
  transient,
} from "./memo";

test("a placeless query outlasts a move, and a query with places follows it", () => {
  const source = new Signal({ name: "title", line: 1 });
  const field = signatureQueryBy(
    () => source.get(),
    (old, now) => old.name === now.name,
  );
  const label = query(() => ({ ...field("") }));
  let runs = 0;
  const length = placelessQueryBy(() => (runs++, label().name.length));
  length("");

  source.set({ name: "title", line: 2 });
  expect([length(""), runs]).toEqual([5, 1]);
  source.set({ name: "subject", line: 2 });
  expect([length(""), runs]).toEqual([7, 2]);
  source.set({ name: "subject", line: 3 });
  expect([label().line, length(""), runs]).toEqual([3, 7, 2]);
});

test("queries share a transient's last result, and each follows what the transient read", () => {
  const source = new Signal(1);
  let runs = 0;
  const shared = transient((key) => (runs++, `${key}${source.get()}`));
  const [first, second, other] = ["a", "a", "b"].map((key) => query(() => shared(key)));
  expect([first(), second(), runs]).toEqual(["a1", "a1", 1]);
  expect([other(), first(), runs]).toEqual(["b1", "a1", 2]);
  source.set(2);
  expect([other(), second(), first(), runs]).toEqual(["b2", "a2", "a2", 4]);
});

test("in any graph of queries, after any changes, each value is that of a fresh run", () => {
  const KINDS = [queryBy, stableQueryBy, transient, placelessQueryBy];
  const INPUTS = 3;
  const node = fc.record({
    kind: fc.nat(KINDS.length - 1),
    reads: fc.array(fc.nat(99), { minLength: 3, maxLength: 3 }),
  });
  const step = fc.record({ sets: fc.array(fc.nat(2), { maxLength: INPUTS }), asks: fc.nat(99) });
  fc.assert(
    fc.property(
      fc.array(node, { minLength: 4, maxLength: 14, size: "max" }),
      fc.array(step, { minLength: 10 }),
      (nodes, steps) => {
        const signals = Array.from({ length: INPUTS }, () => new Signal(0));
        // What a node reads depends on a value, so its sources change as it runs again.
        const valueOf = (index, read) => {
          const [test, one, other] = nodes[index - INPUTS].reads.map((source) => source % index);
          const first = read(test);
          return (first + (first ? read(one) : read(other) + 1)) % 3;
        };
        const fresh = (index) => (index < INPUTS ? signals[index].get() : valueOf(index, fresh));
        const cached = (index) =>
          index < INPUTS ? signals[index].get() : queries[index - INPUTS]("");
        const queries = nodes.map(({ kind }, index) =>
          KINDS[kind](() => valueOf(index + INPUTS, cached)),
        );
        for (const { sets, asks } of steps) {
          sets.forEach((value, index) => signals[index].set(value));
          const index = INPUTS + (asks % nodes.length);
          expect(cached(index)).toBe(fresh(index));
        }
      },
    ),
    seeded(2000, 20_000),
  );
});
