/** The sentence is read back as text, by a judge that shares no code with the engine. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { contractsByName } from "../../shared/src/contract/contract";
import { accessTable, rpcAccessOf } from "../../shared/src/policies/access";
import { seeded } from "../support/seeded";
import { bypass, group, policy, QUIET, SEED, servePolicies } from "./app";

/** Truth has three values, so that `and` is the least and `or` the greatest. */
const NULL = 0.5;
const unlessNull = (value, holds) => (value === null ? NULL : holds);
const expression = (source, judge) => [
  `expr(${source})`,
  `\`${source}\` holds`,
  `\`${source}\` is false`,
  judge,
];
const actorIs = (check, words, judge) => [
  check,
  `the actor's \`role\` is ${words}`,
  `the actor's \`role\` is not ${words}`,
  judge,
];

/** A check, how a sentence words it and its opposite, and when it is true. */
const CHECKS = [
  ["actor_present()", "there is an actor", "there is no actor", ({ actor }) => !!actor],
  actorIs(
    "actor_attribute_equals(:role, :admin)",
    "`:admin`",
    ({ actor }) => actor?.role === "admin",
  ),
  actorIs("expr(^actor(:role) == :editor)", "`:editor`", ({ actor }) => actor?.role === "editor"),
  actorIs("expr(^actor(:role) in [:admin, :editor])", "one of `:admin`, `:editor`", ({ actor }) =>
    ["admin", "editor"].includes(actor?.role),
  ),
  expression("^actor(:level) > 2", ({ actor }) => actor?.level > 2),
  expression("published", ({ row }) => unlessNull(row.published, row.published)),
  expression("rank > 1", ({ row }) => unlessNull(row.rank, row.rank > 1)),
  expression(
    "rank <= ^actor(:level)",
    ({ actor, row }) => !!actor && unlessNull(row.rank, row.rank <= actor.level),
  ),
  [
    "relates_to_actor_via(:owner)",
    "the record's `owner` leads to the actor",
    "the record's `owner` does not lead to the actor",
    ({ actor, row }) => !!actor && row.ownerId === actor.id,
  ],
  [
    "changing_attributes([:rank])",
    "the action changes `rank`",
    "the action does not change `rank`",
    ({ input }) => "rank" in input,
  ],
  ["App.Odd", "`Odd` holds", "`Odd` does not hold", ({ actor }) => actor?.id % 2 === 1],
];
const HANDLERS = { checks: { "App.Odd": ({ actor }) => actor?.id % 2 === 1 } };

const PHRASES = CHECKS.flatMap(([, holds, fails, judge]) => [
  [holds, (world) => Number(judge(world))],
  [fails, (world) => 1 - Number(judge(world))],
]).sort(([a], [b]) => b.length - a.length);

function truthOf(sentence, world) {
  if (sentence.startsWith("Anyone may")) return 1;
  if (sentence.startsWith("Any actor may")) return Number(!!world.actor);
  if (sentence.startsWith("Nobody may")) return 0;
  let rest = sentence;
  const take = (text) => rest.startsWith(text) && ((rest = rest.slice(text.length)), true);
  const list = (separator, combine, item) => {
    const values = [item()];
    while (take(separator)) values.push(item());
    return combine(...values);
  };
  const either = () => list(" or ", Math.max, () => list(" and ", Math.min, single));
  function single() {
    if (!take("(")) return PHRASES.find(([text]) => take(text))[1](world);
    const value = either();
    expect(take(")")).toBe(true);
    return value;
  }
  expect(take("Allowed when ")).toBe(true);
  const value = list(", or when ", Math.max, either);
  expect(take(".")).toBe(true);
  return !world.actor && take(" A caller with no actor passes.") ? 1 : value;
}

const check = fc.constantFrom(
  ...CHECKS.map(([source]) => source),
  "always()",
  "never()",
  "actor_absent()",
);
const byAction = fc.constantFrom(
  "always()",
  "action_type(:read)",
  "action_type([:create, :update, :destroy])",
  "action([:read, :edit, :ping])",
);
const condition = fc.oneof(
  { weight: 3, arbitrary: byAction },
  check,
  fc.tuple(byAction, check).map((both) => `[${both.join(", ")}]`),
);
const word = fc.constantFrom(
  "authorize_if",
  "authorize_if",
  "authorize_unless",
  "forbid_if",
  "forbid_unless",
);
const body = fc
  .tuple(
    fc.constantFrom([], [], [], ["access_type :strict"]),
    fc.array(
      fc.tuple(word, check).map((line) => line.join(" ")),
      { minLength: 1, maxLength: 3 },
    ),
    fc.constantFrom([], ["authorize_if always()"]),
  )
  .map((parts) => parts.flat());
const of = (make) => fc.tuple(condition, body).map(([head, lines]) => make(head, ...lines));
const grouped = fc.tuple(condition, of(policy)).map((parts) => group(...parts));
const policies = fc
  .array(fc.oneof({ weight: 3, arbitrary: of(policy) }, of(bypass), grouped), {
    minLength: 1,
    maxLength: 4,
  })
  .map((list) => list.join(""));

const ACTORS = [null, ...SEED.Part, { id: 3, role: "guest", level: 5 }];
const NEW_ROW = { rank: 2, published: null, ownerId: 2 };

/** Each request of an actor: its RPC action, the record and input, and whether it went through. */
async function attemptsOf({ ask, ids }) {
  const listed = await ids();
  const attempts = [];
  const attempt = async (name, row, input, request) => {
    const data = await ask(name, request);
    attempts.push({
      name,
      row,
      input,
      isAllowed: name === "ping" ? data !== "forbidden" : !!data.id,
    });
    if (typeof data === "string") expect(["forbidden", "not_found"]).toContain(data);
  };
  for (const row of SEED.Item) {
    attempts.push({
      name: "list",
      row,
      input: {},
      isAllowed: Array.isArray(listed) && listed.includes(row.id),
    });
    const input = row.id === 2 ? { rank: 7 } : {};
    await attempt("edit", row, input, { identity: row.id, input });
    await attempt("drop", row, {}, { identity: row.id });
  }
  const input = { rank: NEW_ROW.rank, ownerId: NEW_ROW.ownerId };
  await attempt("add", NEW_ROW, input, { input });
  await attempt("ping", NEW_ROW, {}, {});
  return attempts;
}

test("the sentence and the table never contradict the pipeline", async () => {
  const seen = { allowed: 0, refused: 0 };
  const dataLayer = fc.constantFrom("AshPostgres.DataLayer", "Ash.DataLayer.Ets");
  const property = fc.asyncProperty(
    policies,
    fc.constantFrom("", QUIET),
    dataLayer,
    async (source, config, layer) => {
      const { as, app } = await servePolicies(
        source,
        { config, use: `data_layer: ${layer}` },
        HANDLERS,
      );
      const table = accessTable(app.project, "App.Item");
      const endpoints = contractsByName(app.project, "typescript");
      const rowOf = (name) => table.find(({ action }) => action.name === name).access;
      const overRpc = new Map(
        [...endpoints].map(([name, one]) => [name, rpcAccessOf(app.project, one)]),
      );

      for (const actor of ACTORS)
        for (const { name, row, input, isAllowed } of await attemptsOf(as(actor))) {
          const world = { actor, row, input };
          const { sentence, level } = rowOf(endpoints.get(name).action.name);
          const lookup = ["edit", "drop"].includes(name)
            ? truthOf(rowOf("read").sentence, world)
            : 1;
          const claims = [
            Math.min(truthOf(sentence, world), lookup),
            truthOf(overRpc.get(name).sentence, world),
          ];
          const about = `${name} ${JSON.stringify(world)}: ${sentence} | ${overRpc.get(name).sentence}`;
          for (const claim of claims) expect(claim, about).not.toBe(isAllowed ? 0 : 1);
          if (level === "nobody" || (level === "actors" && !actor))
            expect(isAllowed, about).toBe(false);
          if (level === "anyone" && lookup === 1) expect(isAllowed, about).toBe(true);
          seen[isAllowed ? "allowed" : "refused"]++;
        }
    },
  );
  await fc.assert(property, seeded(30, 400));
  expect(Math.min(seen.allowed, seen.refused)).toBeGreaterThan((seen.allowed + seen.refused) / 10);
});
