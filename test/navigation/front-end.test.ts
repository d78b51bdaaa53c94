import { expect, test } from "vitest";
import { callItemAt, incomingCalls, outgoingCalls } from "../../server/src/features/call-hierarchy";
import { referencesTo, targetAt } from "../../server/src/features/navigation";
import { linesOf } from "../../server/src/workspace/positions";
import { deskWithFrontEnd, openOnDisk, SUPPORT, TICKET } from "../front-end/app";

test("references and callers reach the front end through an RPC action", async () => {
  const app = openOnDisk(deskWithFrontEnd());
  const placeOf = (file, word) => {
    const text = app.workspace.files.text(`${app.root}/${file}`);
    return [`${app.root}/${file}`, linesOf(text).positionAt(text.indexOf(word) + word.length - 1)];
  };
  const callsList = (places) => places.some((place) => app.show(place).includes("«listTickets»("));

  const rpc = await callItemAt(app, ...placeOf(SUPPORT, "rpc_action :list_tickets"));
  expect(callsList((await incomingCalls(app, rpc)).flatMap(({ places }) => places))).toBe(true);
  const [{ item: action }] = await outgoingCalls(app, rpc);
  expect(action).toMatchObject({ kind: "action", detail: "Desk.Support.Ticket" });
  expect((await incomingCalls(app, action)).map(({ item }) => item)).toContainEqual(rpc);

  for (const place of [
    [action.file, action.selectionRange.start],
    placeOf(TICKET, "defmodule Desk"),
  ])
    expect(callsList(await referencesTo(app, await targetAt(app, ...place), false))).toBe(true);
});
