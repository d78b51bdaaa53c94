import { expect, test } from "vitest";
import { below } from "../../../test/support/disk";
import { itemApp, itemFiles } from "../../../test/support/item-app";
import { mixFile, openWorkspace } from "../../../test/support/workspace";
import { explorerTree } from "./explorer";

const domainsIn = ({ workspace }) =>
  explorerTree(workspace, (place) => place).map(({ label, detail }) => `${label} (${detail})`);

test("the explorer names each domain's project, by as much of its path as tells it apart", () => {
  const files = { "mix.exs": mixFile(), ...itemFiles({}) };
  const folders = ["shop/backend", "desk/backend", "admin"];
  const app = openWorkspace(Object.assign({}, ...folders.map((folder) => below(folder, files))));
  expect(domainsIn(app)).toEqual([
    "App.Domain (admin)",
    "App.Domain (desk/backend)",
    "App.Domain (shop/backend)",
  ]);
  expect(domainsIn(itemApp({}))).toEqual(["App.Domain ()"]);
});
