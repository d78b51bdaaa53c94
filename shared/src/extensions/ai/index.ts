import {
  acting,
  ATTRIBUTE,
  CONSTRAINTS,
  FIELD,
  IDENTITY,
  keyed,
  LISTED,
  LOAD,
  named,
  TYPE,
} from "../../dsl/meaning";
import { atomOf, entriesOf } from "../../elixir/term";
import type { Extension, Package } from "../package";
import words from "./words.json";

const extension: Extension = {
  module: "AshAi",
  add(draft) {
    const section = draft.section("vectorize");
    const add = draft.additionsBy(section);
    const vectors = [
      ...section.nested("full_text").map((text) => text.atom("name")?.name ?? "full_text_vector"),
      ...entriesOf(section.known("attributes")).flatMap(({ value }) => atomOf(value)?.name ?? []),
    ];
    for (const name of vectors) add.attribute(name, { type: "vector" });
    const strategy = section.atom("strategy")?.name ?? "after_action";
    const hasAction =
      strategy !== "manual" || section.flag("define_update_action_for_manual_strategy?", true);
    if (vectors.length === 0 || !hasAction) return;
    const options = {
      accept: strategy === "after_action" ? vectors : [],
      "require_atomic?": false,
    };
    add.action("update", "ash_ai_update_embeddings", { options });
  },
};

const RUNS = { resource: LISTED, action: acting("action") };

export const ai: Package = {
  app: "ash_ai",
  namespace: "AshAi",
  words,
  servesBoth: [extension.module],
  meanings: {
    tools: {
      ...RUNS,
      load: LOAD,
      select: FIELD,
      get_by: FIELD,
      filterable_fields: FIELD,
      sortable_fields: FIELD,
      aggregatable_fields: FIELD,
      identity: IDENTITY,
      type: { ...TYPE, ifWrong: "warning" },
      constraints: { ...CONSTRAINTS, ifWrong: "warning" },
    },
    mcp_resources: RUNS,
    vectorize: {
      attributes: keyed(ATTRIBUTE),
      used_attributes: ATTRIBUTE,
      ash_oban_trigger_name: named("trigger"),
    },
  },
  extensions: [extension],
};
