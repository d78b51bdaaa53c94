import http from "node:http";
import { json } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { deskWith, writeClient } from "../generated/client";
import { ashLens, scratchFolder, writeFiles } from "../support/disk";
import { startMock } from "../support/mock";
import { conformanceApp } from "../support/workspace";

const DESK = conformanceApp("desk");
const LIST = { action: "list_tickets", fields: ["number"], sort: "number" };

async function serve(args = [], files = DESK) {
  const folder = scratchFolder(files);
  const mock = await startMock(folder, ...args);
  onTestFinished(mock.stop);
  // Unlike fetch, this may set the Host header. The connection still goes to the mock's own port.
  const send = (body, { path = "/rpc/run", method = "POST", headers = {} } = {}) =>
    new Promise((resolve, reject) =>
      http
        .request(mock.url + path, { method, headers }, async (response) =>
          resolve({
            status: response.statusCode,
            headers: response.headers,
            ...(await json(response).catch(() => ({}))),
          }),
        )
        .on("error", reject)
        .end(typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body)),
    );
  return { ...mock, folder, send };
}

test("the generated TypeScript client creates, reads, updates and destroys", async () => {
  const { url } = await serve();
  const rpc = writeClient(
    deskWith(`run_endpoint: "${url}/rpc/run", validate_endpoint: "${url}/rpc/validate"`),
  ).load();

  const created = await rpc.openTicket({
    input: { number: 1, subject: "Printer", isUrgent: true },
    fields: ["id"],
  });
  const identity = created.data.id;
  const get = () =>
    rpc.getTicket({ getBy: { id: identity }, fields: ["subject", "isUrgent", "commentCount"] });
  expect(await get()).toEqual({
    success: true,
    data: { subject: "Printer", isUrgent: true, commentCount: 0 },
  });

  expect(await rpc.validateEditTicket({ identity, input: { subject: "x" } })).toMatchObject({
    errors: [{ fields: ["subject"] }],
  });
  await rpc.editTicket({ identity, input: { subject: "Scanner" } });
  expect((await get()).data.subject).toBe("Scanner");

  expect(await rpc.deleteTicket({ identity })).toEqual({ success: true, data: {} });
  expect(await get()).toMatchObject({ success: false, errors: [{ type: "not_found" }] });
});

test("each side is served at its own endpoints, by its own names", async () => {
  const { send, log } = await serve(["--sample", "1"], conformanceApp("fleet"));
  const trip = await send({ action: "only_trip", fields: ["distance_km"] }, { path: "/api/run" });
  expect(await send({ action: "list_trips" })).toMatchObject({
    data: [{ distanceKm: trip.data.distance_km }],
  });
  expect((await send({ action: "nope" }, { path: "/api/run" })).errors[0]).toHaveProperty(
    "short_message",
  );
  expect((await send({ action: "nope" })).errors[0]).toHaveProperty("shortMessage");
  await expect.poll(log).toContain("/api/run and /api/validate and /rpc/run and /rpc/validate");
});

test("what was skipped is in a header and in the log", async () => {
  const { send, log } = await serve();
  const sentence = "Skipped the Elixir implementation of `count_open`; the result is a sample.";
  expect(
    JSON.parse((await send({ action: "count_open_tickets" })).headers["x-ash-lens-skipped"]),
  ).toEqual([sentence]);
  await expect.poll(log).toContain(sentence);
  expect((await send(LIST)).headers).not.toHaveProperty("x-ash-lens-skipped");
});

test("it starts from a seed, with handlers", async () => {
  const { send } = await serve(["--seed", "seed.json", "--handlers", "handlers.mjs"], {
    ...DESK,
    "seed.json":
      '\ufeff{ // Comments are fine.\r\n"Ticket": [{ "number": 7, "subject": "Seeded" },] }',
    "handlers.mjs":
      "export default { actions: { count_open_tickets: ({ headers }) => Number(headers['x-n']) } };",
  });
  expect((await send(LIST)).data).toEqual([{ number: 7 }]);
  expect((await send({ action: "count_open_tickets" }, { headers: { "X-N": "4" } })).data).toBe(4);
});

test("it follows the source, keeps its rows, and outlasts a syntax error", async () => {
  const { send, log, folder } = await serve(["--sample", "3"]);
  const file = "lib/desk/support/ticket.ex";
  writeFiles(folder, { [file]: DESK[file].replace("attributes do", "attributes do [") });
  await expect.poll(log).toContain(`Not reloaded. ${file} cannot be read.`);
  expect((await send(LIST)).data).toHaveLength(3);

  writeFiles(folder, {
    [file]: DESK[file].replace(
      "attributes do",
      "attributes do\nattribute :rank, :integer, default: 2, public?: true",
    ),
  });
  await expect
    .poll(async () => (await send({ ...LIST, fields: ["number", "rank"] })).data)
    .toEqual([1, 2, 3].map((number) => ({ number, rank: 2 })));
});

describe("guards", () => {
  test("it listens on loopback, and turns away other hosts and origins", async () => {
    const { url, send } = await serve([
      "--allow-origin",
      "https://app.example",
      "--allow-host",
      "device.test",
    ]);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    const verdict = async (headers) => (await send(LIST, { headers })).errors?.[0].type ?? "served";
    for (const headers of [
      { Host: "localhost:1" },
      { Host: "device.test:4000" },
      { Origin: "http://[::1]:5173" },
      { Origin: "https://app.example" },
    ])
      expect(await verdict(headers)).toBe("served");
    for (const Host of ["other.example", "localhost.other.example", "other.example@localhost"])
      expect(await verdict({ Host })).toBe("forbidden_host");
    for (const Origin of ["https://other.example", "http://127.0.0.1.other.example", "null"])
      expect(await verdict({ Origin })).toBe("forbidden_origin");

    const headers = {
      Origin: "http://localhost:5173",
      "Access-Control-Request-Headers": "x-csrf-token",
    };
    expect(await send("", { method: "OPTIONS", headers })).toMatchObject({
      status: 204,
      headers: {
        "access-control-allow-origin": headers.Origin,
        "access-control-allow-headers": "x-csrf-token",
      },
    });
  });

  test("a bad request gets an error that names the cause, and the server carries on", async () => {
    const { send } = await serve();
    const nested = (depth) =>
      `{"action":"ping","x":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
    const large = " ".repeat(10 * 1024 * 1024 + 1);
    for (const [body, options, status, message] of [
      ['{"action":\n"ping",}', {}, 400, /malformed at line 2/],
      ["", {}, 400, /malformed/],
      [Buffer.from([0x22, 0xe9, 0x22]), {}, 400, /not UTF-8/],
      [nested(65), {}, 400, /more than 64 levels/],
      ["[".repeat(1_000_000), {}, 400, /more than 64 levels/],
      [large, {}, 413, /over 10 MB/],
      [large, { headers: { "Transfer-Encoding": "chunked" } }, 413, /over 10 MB/],
      ["[]", {}, 200, /needs an `action`/],
      ["", { method: "GET" }, 405, /POST/],
      ["{}", { path: "/other" }, 404, /\/rpc\/run/],
    ])
      expect(await send(body, options)).toMatchObject({
        status,
        success: false,
        errors: [{ message: expect.stringMatching(message) }],
      });
    expect(await send(nested(64))).toMatchObject({ success: true });
  });

  test("a wrong call exits 2, and says why", async () => {
    const { url, folder } = await serve([], {
      ...DESK,
      "bad.json": '{"Tag": [{}]}',
      "twice.json": '{"Tag": [], "Tag": []}',
      "bad.mjs": "export default {",
    });
    for (const [args, message] of [
      [["--port", new URL(url).port], /is in use/],
      [["--sample", "many"], /whole number/],
      [["--seed", "none.json"], /no seed file none.json/],
      [["--seed", "bad.json"], /Tag\[0\]: `slug` is required/],
      [["--seed", "twice.json"], /"Tag" appears a second time/],
      [["--handlers", "bad.mjs"], /bad.mjs could not be loaded: SyntaxError/],
    ])
      expect(ashLens(folder, "mock", "--port", "0", ...args)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(message),
      });
  });
});
