import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder, writeFiles } from "../../../test/support/disk";
import { nodeFileSystem } from "./file-system";
import { watchFolders } from "./watch";

/** Keeps the text that each reported file had when it was reported. */
async function follow(root, afterChange = () => {}) {
  const seen = {};
  const watcher = watchFolders(
    [root],
    ({ path }) => {
      if (path.endsWith(".ex"))
        seen[path.slice(root.length + 1)] = fs.existsSync(path) && fs.readFileSync(path, "utf8");
      afterChange(path);
    },
    expect.unreachable,
  );
  onTestFinished(watcher.close);
  await watcher.ready;
  return seen;
}

test("a file that is written twice in a moment, as by format on save, is reported after the second", async () => {
  const root = scratchFolder({ "a.ex": "old" });
  const format = vi.fn().mockImplementationOnce(() => writeFiles(root, { "a.ex": "formatted" }));
  const seen = await follow(root, format);
  writeFiles(root, { "a.ex": "saved" });
  await expect.poll(() => seen).toEqual({ "a.ex": "formatted" });
});

test("what a checkout puts in a new folder between its reading and its watching is reported, and followed", async () => {
  const root = scratchFolder();
  const seen = await follow(root);
  const late = { "new/late.ex": "late", "new/later/deep.ex": "deep" };
  // The watcher asks where a subfolder leads just after it has listed the folder above.
  const realPath = vi.spyOn(nodeFileSystem, "realPath").mockImplementation((path) => {
    if (path.endsWith("/new/first")) {
      realPath.mockRestore();
      writeFiles(root, late);
    }
    return path;
  });
  fs.mkdirSync(`${root}/new/first`, { recursive: true });
  await expect.poll(() => seen).toEqual(late);
  writeFiles(root, { "new/later/deep.ex": "changed" });
  await expect.poll(() => seen["new/later/deep.ex"]).toBe("changed");
});
