import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../../../test/support/disk";
import { readFolder } from "../../../test/support/workspace";
import { writeFiles } from "./write-files";

const OLD = { "a.ex": "old a", "linked.ex": "old linked", "z.ex": "old z" };

function writeAll(root) {
  const names = ["a.ex", "new/deep/b.ex", "linked.ex", "z.ex"];
  writeFiles(new Map(names.map((name) => [`${root}/${name}`, "a new and longer text"])));
}

function folderWithLink() {
  const root = scratchFolder(OLD);
  fs.linkSync(`${root}/linked.ex`, `${scratchFolder()}/other-name`);
  return root;
}

/** Makes the calls that `fails` picks throw. A write gets half way first, as on a full disk. */
function failOn(method, fails) {
  const real = fs[method];
  const spy = vi.spyOn(fs, method).mockImplementation((file, second, options) => {
    if (!fails(file, second)) return real(file, second, options);
    if (method === "writeFileSync") real(file, second.slice(0, 3), options);
    throw new Error("ENOSPC: no space left on device");
  });
  onTestFinished(() => spy.mockRestore());
}

test.each([
  ["a temporary file", "z.ex", "writeFileSync", (file) => file.includes(".z.ex.")],
  [
    "a hard-linked file",
    "linked.ex",
    "writeFileSync",
    (file, text) => file.endsWith("/linked.ex") && typeof text === "string",
  ],
  ["the last rename", "z.ex", "renameSync", (_, to) => to.endsWith("/z.ex")],
])("when %s fails, the file is named and all are as they were", (_, name, method, fails) => {
  const root = folderWithLink();
  failOn(method, fails);
  expect(() => writeAll(root)).toThrow(
    `${root}/${name} could not be written: ENOSPC: no space left on device. No file was changed.`,
  );
  expect([readFolder(root), fs.readdirSync(root)]).toEqual([OLD, Object.keys(OLD)]);
});

test("the old text of a file that cannot be put back is kept elsewhere", () => {
  const [root, temporary] = [folderWithLink(), scratchFolder()];
  vi.stubEnv("TMPDIR", temporary);
  onTestFinished(() => vi.unstubAllEnvs());
  failOn("renameSync", () => true);
  failOn("writeFileSync", (file, text) => file === `${root}/linked.ex` && Buffer.isBuffer(text));
  expect(() => writeAll(root)).toThrow(
    `linked.ex could not be put back as it was. Its old text is in ${temporary}/`,
  );
  expect(Object.values(readFolder(temporary))).toEqual(["old linked"]);
});
