import { describe, expect, test } from "vitest";
import { serveDesk, serveItems } from "../../../../test/support/backend";
import { isExhaustive } from "../../../../test/support/seeded";

const attributes = [
  ":name, :string",
  ":low, :integer",
  ":high, :integer",
  ":kind, :atom, constraints: [one_of: [:a, :b]]",
];

describe("validations", () => {
  test.each([
    ["present(:name)", { name: "x" }, {}, "invalid_attribute name"],
    ["present([:low, :high], at_least: 1)", { high: 1 }, {}, "invalid_changes low.high"],
    ["absent(:name)", {}, { name: "x" }, "invalid_changes name"],
    [
      "compare(:high, greater_than: :low)",
      { low: 1, high: 2 },
      { low: 2, high: 2 },
      "invalid_attribute high",
    ],
    ["numericality(:low, less_than_or_equal_to: 5)", {}, { low: 6 }, "invalid_attribute low"],
    ["one_of(:kind, [:a])", {}, { kind: "b" }, "invalid_attribute kind"],
    ["attribute_does_not_equal(:kind, :b)", { kind: "a" }, { kind: "b" }, "invalid_attribute kind"],
    [
      "string_length(:name, min: 2, max: 3)",
      { name: "ab" },
      { name: "abcd" },
      "invalid_attribute name",
    ],
    ["match(:name, ~r/^a/)", { name: "ab" }, { name: "ba" }, "invalid_attribute name"],
    ["confirm(:low, :high)", { low: 1, high: 1 }, { low: 1 }, "invalid_attribute high"],
    ["negate(attribute_equals(:low, 0))", { low: 1 }, { low: 0 }, "invalid_attribute low"],
    [
      "present(:name), where: [attribute_equals(:kind, :b)]",
      { kind: "a" },
      { kind: "b" },
      "invalid_attribute name",
    ],
  ])("%s", async (validation, good, bad, error) => {
    const { errors } = serveItems({ attributes, create: `validate ${validation}` });
    expect(await errors("add", { input: good })).toEqual([]);
    expect(await errors("add", { input: bad })).toEqual([error]);
  });

  test.each([
    ["present", []],
    ["attributes_present", ["invalid_attribute name"]],
    ["absent", ["invalid_changes name"]],
    ["attributes_absent", []],
  ])("%s, where only an argument of the attribute's name is given", async (word, expected) => {
    const create = `argument :name, :string\nvalidate ${word}(:name)`;
    const { errors } = serveItems({ attributes, create });
    expect(await errors("add", { input: { name: "x" } })).toEqual(expected);
  });

  test("the resource's own apply to the action types that they name, with their message", async () => {
    const { send, errors } = serveItems({
      attributes,
      more: 'validations do\n  validate present(:name) do\n    on [:update]\n    message "needs a name"\n  end\nend',
    });
    expect(await errors("add", { input: {} })).toEqual([]);
    expect((await send("edit", { identity: 1, input: { low: 1 } })).errors).toMatchObject([
      { message: "needs a name" },
    ]);
  });
});

describe("changes", () => {
  test("built-in ones run in order, and an update refreshes its timestamp", async () => {
    const { data, plant } = serveItems({
      attributes: [...attributes, ":seen_at, :utc_datetime"],
      update: `argument :by, :integer, default: 2
        change atomic_update(:low, expr(low + ^arg(:by)))
        change increment(:high, amount: 10)
        change set_new_attribute(:name, "unnamed")
        change set_attribute(:seen_at, &DateTime.utc_now/0)`,
      more: "attributes do\n  timestamps public?: true\nend",
    });
    const old = "2020-01-01T00:00:00.000000Z";
    await plant({ Item: [{ low: 1, high: 1, insertedAt: old, updatedAt: old }] });
    const item = await data("edit", {
      identity: 1,
      fields: ["low", "high", "name", "seenAt", "insertedAt", "updatedAt"],
    });
    expect(item).toMatchObject({ low: 3, high: 11, name: "unnamed", insertedAt: old });
    for (const moment of [item.seenAt, item.updatedAt])
      expect(Math.abs(Date.parse(moment) - Date.now())).toBeLessThan(600_000);
  });

  test("what needs Elixir is named, and a required attribute that it might set gets a sample", async () => {
    const { send } = serveItems({
      attributes: [":slug, :string, allow_nil?: false"],
      create: "accept []\nchange App.Slugify\nvalidate fn _, _ -> :ok end",
      use: "authorizers: [Ash.Policy.Authorizer]",
    });
    expect(await send("add", { fields: ["slug"] })).toEqual({
      success: true,
      data: { slug: expect.any(String) },
      skipped: [
        "Skipped the policies of App.Item; everything is allowed.",
        "Skipped a change of `add` in App.Item (`App.Slugify` needs Elixir).",
        "Skipped a validation of `add` in App.Item (it is an Elixir function).",
        "`slug` of App.Item is a sample value, since what sets it was skipped.",
      ],
    });
  });

  test("an upsert updates the record that has its identity", async () => {
    const { data } = serveItems({
      attributes,
      create: "upsert? true\nupsert_identity :by_name",
      more: "identities do\n  identity :by_name, [:name]\nend",
    });
    for (const low of [1, 2]) await data("add", { input: { name: "x", low } });
    expect(await data("list", { fields: ["id", "low"] })).toEqual([{ id: 1, low: 2 }]);
  });

  test("an update may not take another record's identity", async () => {
    const { errors, plant } = serveItems({
      attributes: [":name, :ci_string"],
      more: "identities do\n  identity :by_name, [:name]\nend",
    });
    await plant({ Item: [{ name: "a" }, { name: "b" }, {}, {}] });
    expect(await errors("edit", { identity: 2, input: { name: "A" } })).toEqual([
      "invalid_attribute name",
    ]);
    expect(await errors("edit", { identity: 2, input: { name: "B" } })).toEqual([]);
  });
});

describe("extensions", () => {
  const extendedBy = (extension, parts) => {
    const served = serveItems(parts);
    const { app } = served;
    app.type(
      "lib/item.ex",
      app.text("lib/item.ex").replace("extensions: [", `extensions: [${extension}, `),
    );
    return served;
  };

  test("a state machine allows only its transitions", async () => {
    const { data, errors } = extendedBy("AshStateMachine", {
      update: "accept []\nchange transition_state(:done)",
      more: "state_machine do\n  initial_states [:new]\n  transitions do\n    transition :edit, from: :new, to: :done\n  end\nend",
    });
    await data("add", {});
    expect(await data("edit", { identity: 1, fields: ["state"] })).toEqual({ state: "done" });
    expect(await errors("edit", { identity: 1 })).toEqual(["no_matching_transition state"]);
  });

  test("what an extension does in an action is skipped, and said so", async () => {
    const { send } = extendedBy("AshCloak", {
      attributes: [":secret, :string, allow_nil?: false"],
      more: "cloak do\n  attributes [:secret]\nend",
    });
    const { success, skipped } = await send("add", { input: { secret: "x" } });
    expect([success, skipped[0]]).toEqual([true, "Skipped what AshCloak does in `add`."]);
  });

  test("an archived record stays in the store, and out of reads", async () => {
    const { data, backend } = extendedBy("AshArchival.Resource", {});
    await data("add", {});
    await data("drop", { identity: 1 });
    expect(await data("list", { fields: ["id"] })).toEqual([]);
    expect([...backend.store.rows("App.Item")]).toHaveLength(1);
  });
});

test("a read's preparations sort and limit it, and the base filter hides rows", async () => {
  const { data, plant } = serveItems({
    attributes,
    read: "prepare build(sort: [low: :desc], limit: 2, filter: [high: [gt: 0]])",
    more: "resource do\n  base_filter is_nil: :name\nend",
  });
  await plant({
    Item: [1, 2, 3, 4, 5].map((low) => ({
      low,
      high: low === 4 ? 0 : 1,
      name: low === 5 ? "x" : null,
    })),
  });
  expect(await data("list", { fields: ["low"] })).toEqual([{ low: 3 }, { low: 2 }]);
});

test("one tenant cannot read, change or relate to another's rows", async () => {
  const { data, errors } = serveItems({
    attributes,
    more: "multitenancy do\n  strategy :context\nend",
  });
  await data("add", { tenant: "a" });
  expect(await data("list", { tenant: "b", fields: ["id"] })).toEqual([]);
  expect(await errors("edit", { tenant: "b", identity: 1 })).toEqual(["not_found"]);
  await data("drop", { tenant: "b", identity: 1 });
  expect(await data("list", { tenant: "a", fields: ["id"] })).toEqual([{ id: 1 }]);
});

describe("manage_relationship", () => {
  async function desk() {
    const served = serveDesk();
    const file = "lib/desk/support/ticket.ex";
    const managed = `update :edit do
      argument :tag_ids, {:array, :string}
      argument :agent, :uuid
      argument :comments, {:array, :map}
      change manage_relationship(:tag_ids, :tags, type: :append_and_remove)
      change manage_relationship(:agent, :assignee, type: :append)
      change manage_relationship(:comments, type: :direct_control)\n`;
    served.app.type(file, served.app.text(file).replace("update :edit do\n", managed));
    const [identity, agent] = ["b", "a"].map(
      (letter) => `${letter}0000000-0000-4000-8000-000000000001`,
    );
    await served.plant({
      Ticket: [{ id: identity, number: 1, subject: "One" }],
      Agent: [{ id: agent, displayName: "Oak", email: "oak@example.com" }],
      Tag: [{ slug: "x" }, { slug: "y" }],
    });
    const fields = ["subject", { tags: ["slug"], assignee: ["id"], comments: ["id", "text"] }];
    return {
      ...served,
      agent,
      identity,
      fields,
      edit: (input) => served.data("edit_ticket", { identity, input, fields }),
    };
  }

  test("relates, creates, updates and removes", async () => {
    const { edit, agent } = await desk();
    const first = await edit({
      tagIds: ["x"],
      agent,
      comments: [
        { text: "a", position: 1 },
        { text: "b", position: 2 },
      ],
    });
    expect(first).toMatchObject({
      tags: [{ slug: "x" }],
      assignee: { id: agent },
      comments: [{ text: "a" }, { text: "b" }],
    });
    const { id } = first.comments[1];
    expect(await edit({ tagIds: ["y"], comments: [{ id, text: "c" }] })).toMatchObject({
      tags: [{ slug: "y" }],
      comments: [{ id, text: "c" }],
    });
  });

  test("a fault in a related record undoes the whole request", async () => {
    const { edit, errors, identity } = await desk();
    const before = await edit({ tagIds: ["x", "y"] });
    const input = {
      subject: "Changed",
      tagIds: ["y"],
      comments: [{ text: "a", position: 1 }, { text: "b" }],
    };
    expect(await errors("edit_ticket", { identity, input })).toEqual([
      "required comments.1.position",
    ]);
    expect(await edit({})).toEqual(before);
  });
});

test("keyset pages cover every row once, through ties and nulls", async () => {
  const { backend, data } = serveDesk();
  await backend.sample(23);
  await data("open_ticket", { input: { number: 99, subject: "No date" } });
  const request = { fields: ["number"], sort: "priority,-dueOn" };
  const seen = [];
  for (let page = { hasMore: true }; page.hasMore;) {
    page = await data("scroll_tickets", { ...request, page: { limit: 5, after: page.nextPage } });
    seen.push(...page.results);
  }
  expect(seen).toEqual(await data("list_tickets", request));
  expect(seen).toHaveLength(24);
});

// Reaching the limit takes seconds.
test.runIf(isExhaustive)("a selection that multiplies without end is refused", async () => {
  const { backend, errors } = serveDesk();
  await backend.sample(40);
  let fields = ["id"];
  for (let depth = 0; depth < 14; depth++) fields = ["id", { assignee: [{ tickets: fields }] }];
  expect(await errors("list_tickets", { fields })).toEqual(["too_complex"]);
});

test("`countable: :by_default` counts unless told not to", async () => {
  const { data, plant } = serveItems({
    read: "pagination offset?: true, countable: :by_default, default_limit: 1",
  });
  await plant({ Item: [{}, {}] });
  expect(await data("list", { fields: ["id"] })).toMatchObject({ count: 2, hasMore: true });
  expect(await data("list", { fields: ["id"], page: { count: false } })).toMatchObject({
    count: null,
  });
});

test.each([
  ["list_tickets_shallow", { fields: [{ site: ["line1"] }] }, []],
  ["list_tickets_shallow", { fields: [{ site: ["oneLine"] }] }, ["load_not_allowed site"]],
  ["list_tickets", { fields: [{ isOpen: { args: {} } }] }, ["invalid_calculation_args isOpen"]],
  [
    "list_tickets",
    { fields: [{ headline: { args: { leadIn: 5 } } }] },
    ["invalid_calculation_args headline"],
  ],
  [
    "open_ticket",
    { input: { number: 1, subject: "One", site: { line1: "a", geocoderNote: "b" } } },
    ["unknown_input site.geocoderNote"],
  ],
  [
    "open_ticket",
    { input: { number: 1, subject: "One", notify: { byPigeon: true } } },
    ["unknown_input notify.byPigeon"],
  ],
])("%s with %j gives %j", async (action, request, errors) => {
  expect(await serveDesk().errors(action, request)).toEqual(errors);
});
