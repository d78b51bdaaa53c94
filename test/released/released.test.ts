import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { requestDiagnostics } from "../../server/src/features/requests/diagnostics";
import { requestsIn } from "../../server/src/features/requests/document";
import { Playground } from "../../server/src/features/requests/playground";
import { conformanceApp, openWorkspace } from "../support/workspace";
import released from "./648021c.json";
import { namesOf, outcomesOf } from "./surface.mjs";

const BUILD = path.resolve(".");

describe("what was written against a release keeps working", () => {
  let names;
  beforeAll(async () => void (names = await namesOf(BUILD)), 120_000);

  test.each(Object.entries(released.names))("none of its %s is gone", (kind, promised) => {
    expect(promised.length).toBeGreaterThan(0);
    expect(promised.filter((name) => !names[kind].includes(name))).toEqual([]);
  });
});

describe("what users stored with a release opens whole", () => {
  test("its settings, ignore comments, seed, handlers and generator do what they did", async () => {
    const outcomes = await outcomesOf(BUILD);
    // A later rule may find more in the same source.
    const codes = Object.values(released.names).flat();
    const diagnostics = outcomes.diagnostics.filter(({ code }) => codes.includes(code));
    expect({ ...outcomes, diagnostics }).toEqual(released.outcomes);
  });

  test("each request of its .ashrpc file is read, and only the wrong one is underlined", () => {
    const text = fs.readFileSync("test/released/stored/requests.ashrpc", "utf8");
    const playground = new Playground(openWorkspace(conformanceApp("desk")).workspace);
    const found = requestDiagnostics(text, (json) => playground.recipientOf(undefined, json));
    expect(requestsIn(text)).toHaveLength(4);
    expect(found.map(({ start, end }) => text.slice(start, end))).toEqual(['"colour"']);
  });
});
