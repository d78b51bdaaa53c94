import { expect, test } from "vitest";
import { scaledDesk } from "../support/scaled-desk.mjs";
import { openWorkspace, ROOT } from "../support/workspace";
import { connect, WATCHES } from "./client";

const [TICKET, DOMAIN] = ["lib/desk_a/support/ticket.ex", "lib/desk_a/support.ex"];

test("in a large project, a keystroke leaves no finding stale, and closed files get their new ones", async () => {
  const files = scaledDesk(6);
  const client = await connect(ROOT, { ...WATCHES, workspace: openWorkspace(files).workspace });
  await client.open(TICKET, files[TICKET]);
  await expect.poll(() => client.resources()).toBe(48);
  const rounds = [];
  client.connection.onNotification("ashLens/changed", () =>
    rounds.push({
      version: client.published(TICKET)?.version,
      ticket: client.codes(TICKET),
      domain: client.codes(DOMAIN) ?? [],
    }),
  );
  let version = 1;
  /** The diagnostics as they were when the server had answered the keystroke. */
  async function afterKeystroke(text, newText) {
    version++;
    await client.replace(TICKET, text, newText);
    const firstRound = () => rounds.find((round) => round.version === version);
    await expect.poll(firstRound).toBeDefined();
    return firstRound();
  }

  const own = await afterKeystroke("attribute :due_on,", "attribute :due_on?,");
  expect(own.ticket).toContain("invalid-field-name");
  await afterKeystroke("attribute :due_on?,", "attribute :due_on,");

  // The domain exposes this action, and is closed.
  expect((await afterKeystroke("read :search ", "read :find ")).domain).toEqual([]);
  await expect.poll(() => client.codes(DOMAIN)).toContain("unknown-action");
  expect((await afterKeystroke("read :find ", "read :search ")).domain).toEqual([]);
});
