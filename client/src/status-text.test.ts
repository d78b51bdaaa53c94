import { expect, test } from "vitest";
import { statusTooltip, whyNotCompared } from "./status-text";

const project = (uri, name, version) => ({
  uri,
  name,
  resources: 1,
  ashTypescript: { version, description: `ash_typescript ${version}` },
});

test("with several projects, each fact is below its project's name", () => {
  const projects = [project("file:///a", "shop", "0.17.3"), project("file:///b", "desk", "0.18.0")];
  const clients = {
    outdated: [{ projectUri: "file:///a" }],
    notCompared: [{ projectUri: "file:///b", isMissing: true, message: "No client was found." }],
  };
  expect(statusTooltip({ resources: 2, projects }, clients, []).split("\n")).toEqual([
    "2 resources in 2 mix projects.",
    "shop: 1 resource.",
    "\u2003Going by ash_typescript 0.17.3.",
    "\u2003The client on disk is out of date.",
    "desk: 1 resource.",
    "\u2003Going by ash_typescript 0.18.0.",
    "\u2003No client was found.",
    "Click to see how the client differs from the source.",
  ]);
  expect(whyNotCompared(projects, clients)).toEqual(["desk: No client was found."]);
});

test("the only project is not named", () => {
  const status = { resources: 1, projects: [project("file:///a", undefined, "0.17.3")] };
  expect(statusTooltip(status, { outdated: [], notCompared: [] }, [])).toBe(
    "1 resource in 1 mix project.\nGoing by ash_typescript 0.17.3.\nClick for the log.",
  );
});
