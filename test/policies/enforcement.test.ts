import { describe, expect, test } from "vitest";
import { handlerFaults } from "../../shared/src/rpc/check-handlers";
import {
  ADMIN,
  bypass,
  EDITOR,
  fieldPolicy,
  onlyIf,
  policy,
  policyApp,
  QUIET,
  section,
  servePolicies,
} from "./app";

const IS_ADMIN = "actor_attribute_equals(:role, :admin)";
const OWNS = "relates_to_actor_via(:owner)";
const READABLE = onlyIf("always()", "action_type(:read)");
const OK = { id: expect.any(Number) };

test("without being asked, the pipeline allows everything and says so", async () => {
  const server = await servePolicies(onlyIf("never()"));
  const reply = await server.send("list", { fields: ["id"] });
  expect(reply.data).toHaveLength(3);
  expect(reply.skipped).toEqual(["Skipped the policies of App.Item; everything is allowed."]);
  expect(reply).not.toHaveProperty("trace");
});

describe("a read that needs no record to refuse", () => {
  const strict = policy("always()", "access_type :strict", "authorize_if expr(published)");
  test.each([
    ["is forbidden", onlyIf(IS_ADMIN), "", "forbidden"],
    ["is empty under the installer's config", onlyIf(IS_ADMIN), QUIET, []],
    [
      "is forbidden there if no policy applies",
      onlyIf("always()", "action(:edit)"),
      QUIET,
      "forbidden",
    ],
    ["is forbidden there by a strict policy", strict, QUIET, "forbidden"],
    [
      "is forbidden by a default of strict",
      `default_access_type :strict\n${onlyIf(OWNS)}`,
      QUIET,
      "forbidden",
    ],
    [
      "includes one whose expression the actor settles",
      onlyIf("expr(^actor(:level) > 2 and published)"),
      "",
      "forbidden",
    ],
  ])("%s", async (_, policies, config, wanted) => {
    expect(await (await servePolicies(policies, { config })).as(EDITOR).ids()).toEqual(wanted);
  });
});

test("an expression that mentions the actor is false without one", async () => {
  const { as } = await servePolicies(onlyIf("expr(published or owner_id == ^actor(:id))"));
  expect([await as(null).ids(), await as(EDITOR).ids()]).toEqual(["forbidden", [1, 2]]);
});

test("a null lets no record past `forbid_if`", async () => {
  const policies = policy("always()", "forbid_if expr(rank > 1)", "authorize_if always()");
  expect(await (await servePolicies(policies)).as(null).ids()).toEqual([1]);
});

test("a domain's policies come before the resource's", async () => {
  const onDomain = bypass(`[resource(App.Item), ${IS_ADMIN}]`, "authorize_if always()");
  const { as } = await servePolicies(onlyIf(OWNS), { onDomain });
  expect([await as(ADMIN).ids(), await as(EDITOR).ids()]).toEqual([[1, 2, 3], [2]]);
});

test("a fragment's policies come after the resource's own, as Spark merges them", async () => {
  const fragment = `defmodule App.Rules do
  use Spark.Dsl.Fragment, of: Ash.Resource, authorizers: [Ash.Policy.Authorizer]
  ${section("policies", onlyIf(OWNS))}
end`;
  const options = { use: "fragments: [App.Rules]", files: { "lib/rules.ex": fragment } };
  const { as } = await servePolicies(bypass(IS_ADMIN, "authorize_if always()"), options);
  expect([await as(ADMIN).ids(), await as(EDITOR).ids()]).toEqual([[1, 2, 3], [2]]);
  const { trace } = await as(EDITOR).reply("list");
  expect(trace[0].policies[0].at.file).toBe("/project/lib/rules.ex");
});

test.each([
  ["expr(^arg(:force))", { force: true }, {}],
  ["changing_attributes([:rank])", { rank: 9 }, { published: true }],
  ["changing_attributes(rank: [to: 9])", { rank: 9 }, { rank: 8 }],
  ["changing_attributes(rank: [from: 1, to: 9])", { rank: 9 }, {}],
  ["changing_attributes(owner_id: [to: {:_actor, :id}])", { ownerId: 2 }, { ownerId: 1 }],
  ["relating_to_actor(:owner)", { ownerId: 2 }, { ownerId: 1 }],
  ["expr(^atomic_ref(:rank) > rank)", { rank: 2 }, { rank: 0 }],
  ["{Ash.Policy.Check.ChangingAttributes, changing: [rank: []]}", { rank: 9 }, {}],
])("%s looks at the input of an update", async (check, passing, failing) => {
  const { ask } = (await servePolicies(READABLE + onlyIf(check, "action(:edit)"))).as(EDITOR);
  expect(await ask("edit", { identity: 1, input: passing })).toEqual(OK);
  expect(await ask("edit", { identity: 1, input: failing })).toBe("forbidden");
});

test.each([
  ["selecting(:rank)", { fields: ["rank"] }],
  ["loading(:owner)", { fields: ["id", { owner: ["id"] }] }],
  ["filtering_on([:owner], :role)", { filter: { owner: { role: { eq: "admin" } } } }],
  ['expr(^tenant() == "acme")', { tenant: "acme" }],
])("%s looks at the request", async (check, request) => {
  const { reply } = (await servePolicies(onlyIf(check))).as(null);
  expect([(await reply("list", request)).success, (await reply("list")).success]).toEqual([
    true,
    false,
  ]);
});

test.each(['context_equals([:shared, :via], "api")', 'expr(^context([:shared, :via]) == "api")'])(
  "%s reads the context that a handler gives",
  async (check) => {
    const handlers = { context: ({ tenant }) => ({ shared: { via: tenant } }) };
    const { ids } = (await servePolicies(onlyIf(check), {}, handlers)).as(null);
    expect([await ids({ tenant: "api" }), await ids()]).toEqual([[1, 2, 3], "forbidden"]);
  },
);

test("a create is checked on its new record, where the data layer has transactions", async () => {
  const policies = onlyIf(OWNS);
  const { ask } = (await servePolicies(policies, { use: "data_layer: AshPostgres.DataLayer" })).as(
    EDITOR,
  );
  expect(await ask("add", { input: { ownerId: 2 } })).toEqual(OK);
  expect(await ask("add", { input: { ownerId: 1 } })).toBe("forbidden");
  const onEts = await servePolicies(policies, { use: "data_layer: Ash.DataLayer.Ets" });
  expect(await onEts.as(EDITOR).ask("add", { input: { ownerId: 2 } })).toBe("forbidden");
});

describe("related records", () => {
  const ITEMS = { fields: [{ items: ["id"] }, "itemCount", "trueCount"] };

  test("are filtered when loaded, counted or filtered on", async () => {
    const { ask } = (await servePolicies(onlyIf("expr(published)"))).as(null);
    expect(await ask("parts", ITEMS)).toEqual([
      { items: [{ id: 1 }], itemCount: 1, trueCount: 1 },
      { items: [], itemCount: 0, trueCount: 1 },
    ]);
    expect(await ask("parts", { filter: { items: { rank: { eq: 2 } } } })).toEqual([]);
  });

  test("that are forbidden fail a load, and leave an aggregate empty", async () => {
    const { ask } = (await servePolicies(onlyIf(IS_ADMIN))).as(EDITOR);
    expect(await ask("parts", ITEMS)).toBe("forbidden");
    expect(await ask("parts", { fields: ["itemCount"] })).toEqual([
      { itemCount: 0 },
      { itemCount: 0 },
    ]);
  });

  test("are not filtered for a policy's own expression", async () => {
    const onPart = section("policies", onlyIf("never()"));
    const { as } = await servePolicies(onlyIf("expr(owner.role == :admin)"), { onPart });
    expect(await as(null).ids()).toEqual([1]);
  });

  test("are read and written with `accessing_from`", async () => {
    const { ask } = (await servePolicies(onlyIf("accessing_from(App.Part, :items)"))).as(null);
    const stock = { identity: 2, input: { items: [{ rank: 5 }] }, fields: [{ items: ["rank"] }] };
    expect(await ask("stock", stock)).toEqual({ items: [{ rank: 2 }, { rank: 5 }] });
    expect([await ask("list"), await ask("add")]).toEqual(["forbidden", "forbidden"]);
    const closed = await servePolicies(READABLE);
    expect(await closed.as(null).ask("stock", stock)).toBe("forbidden");
  });
});

test("a hidden field is null in a reply, in a filter and in a sort", async () => {
  const more = section(
    "field_policies",
    fieldPolicy(":rank", `authorize_if ${OWNS}`),
    fieldPolicy(":*", "authorize_if always()"),
  );
  const { ask, ids } = (await servePolicies(onlyIf("always()"), { more })).as(EDITOR);
  expect(await ask("list", { fields: ["rank"] })).toEqual([
    { rank: null },
    { rank: 2 },
    { rank: null },
  ]);
  expect(await ask("parts", { fields: [{ items: ["rank"] }] })).toEqual([
    { items: [{ rank: null }] },
    { items: [{ rank: 2 }] },
  ]);
  expect(await ids({ filter: { rank: { eq: 1 } } })).toEqual([]);
  expect(await ids({ sort: "rank,id" })).toEqual([2, 1, 3]);
});

describe("a custom check", () => {
  const policies = bypass("{App.HasRole, roles: [:admin]}", "authorize_if always()") + onlyIf(OWNS);
  const DEPENDS = "The answer depends on App.HasRole, which needs Elixir and was taken as false.";

  test("is taken as false, and a reply says so if that mattered", async () => {
    const { as } = await servePolicies(policies);
    expect(await as(EDITOR).reply("list")).toMatchObject({ data: [{ id: 2 }], skipped: [DEPENDS] });
    expect((await as(EDITOR).reply("list", { filter: { id: { eq: 2 } } })).skipped).toEqual([]);
    expect((await as(null).reply("list")).errors[0].message).toBe("This depends on App.HasRole.");
  });

  test("is answered by a handler, for the request or for each record", async () => {
    const byActor = ({ actor, options }) => options.roles.includes(actor.role);
    const once = await servePolicies(policies, {}, { checks: { "App.HasRole": byActor } });
    expect(await once.as(ADMIN).reply("list")).toMatchObject({ data: { length: 3 }, skipped: [] });
    const byRecord = (_call, record) => record.ownerId === null;
    const each = await servePolicies(policies, {}, { checks: { "App.HasRole": byRecord } });
    expect(await each.as(EDITOR).ids()).toEqual([2, 3]);
  });

  test("refuses a handler that is misnamed, or that gives no answer", async () => {
    const checks = { "App.HasRole": () => undefined, "App.HasRoel": () => true };
    expect(handlerFaults(policyApp(policies).project, { checks })).toEqual([
      "`checks` names `App.HasRoel`, which the project does not have.",
    ]);
    expect(await (await servePolicies(policies, {}, { checks })).as(ADMIN).ids()).toBe(
      "handler_failed",
    );
  });
});

test("policies apply around a handler that stands in for an action", async () => {
  const actions = { ping: () => null, list: () => [{ id: 7, published: true }, { id: 8 }] };
  const policies = onlyIf("expr(published)", "action(:read)") + onlyIf(IS_ADMIN, "action(:ping)");
  const { ask, ids } = (await servePolicies(policies, {}, { actions })).as(EDITOR);
  expect([await ask("ping"), await ids()]).toEqual(["forbidden", [7]]);
});

test("the actor can be a stored record, with its aggregates", async () => {
  const { as } = await servePolicies(
    onlyIf("expr(rank <= ^actor(:true_count) and ^actor(:role) == :editor)"),
  );
  const record = (resource, where) => as({ kind: "record", resource, where });
  expect(await record("Part", { role: "editor" }).ids()).toEqual([1]);
  expect(await record("App.Part", undefined).ids()).toBe("forbidden");
  const messageOf = async (...args) => (await record(...args).reply("list")).errors[0].message;
  expect(await messageOf("Part", { id: 9 })).toBe(
    'There is no record of App.Part with {"id":9} to act as.',
  );
  expect(await messageOf("Part", { rol: 9 })).toBe("App.Part has no attribute `rol`.");
  expect(await messageOf("Prat")).toBe("No resource has the module or type name `Prat`.");
});

test("the trace says which policies applied and which check decided, with their places", async () => {
  const policies =
    bypass(IS_ADMIN, "authorize_if always()") +
    policy(
      "action_type(:read)",
      "forbid_unless actor_present()",
      "authorize_if expr(published)",
      `authorize_if ${OWNS}`,
    ) +
    policy("action(:edit)", "forbid_if expr(published)", "authorize_if always()");
  const { as, app } = await servePolicies(policies);
  const textAt = ({ start, end }) => app.text("lib/item.ex").slice(start, end);
  const traceOf = async (actor, ...request) =>
    (await as(actor).reply(...request)).trace.map(({ purpose, verdict, policies }) => [
      `${purpose} ${verdict}`,
      ...policies.map(({ policy, at, result, decidedBy, records }) => {
        expect(textAt(at).startsWith(policy)).toBe(true);
        return [policy, result, decidedBy && textAt(decidedBy.at), records]
          .filter(Boolean)
          .join(" | ");
      }),
    ]);
  expect(await traceOf(ADMIN, "list")).toEqual([
    [
      "action allowed",
      `bypass ${IS_ADMIN} | passed | authorize_if always()`,
      "policy action_type(:read) | bypassed",
    ],
  ]);
  expect(await traceOf(null, "list")).toEqual([
    ["action forbidden", "policy action_type(:read) | failed | forbid_unless actor_present()"],
  ]);
  expect(await traceOf(EDITOR, "list")).toEqual([
    [
      "action filtered",
      "policy action_type(:read) | passed | authorize_if expr(published) | 1",
      `policy action_type(:read) | passed | authorize_if ${OWNS} | 1`,
      "policy action_type(:read) | failed | 1",
    ],
  ]);
  expect(await traceOf(EDITOR, "edit", { identity: 1 })).toEqual([
    ["lookup allowed", "policy action_type(:read) | passed | authorize_if expr(published) | 1"],
    ["action forbidden", "policy action(:edit) | failed | forbid_if expr(published) | 1"],
  ]);
});
