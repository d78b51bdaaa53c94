import { expect, test } from "vitest";
import { Exchanges } from "./exchanges";

function openPane() {
  let shown = "";
  const exchanges = new Exchanges(() => (shown = exchanges.text));
  function send(action) {
    const request = {};
    const done = exchanges.start(({ signal, announce }) => {
      announce(action, "the server");
      return new Promise((resolve, reject) => Object.assign(request, { signal, resolve, reject }));
    });
    return {
      signal: request.signal,
      reply: (text) => (request.resolve(text), done),
      fail: (error) => (request.reject(error), done),
    };
  }
  const text = () => shown.replace(/\d\d:\d\d:\d\d/g, "TIME").replace(/[\d.]+ m?s$/m, "DURATION");
  return { exchanges, send, text };
}

test("a request that waits shows its action and time, and not the previous reply", async () => {
  const { exchanges, send, text } = openPane();
  await send("first").reply("1\n");
  expect(text()).toBe("// first at TIME, DURATION\n1\n");
  send("second");
  expect(text()).toBe("// second at TIME\n// Waiting for the server…\n");
  expect(exchanges.isWaiting).toBe(true);
});

test("a slow earlier reply never replaces a later one, and its request is not aborted", async () => {
  const { send, text } = openPane();
  const slow = send("slow");
  await send("quick").reply("2\n");
  await slow.reply("1\n");
  expect(text()).toBe(
    "// quick at TIME, DURATION\n// ⚠ slow at TIME was still waiting. Its reply is not shown.\n2\n",
  );
  expect(slow.signal.aborted).toBe(false);
});

test("a cancelled request is aborted, and whatever it then returns is ignored", async () => {
  const { exchanges, send, text } = openPane();
  const request = send("slow");
  exchanges.cancel();
  await request.reply("late");
  expect([request.signal.aborted, exchanges.isWaiting]).toEqual([true, false]);
  expect(text()).toMatch(/^\/\/ slow at TIME\n\/\/ Cancelled\..*\n$/);
});

test("a failure ends the wait, and is shown", async () => {
  const { exchanges, send, text } = openPane();
  await send("any").fail(new Error("The connection is closed."));
  expect(text()).toContain("The request failed. Error: The connection is closed.");
  expect(exchanges.isWaiting).toBe(false);
});
