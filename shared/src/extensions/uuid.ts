import type { Statement } from "../elixir/expand";
import {
  boolean,
  call,
  entryOf,
  itemsOf,
  keywordList,
  list,
  mergeKeywords,
  moduleTerm,
} from "../elixir/term";
import { optionOf } from "../model/options";
import { unknownType } from "../model/type-ref";
import type { Extension, Package } from "./package";

/** The macros turn these options into constraints of the type. */
const TYPE_OPTIONS = [
  "version",
  "encoded?",
  "prefixed?",
  "migration_default?",
  "strict?",
  "prefix",
];

/** `uuid_attribute :id, options` is `attribute :id, AshUUID.UUID, options`, with defaults of its own. */
function expandsTo(entity: string, flags: Record<string, boolean>) {
  return (statement: Statement): Statement => {
    const {
      args: [name, given],
      nameAt: at,
    } = statement;
    if (!name) return statement;
    const defaults = keywordList(
      {
        ...Object.fromEntries(Object.entries(flags).map(([key, on]) => [key, boolean(on, at)])),
        default: call("AshUUID.UUID.generate", [], at),
      },
      at,
    );
    const kept = itemsOf(given).filter(
      (item) => !TYPE_OPTIONS.includes(entryOf(item)?.key.name ?? ""),
    );
    const type = moduleTerm("AshUUID.UUID", at);
    const options = mergeKeywords(defaults, given && list(kept, given.at)) ?? defaults;
    return { ...statement, name: entity, args: [name, type, options] };
  };
}

const extension: Extension = {
  module: "AshUUID",
  macros: {
    uuid_attribute: expandsTo("attribute", {
      "primary_key?": true,
      "allow_nil?": false,
      "writable?": false,
    }),
    uuid_argument: expandsTo("argument", { "allow_nil?": false }),
  },
  add(draft) {
    const keys = draft.fields.flatMap((field) =>
      field.kind === "relationship" &&
      field.relation === "belongs_to" &&
      !optionOf(field, "attribute_type")
        ? field.sourceAttribute
        : [],
    );
    const reason = "AshUUID gives it the type of the key that it points at";
    draft.fields = draft.fields.map((field) =>
      field.kind === "attribute" && field.cause && keys.includes(field.name)
        ? { ...field, type: unknownType(reason, field.nameAt) }
        : field,
    );
  },
};

export const uuid: Package = {
  app: "ash_uuid",
  namespace: "AshUUID",
  words: { versions: ["1.1.1"], extensions: { AshUUID: {} } },
  extensions: [extension],
};
