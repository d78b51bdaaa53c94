import { byDefault, named, READ } from "../../dsl/meaning";
import { nearMiss } from "../../dsl/near-miss";
import { atom, call, keywordList, type Term } from "../../elixir/term";
import type { Extension, Package } from "../package";
import words from "./words.json";

const extension: Extension = {
  module: "AshArchival.Resource",
  add(draft) {
    if (draft.embedded) return;
    const section = draft.section("archive");
    const type = section.term("attribute_type") ?? "utc_datetime_usec";
    const name = section.atom("attribute")?.name ?? "archived_at";
    draft.additionsBy(section).attribute(name, { type });

    const { at } = section.statement;
    const options = keywordList({}, at);
    const field: Term = { kind: "variable", name, at };
    const archive = call("set_attribute", [atom(name, at), call("now", [], at)], at);
    const names = draft.actions.map((action) => action.name);
    // A misspelt action has its own finding, and is read as the action that was meant.
    const meant = (written: string) =>
      names.includes(written) ? written : nearMiss(written, names);
    for (const action of draft.actions) {
      if (section.names(`exclude_${action.type}_actions`).map(meant).includes(action.name))
        continue;
      if (action.type === "read")
        action.steps = [
          ...action.steps,
          { kind: "filter", does: call("is_nil", [field], at), options },
        ];
      if (action.type !== "destroy") continue;
      // A soft destroy is an update underneath, so it may accept attributes.
      action.soft = true;
      action.steps = [...action.steps, { kind: "change", does: archive, options }];
    }
  },
};

export const archival: Package = {
  app: "ash_archival",
  namespace: "AshArchival",
  words,
  meanings: {
    archive: {
      attribute: byDefault("attribute", "archived_at"),
      archive_related: named("relationship"),
      exclude_read_actions: READ,
      exclude_upsert_actions: named("action"),
      exclude_destroy_actions: named("destroy action"),
    },
  },
  extensions: [extension],
};
