import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { driftOf } from "../../server/src/features/front-end/drift";
import { openOnDisk } from "../front-end/app";
import { relayFiles, writeClient } from "../generated/client";
import { ashLens, replaceIn, scratchFolder } from "../support/disk";
import { itemFiles } from "../support/item-app";
import { mixFile, openWorkspace, readFolder } from "../support/workspace";

const generate = (root, target, ...flags) =>
  ashLens(root, "generate", "--target", target, ...flags);

describe("an umbrella with two applications that have RPC actions", () => {
  const UMBRELLA = readFolder("test/front-end/umbrella");
  const CONFIG = "config/config.exs";
  const inShop = (file) =>
    UMBRELLA[`apps/library/lib/${file}`].replaceAll("Library", "Shop").replaceAll("ook", "ox");
  const umbrellaWith = (outputFile) => ({
    ...UMBRELLA,
    [CONFIG]: `${UMBRELLA[CONFIG].replace(/output_file: .*,/, `output_file: "${outputFile}",`)}
config :shop, ash_domains: [Shop.Catalog]\n`,
    "apps/shop/mix.exs": mixFile("shop"),
    "apps/shop/lib/box.ex": inShop("book.ex"),
    "apps/shop/lib/catalog.ex": inShop("catalog.ex"),
  });
  const listsIn = (file) => [
    ...new Set(fs.readFileSync(file, "utf8").match(/\blistBo(oks|xs)\b/g)),
  ];

  test("each gets its own client, which is compared with its own source", async () => {
    const app = openOnDisk(umbrellaWith("js/rpc.ts"));
    expect(generate(app.root, "typescript").status).toBe(0);
    expect(
      ["library", "shop"].map((name) => listsIn(`${app.root}/apps/${name}/js/rpc.ts`)),
    ).toEqual([["listBooks"], ["listBoxs"]]);
    expect(generate(app.root, "typescript", "--check").status).toBe(0);
    expect(await driftOf(app, app.project)).toBeUndefined();

    replaceIn(`${app.root}/apps/shop/js/rpc.ts`, "function listBoxs", "function listCrates");
    expect((await driftOf(app, app.project)).changed).toContain("listBoxs");
  });

  test("below --out, each has a folder, and a Kotlin package of its own", () => {
    const root = scratchFolder(umbrellaWith("js/rpc.ts"));
    expect(generate(root, "kotlin", "--out", "out").status).toBe(0);
    expect(listsIn(`${root}/out/shop/AshRpc.kt`)).toEqual(["listBoxs"]);
    expect(fs.readFileSync(`${root}/out/shop/AshRpc.kt`, "utf8")).toContain("package com.shop.ash");
  });

  test("they share one client where both would write the same file", () => {
    const root = scratchFolder(umbrellaWith("../library_web/js/rpc.ts"));
    expect(generate(root, "typescript").status).toBe(0);
    expect(listsIn(`${root}/apps/library_web/js/rpc.ts`)).toEqual(["listBooks", "listBoxs"]);
  });
});

test("a project with routes and no RPC action gets its routes, which compile and run", () => {
  const relay = relayFiles();
  const files = {
    ...relay,
    "config/config.exs": `import Config
config :relay, ash_domains: []
config :ash_typescript, typed_controllers: [RelayWeb.Pages], router: RelayWeb.Router, routes_output_file: "assets/js/routes.ts"`,
  };
  const root = scratchFolder(files);
  expect(generate(root, "typescript")).toMatchObject({
    status: 0,
    stdout: "Wrote assets/js/ash_types.ts\nWrote assets/js/routes.ts\n",
  });
  expect(generate(root, "swift").stderr).toContain("There is nothing to generate");

  const client = writeClient(openWorkspace(files));
  expect(client.typeErrors()).toEqual([]);
  expect(client.load("assets/js/routes.ts").findPath({ term: "a" })).toBe("/find?term=a");
});

test("a client that would send `identity` to a server that expects `primaryKey` is refused", () => {
  const root = scratchFolder(
    itemFiles({
      version: "0.9.1",
      rpc: "rpc_action :drop, :destroy",
      resource: "actions do\n  defaults [:read, :destroy]\nend",
    }),
  );
  for (const target of ["typescript", "swift"])
    expect(generate(root, target)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("ash_typescript 0.9.1 expects `primaryKey`"),
    });
  expect(fs.existsSync(`${root}/assets`)).toBe(false);
  expect(generate(root, "typescript", "--allow-partial").status).toBe(0);
});
