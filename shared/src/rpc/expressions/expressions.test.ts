import { expect, test } from "vitest";
import { serveDesk, serveItems } from "../../../../test/support/backend";

const ITEM = {
  name: "Oak Desk",
  price: "19.90",
  count: 3,
  dueOn: "2026-01-31",
  tags: ["a", "b"],
  extra: { size: 7 },
};

async function calculate(type, expression) {
  const { send } = serveItems({
    attributes: [
      ":name, :string",
      ":price, :decimal",
      ":count, :integer",
      ":due_on, :date",
      ":tags, {:array, :string}",
      ":extra, :map",
      ":note, :string",
    ],
    more: `calculations do\n  calculate :it, ${type}, ${expression}, public?: true\nend`,
  });
  return send("add", { input: ITEM, fields: ["it"] });
}

test.each([
  [":decimal", "price * count + 0.1", "59.80"],
  [":decimal", "price / 3", "6.633333333333333333333333333"],
  [":decimal", "round(price / 3, 2)", "6.63"],
  [":float", "count / 2", 1.5],
  [":integer", "-count + rem(count, 2)", -2],
  [":integer", "count * 9_000_000_000_000_001", 27000000000000003n],
  [":string", '"#{name}: #{count}"', "Oak Desk: 3"],
  [":string", 'note <> "!"', null],
  [":string", "note || name", "Oak Desk"],
  [":string", 'string_join([name, note, "x"], "-")', "Oak Desk-x"],
  [":string", "type(count, :string)", "3"],
  [":string", 'if(count > 2, do: "many", else: "few")', "many"],
  [":string", 'cond do\ncount > 5 -> "a"\ncount > 2 -> "b"\ntrue -> "c"\nend', "b"],
  [":boolean", 'not is_nil(name) and count not in [1, 2] and "a" in tags', true],
  [":boolean", 'note == "x" or count == 4', null],
  [":boolean", 'ilike(name, "o_k%K")', true],
  [":boolean", "due_on > ~D[2026-01-01] and now() > ago(1, :day)", true],
  [":date", "date_add(due_on, 1, :month)", "2026-02-28"],
  [":integer", "extra[:size] + length(tags)", 9],
])("%s: %s", async (type, expression, value) => {
  expect(await calculate(type, `expr(${expression})`)).toEqual({
    success: true,
    data: { it: value },
    skipped: [],
  });
});

test.each([
  'expr(fragment("random()"))',
  "App.Calculations.Score",
  "{App.Score, weight: 2}",
  "fn records, _ -> records end",
])("%s gives a sample of the declared type, and says so", async (implementation) => {
  expect(await calculate(":integer", implementation)).toMatchObject({
    data: { it: expect.any(Number) },
    skipped: [
      expect.stringMatching(
        /^Skipped the calculation `it` of App.Item \(.+\); sample values stand in\.$/,
      ),
    ],
  });
});

test("exists, inline aggregates and parent look along relationships", async () => {
  const { app, backend, data, plant } = serveDesk();
  const file = "lib/desk/support/ticket.ex";
  const added = `calculations do
    calculate :slow, :boolean, expr(exists(comments, minutes > parent(number))), public?: true
    calculate :public_minutes, :integer, expr(sum(comments, field: :minutes, query: [filter: expr(not internal)])), public?: true
    calculate :owner, :string, expr(assignee.display_name), public?: true\n`;
  app.type(file, app.text(file).replace("calculations do\n", added));
  await backend.reload(app.project);
  const [agent, ticketId] = ["a", "b"].map(
    (letter) => `${letter}0000000-0000-4000-8000-000000000001`,
  );
  const comment = (minutes, internal) => ({ ticketId, text: "t", position: 1, minutes, internal });
  expect(
    await plant({
      Agent: [{ id: agent, displayName: "Oak", email: "oak@example.com" }],
      Ticket: [
        { id: ticketId, number: 5, subject: "One", assigneeId: agent },
        { number: 6, subject: "Two" },
      ],
      Comment: [comment(2, false), comment(3, false), comment(6, true)],
    }),
  ).toEqual([]);
  expect(
    await data("list_tickets", {
      fields: ["slow", "publicMinutes", "owner"],
      sort: "assignee.displayName",
    }),
  ).toEqual([
    { slow: true, publicMinutes: 5, owner: "Oak" },
    { slow: false, publicMinutes: null, owner: null },
  ]);
});
