import { expect, test } from "vitest";
import { serveDesk, serveItems } from "../../../test/support/backend";
import { handlerFaults } from "./check-handlers";

const AGENT = "a0000000-0000-4000-8000-000000000001";
const ticket = { input: { number: 1, subject: "One" } };

test("an action's handler gets cast input, can use the store, and has its result selected from", async () => {
  const { send, data } = serveDesk({
    actions: {
      async agent_workload({ input, run }) {
        const { data } = await run({ action: "list_tickets", fields: ["id"] });
        return {
          openCount: data.length,
          isOverloaded: input.agentId === AGENT,
          busiestDay: "2026-03-02",
        };
      },
    },
  });
  await data("open_ticket", ticket);
  const request = {
    input: { agentId: AGENT.toUpperCase() },
    fields: ["openCount", "isOverloaded"],
  };
  expect(await send("agent_workload", request)).toEqual({
    success: true,
    data: { openCount: 1, isOverloaded: true },
    skipped: [],
  });
});

test.each([
  [
    () => Promise.reject({ type: "closed", fields: ["subject"] }),
    { type: "closed", fields: ["subject"] },
  ],
  [
    () => Promise.reject(new Error("oops")),
    { type: "handler_failed", message: expect.stringMatching(/count_open_tickets.*oops/) },
  ],
  [() => "three", { type: "handler_failed", message: expect.stringContaining("wrong type") }],
])(
  "a handler that fails gives an error, and what it wrote is undone (%#)",
  async (finish, error) => {
    const count_open_tickets = ({ run }) => run({ action: "open_ticket", ...ticket }).then(finish);
    const { send, data } = serveDesk({ actions: { count_open_tickets } });
    expect((await send("count_open_tickets")).errors).toMatchObject([error]);
    expect(await data("list_tickets", { fields: ["id"] })).toEqual([]);
  },
);

test("a request that overlaps a failing one is not undone with it", async () => {
  const ping = () => new Promise((_, reject) => setTimeout(reject, 20, { type: "late" }));
  const { send, data } = serveDesk({ actions: { ping } });
  await Promise.all([send("ping"), send("open_ticket", ticket)]);
  expect(await data("list_tickets", { fields: ["number"] })).toEqual([{ number: 1 }]);
});

test("handlers supply calculations and metadata, which are samples without them", async () => {
  const request = {
    fields: ["isOpen"],
    metadataFields: ["tookMs"],
    filter: { isOpen: { eq: false } },
  };
  const handled = serveDesk({
    calculations: { "Ticket.isOpen": ({ number }) => number > 1 },
    metadata: { timed_tickets: ({ number }) => ({ tookMs: number + 6 }) },
  });
  await handled.data("open_ticket", ticket);
  expect(await handled.data("timed_tickets", request)).toEqual([{ isOpen: false, tookMs: 7 }]);

  const plain = serveDesk();
  await plain.data("open_ticket", ticket);
  expect(await plain.send("timed_tickets", { ...request, filter: {} })).toMatchObject({
    data: [{ tookMs: expect.any(Number) }],
    skipped: [
      expect.stringContaining("preparation of `timed`"),
      expect.stringContaining("metadata of `timed_tickets`"),
    ],
  });
});

test("authorize refuses a request, or gives the actor that expressions read", async () => {
  const parts = {
    attributes: [":owner_name, :string"],
    create: "change set_attribute(:owner_name, actor(:user_name))",
    read: "filter expr(owner_name == ^actor(:user_name))",
  };
  const { send } = serveItems(parts, {
    authorize: ({ headers }) => !!headers.user && { userName: headers.user },
  });
  const as = (user, action) => send(action, { fields: ["ownerName"] }, { headers: { user } });
  await as("oak", "add");
  await as("elm", "add");
  expect(await as("elm", "list")).toEqual({
    success: true,
    data: [{ ownerName: "elm" }],
    skipped: [],
  });
  expect((await as("", "list")).errors).toMatchObject([{ type: "forbidden" }]);

  expect((await serveItems(parts).send("list", { fields: ["id"] })).skipped).toEqual([
    "Skipped a filter of `list` in App.Item (no handler gives an actor).",
  ]);
});

test("errors pass through the error handler, which may change or drop them", async () => {
  const { send } = serveDesk({
    error: (error) => (error.fields[0] === "number" ? null : { ...error, message: "fehlt" }),
  });
  expect((await send("open_ticket", { input: {} })).errors).toEqual([
    {
      type: "required",
      message: "fehlt",
      shortMessage: "Required field",
      vars: { field: "subject" },
      fields: ["subject"],
      path: [],
    },
  ]);
});

test("a handler for something that does not exist is reported", () => {
  const { project } = serveDesk().app;
  const handlers = {
    actions: { pong() {}, ping: 1 },
    calculations: { "Ticket.isOpen"() {} },
    authorise() {},
  };
  expect(handlerFaults(project, handlers)).toEqual([
    expect.stringContaining("`pong`"),
    "`actions.ping` must be a function.",
    expect.stringContaining("`authorise`"),
  ]);
});
