import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/disk";
import { readFolder } from "../support/workspace";
import { folderWithCommand } from "../support/command-on-path";

const SET_UP = fs.readFileSync("docs/examples/helix.toml", "utf8");
const CUSTOMER = "lib/shop/customer.ex";
const PATIENCE = { timeout: 60_000, interval: 200 };

/** Runs Helix in a tmux server of its own, which ends with the test. */
function openHelix(root, file) {
  for (const program of ["hx", "tmux"])
    if (spawnSync(program, ["-V"]).error)
      throw new Error(`This test needs ${program} on PATH. .ci/run installs it.`);
  const home = folderWithCommand({ ".config/helix/languages.toml": SET_UP });
  const env = { PATH: `${home}:${process.env.PATH}`, HOME: home, LANG: "C.UTF-8" };
  // A socket's path has to be short.
  const sockets = fs.mkdtempSync(`${os.tmpdir()}/helix-`);
  const tmux = (...args) =>
    execFileSync("tmux", ["-f", "/dev/null", "-S", `${sockets}/tmux`, ...args], {
      cwd: root,
      env,
      encoding: "utf8",
    });
  tmux("new-session", "-d", "-x", "200", "-y", "50", "hx", file);
  onTestFinished(() => {
    tmux("kill-server");
    fs.rmSync(sockets, { recursive: true });
  });
  const screen = () => tmux("capture-pane", "-p");
  return {
    press: (...keys) => tmux("send-keys", ...keys),
    shows: (text) => expect.poll(screen, PATIENCE).toContain(text),
    hides: (text) => expect.poll(screen, PATIENCE).not.toContain(text),
  };
}

test("with the set-up in the docs, Helix shows a finding, fixes it and renames", async () => {
  const root = scratchFolder(readFolder("examples"));
  const saved = (file) => expect.poll(() => fs.readFileSync(`${root}/${file}`, "utf8"), PATIENCE);
  const { press, shows, hides } = openHelix(root, CUSTOMER);

  await shows("●");
  press("]d");
  await shows("invalid-field-name");
  press("Space", "a");
  await shows("Map it in field_names");
  press("Enter");
  await shows('field_names address_line_1: "addressLine1"');
  await hides("●");

  press("/", "attribute :born", "Enter", "Space", "r");
  await shows("rename-to:");
  press("C-u", "birthday", "Enter");
  await shows("attribute :birthday");
  press(":write-all", "Enter");
  await saved(CUSTOMER).toContain("attribute :birthday");
  await saved(CUSTOMER).toContain(":address_line_1, :birthday]");
  expect(fs.readFileSync("docs/other-editors.md", "utf8")).toContain(SET_UP);
});
