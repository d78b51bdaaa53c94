import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/disk";
import { readFolder } from "../support/workspace";
import { folderWithCommand } from "../support/command-on-path";

const SET_UP = path.resolve("docs/examples/neovim.lua");

test("with the set-up in the docs, Neovim gets a diagnostic, a hover and a fix", () => {
  const [root, home] = [scratchFolder(readFolder("examples")), folderWithCommand()];
  const steps = ["-c", `luafile ${path.resolve("test/install/neovim.lua")}`, "-c", "qall!"];
  const output = execFileSync(
    "nvim",
    ["--headless", "-n", "-i", "NONE", "-u", SET_UP, `${root}/lib/shop/customer.ex`, ...steps],
    {
      env: { PATH: `${home}:${process.env.PATH}`, HOME: home },
      encoding: "utf8",
    },
  );
  expect(JSON.parse(output)).toEqual({
    code: "invalid-field-name",
    hover: expect.stringContaining("**TypeScript**"),
    text: expect.stringContaining('field_names address_line_1: "addressLine1"'),
    left: 0,
  });
  expect(fs.readFileSync("docs/other-editors.md", "utf8")).toContain(
    fs.readFileSync(SET_UP, "utf8"),
  );
});
