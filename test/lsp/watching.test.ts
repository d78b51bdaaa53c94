import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect, onTestFinished, test, vi } from "vitest";
import { WatchSet } from "../../server/src/workspace/watch-set";
import { below, scratchFolder, writeFiles } from "../support/disk";
import { sampled } from "../support/seeded";
import { mixFile } from "../support/workspace";
import { connect, WATCHES } from "./client";

const ITEM = "defmodule App.Item do\n  use Base.Resource\nend\n";
const base = (body) =>
  `defmodule Base.Resource do\n  defmacro __using__(_) do\n    quote do\n      ${body}\n    end\n  end\nend\n`;
const PACKAGE = { "mix.exs": mixFile("base", ""), "lib/resource.ex": base("use Ash.Resource") };

test("packages that are fetched into deps/ are noticed, also after it was removed", async () => {
  const root = scratchFolder({ "mix.exs": mixFile(), "lib/item.ex": ITEM });
  const client = await connect(root);
  for (let round = 0; round < 2; round++) {
    await expect.poll(client.resources).toBe(0);
    writeFiles(root, below("deps/base", PACKAGE));
    await expect.poll(client.resources).toBe(1);
    fs.rmSync(`${root}/deps`, { recursive: true });
  }
});

test.each(
  sampled(
    [
      ["beside the project", "../base", {}],
      ["beside the project, with an editor that watches", "../base", WATCHES],
      ["in a folder that is otherwise skipped", "deps/base", {}],
    ],
    1,
  ),
)("an edit to a path dependency %s is noticed", async (_, path, options) => {
  const root = `${scratchFolder()}/app`;
  writeFiles(root, {
    "mix.exs": mixFile("app", `deps: [{:base, path: "${path}"}]`),
    "lib/item.ex": ITEM,
    ...below(path, PACKAGE),
  });
  const client = await connect(root, options);
  await expect.poll(client.resources).toBe(1);
  writeFiles(root, { [`${path}/lib/resource.ex`]: base("use GenServer") });
  await expect.poll(client.resources).toBe(0);
});

test("the config of an umbrella is followed when only one of its applications is open", async () => {
  const config = (domains) => `import Config\nconfig :app, ash_domains: [${domains}]\n`;
  const umbrella = scratchFolder({
    "config/config.exs": config(""),
    "apps/app/mix.exs": mixFile("app", 'config_path: "../../config/config.exs"'),
    "apps/app/lib/domain.ex": "defmodule App.Domain do\n  use Ash.Domain, otp_app: :app\nend\n",
  });
  const client = await connect(`${umbrella}/apps/app`, WATCHES);
  await expect.poll(() => client.codes("lib/domain.ex")).toEqual(["unconfigured-domain"]);
  writeFiles(umbrella, { "config/config.exs": config("App.Domain") });
  await expect.poll(() => client.codes("lib/domain.ex")).toEqual([]);
});

test("when the system runs out of watches, the user is told once, with what to do", async () => {
  const root = scratchFolder({ "lib/a.ex": "", "lib/b.ex": "" });
  const watch = vi.spyOn(fs, "watch").mockImplementation(() => {
    throw Object.assign(new Error("ENOSPC: limit reached"), { code: "ENOSPC" });
  });
  syncBuiltinESMExports();
  onTestFinished(() => (watch.mockRestore(), syncBuiltinESMExports()));
  const warnings = [];
  const watchers = new WatchSet(expect.unreachable, (message) => warnings.push(message));
  await watchers.cover({ paths: [root], depsFolders: [`${root}/deps`] }, { areUnread: true });
  await watchers.close();
  expect(warnings).toEqual([
    expect.stringMatching(/may miss changes on disk.*ENOSPC.*max_user_watches/),
  ]);
});
