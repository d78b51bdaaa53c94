import { once } from "node:events";
import { Socket } from "phoenix";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { openWorkspace } from "../support/workspace";
import { filesOf, relayFiles, writeClient } from "./client";

/** A socket of the real `phoenix` package, on a loopback server that lets it join any topic. */
async function connect() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const socket = new Socket(`ws://127.0.0.1:${server.address().port}/socket`, {
    transport: WebSocket,
  });
  onTestFinished(() => {
    socket.disconnect();
    server.close();
  });
  socket.connect();
  const [peer] = await once(server, "connection");
  const send = (...message) => peer.send(JSON.stringify(message));
  const pushes = [];
  peer.on("message", (data) => {
    const [joinRef, ref, topic, event, payload] = JSON.parse(data);
    pushes.push({ topic, event, payload });
    send(joinRef, ref, topic, "phx_reply", { status: "ok", response: { success: true, data: [] } });
  });
  const join = (channel) => new Promise((resolve) => channel.join().receive("ok", resolve));
  return { socket, pushes, join, broadcast: (...message) => send(null, null, ...message) };
}

test("a typed channel takes payloads until it is unsubscribed", async () => {
  const client = writeClient(openWorkspace(relayFiles())).load("assets/js/channels.ts");
  const { socket, pushes, join, broadcast } = await connect();
  const channel = client.createDepotChannel(socket, "north");
  await join(channel);
  expect(pushes[0]).toMatchObject({ topic: "depot:north", event: "phx_join" });

  const heard = [];
  const hear = (...args) => heard.push(args);
  const refs = client.onDepotChannelMessages(channel, {
    parcel_booked: hear,
    parcel_removed: undefined,
  });
  client.onDepotChannelMessage(channel, "stage_changed", hear);
  const parcel = { id: "1", trackingCode: "AB12CD", fragile: false };
  broadcast("depot:north", "parcel_booked", parcel);
  await expect.poll(() => heard).toEqual([[parcel]]);

  client.unsubscribeDepotChannel(channel, refs);
  broadcast("depot:north", "parcel_booked", parcel);
  broadcast("depot:north", "stage_changed", "moving");
  await expect.poll(() => heard).toEqual([[parcel], ["moving"]]);
});

test("an RPC action goes over a channel, through the executor that the client exports", async () => {
  const client = writeClient(
    openWorkspace(relayFiles({ options: "generate_phx_channel_rpc_actions: true" })),
  ).load();
  const { socket, pushes, join } = await connect();
  const channel = socket.channel("rpc");
  await join(channel);
  const result = await new Promise((resultHandler) =>
    client.executeActionChannelPush(channel, { action: "list_parcels" }, 5000, {
      channel,
      resultHandler,
    }),
  );
  expect([pushes.at(-1), result]).toEqual([
    { topic: "rpc", event: "run", payload: { action: "list_parcels" } },
    { success: true, data: [] },
  ]);
});

test("a topic stays text", () => {
  const files = relayFiles({ edits: [['"depot:*"', '"a`${b}\\\\:*"']] });
  const { createDepotChannel } = writeClient(openWorkspace(files)).load("assets/js/channels.ts");
  expect(createDepotChannel({ channel: (topic) => topic }, "x")).toBe("a`${b}\\:x");
});

test("without an output file for them, the channels have types and no functions", () => {
  const files = filesOf(openWorkspace(relayFiles({ options: "typed_channels_output_file: nil" })));
  expect(files["assets/js/ash_types.ts"]).toContain("DepotChannelEvents");
  expect(Object.keys(files)).not.toContain("assets/js/channels.ts");
});
