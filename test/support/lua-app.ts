import fs from "node:fs";
import path from "node:path";
import { mixFile } from "./workspace";

const [, source] = /```elixir\n([^]*?)```/.exec(fs.readFileSync("docs/new-language.md", "utf8"));

/** The app that docs/new-language.md shows, with its generator. */
export const LUA_APP = {
  "mix.exs": mixFile("game", "deps: []"),
  "config/config.exs": "import Config\nconfig :game, ash_domains: [Game.World]\n",
  "lib/game.ex": source,
  "lua.mjs": fs.readFileSync("docs/examples/lua.mjs", "utf8"),
};

/** Lets the modules in a folder import the built package. */
export function linkPackage(folder) {
  fs.mkdirSync(`${folder}/node_modules`, { recursive: true });
  fs.symlinkSync(path.resolve("."), `${folder}/node_modules/ash-lens`);
  return folder;
}
