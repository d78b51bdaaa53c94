import { once } from "node:events";
import http from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { destinationOf } from "./destination";
import { OwnServer } from "./own-server";

describe("headers", () => {
  const OWN = { url: "http://localhost:4000/", headers: { Authorization: "secret" } };
  const NOTHING = { url: undefined, headers: undefined };
  const sent = {
    address: "http://localhost:4000",
    headers: { authorization: "secret" },
    withheld: [],
  };

  test("go to the address that is set beside them, or in more general settings", () => {
    expect(destinationOf([OWN, NOTHING])).toEqual(sent);
    expect(destinationOf([OWN, { url: "http://localhost:4000" }])).toEqual(sent);
    expect(destinationOf([{ url: OWN.url }, { headers: OWN.headers }])).toEqual(sent);
    expect(destinationOf([OWN, { url: "" }])).toBeUndefined();
  });

  test.each([OWN, { headers: OWN.headers }])(
    "do not go to one that a workspace supplies",
    (user) => {
      const workspace = { url: "http://localhost:5000", headers: { "X-Team": "1" } };
      expect(destinationOf([user, workspace, NOTHING])).toEqual({
        address: workspace.url,
        headers: { "x-team": "1" },
        withheld: ["authorization"],
      });
    },
  );
});

/** Refuses a post as Plug.CSRFProtection does: unless its token is that of the session in its cookie. */
async function phoenix(pages) {
  const seen = [];
  const server = http.createServer(({ method, url, headers }, response) => {
    seen.push(`${method} ${url}`);
    if (method === "GET") return pages(url, response, headers);
    const isValid = headers["x-csrf-token"] === "Ab-_1" && /_app_key=session/.test(headers.cookie);
    response
      .writeHead(isValid ? 200 : 403)
      .end(isValid ? JSON.stringify(headers.cookie) : "Forbidden");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const destination = {
    address: `http://127.0.0.1:${server.address().port}`,
    headers: {},
    withheld: [],
  };
  const own = new OwnServer();
  return {
    seen,
    destination,
    post: (more) => own.post({ ...destination, ...more }, "/rpc/run", "{}"),
  };
}

const page = (response) =>
  response
    .writeHead(200, { "set-cookie": "_app_key=session; path=/; HttpOnly" })
    .end('<head><meta charset="utf-8"><meta name="csrf-token" content="Ab-_1"></head>');

/** Posts to a server that answers by `handle`. */
async function postTo(handle, { timeoutMs, signal } = {}) {
  const server = http.createServer((_, response) => handle(response));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const address = `http://127.0.0.1:${server.address().port}`;
  return new OwnServer(timeoutMs).post(
    { address, headers: {}, withheld: [] },
    "/rpc/run",
    "{}",
    signal,
  );
}

test.each([
  ["/sign-in", /302 Found\n.*redirects to http:\S+\/sign-in\..*\n.*sign-in page/],
  ["https://127.0.0.1:1/rpc/run", /set ashLens.server.url to https:\/\/127.0.0.1:1\.\n/],
])("a redirect to %s is explained, and not followed", async (location, advice) => {
  expect(await postTo((response) => response.writeHead(302, { location }).end())).toMatch(advice);
});

test("a time-out is explained", async () => {
  expect(await postTo(() => undefined, { timeoutMs: 10 })).toMatch(
    /did not answer within 0.01 seconds[^]*may still run the request/,
  );
});

test("cancelling ends a request that waits", async () => {
  const controller = new AbortController();
  const text = await postTo(() => controller.abort(), { signal: controller.signal });
  expect(text).toContain("AbortError");
});

describe("a CSRF token", () => {
  test("is fetched after a refusal, and kept for the next request", async () => {
    const { seen, post } = await phoenix((_, response) => page(response));
    for (let count = 0; count < 2; count++) expect(await post()).toContain("200 OK");
    expect(seen).toEqual(["POST /rpc/run", "GET /", "POST /rpc/run", "POST /rpc/run"]);
  });

  test("is found behind a redirect to a sign-in page, and the user's cookies stay", async () => {
    const { post } = await phoenix((url, response) =>
      url === "/" ? response.writeHead(302, { location: "/sign-in" }).end() : page(response),
    );
    expect(await post({ headers: { cookie: "theme=dark; _app_key=old" } })).toContain(
      '"theme=dark; _app_key=session"',
    );
  });

  test("is not looked for on another server, and the response then says what to do", async () => {
    const other = await phoenix((_, response) => page(response));
    const { post } = await phoenix((_, response) =>
      response.writeHead(302, { location: other.destination.address }).end(),
    );
    expect(await post({ withheld: ["cookie"] })).toMatch(
      /403 Forbidden[^]*Not sent: cookie[^]*gave none[^]*"X-CSRF-Token"[^]*"Cookie"/,
    );
    expect(other.seen).toEqual([]);
  });

  test("from the settings is not replaced", async () => {
    const { seen, post } = await phoenix((_, response) => page(response));
    expect(await post({ headers: { "x-csrf-token": "old" } })).toContain("may have expired");
    expect(seen).toHaveLength(1);
  });
});
