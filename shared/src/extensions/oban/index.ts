import { DOMAIN, FILTER, named, READ, SORT } from "../../dsl/meaning";
import { family } from "../../dsl/meanings/built-ins";
import { atomOf } from "../../elixir/term";
import { sectionOf } from "../../model/options";
import type { Extension, Package } from "../package";
import words from "./words.json";

/** Triggers and schedules run actions that the user declares. AshOban adds worker modules only. */
const extension: Extension = {
  module: "AshOban",
  definesModules: true,
  names: {
    trigger: (resource) =>
      (sectionOf(resource, "oban")?.nested("triggers") ?? [])
        .flatMap(({ statement }) => statement.body)
        .flatMap(({ args }) => atomOf(args[0]) ?? []),
  },
};

export const oban: Package = {
  app: "ash_oban",
  namespace: "AshOban",
  words,
  meanings: {
    oban: {
      domain: DOMAIN,
      action: named("action", { ifWrong: "error", defaultsTo: "name" }),
      read_action: named("read action", { ifWrong: "error" }),
      worker_read_action: READ,
      on_error: named("action"),
      where: FILTER,
      sort: SORT,
    },
  },
  builtIns: family("change", { run_oban_trigger: "trigger [options]" }, extension.module),
  extensions: [extension],
};
