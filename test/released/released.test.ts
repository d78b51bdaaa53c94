import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { requestDiagnostics } from "../../server/src/features/requests/diagnostics";
import { requestsIn } from "../../server/src/features/requests/document";
import { Playground } from "../../server/src/features/requests/playground";
import { conformanceApp, openWorkspace } from "../support/workspace";
import first from "./648021c.json";
import second from "./c484f3e.json";
import { namesOf, outcomesOf, ownSideOf } from "./surface.mjs";

const BUILD = path.resolve(".");
const RELEASES = Object.entries({ "648021c": first, c484f3e: second });

/** A later rule may find more in the same source, so only the codes that the release had count. */
function expectAsReleased(outcomes, recorded, { codes }) {
  const diagnostics = outcomes.diagnostics.filter(({ code }) => codes.includes(code));
  expect({ ...outcomes, diagnostics }).toEqual(recorded);
}

describe("what was written against a release keeps working", () => {
  let names;
  beforeAll(async () => void (names = await namesOf(BUILD)), 120_000);

  describe.each(RELEASES)("%s", (_, released) => {
    test.each(Object.entries(released.names))("none of its %s is gone", (kind, promised) => {
      expect(promised.length).toBeGreaterThan(0);
      expect(promised.filter((name) => !names[kind].includes(name))).toEqual([]);
    });
  });
});

describe("what users stored with a release opens whole", () => {
  test("its settings, ignore comments, seed, handlers and generator do what they did", async () => {
    const outcomes = await outcomesOf(BUILD);
    for (const [, released] of RELEASES)
      expectAsReleased(outcomes, released.outcomes, released.names);
  });

  test("a generator with a section of its own gets the same findings, fix, client and replies", async () => {
    expectAsReleased(await ownSideOf(BUILD), second.ownSide, second.names);
  });

  test("each request of its .ashrpc file is read, and only the wrong one is underlined", () => {
    const text = fs.readFileSync("test/released/stored/requests.ashrpc", "utf8");
    const playground = new Playground(openWorkspace(conformanceApp("desk")).workspace);
    const found = requestDiagnostics(text, (json) => playground.recipientOf(undefined, json));
    expect(requestsIn(text)).toHaveLength(4);
    expect(found.map(({ start, end }) => text.slice(start, end))).toEqual(['"colour"']);
  });
});
