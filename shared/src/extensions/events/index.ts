import { ATTRIBUTE, keyed, MODULE, named, RESOURCE } from "../../dsl/meaning";
import { atom, boolean } from "../../elixir/term";
import type { Values } from "../../model/resource-draft";
import type { Extension, Package } from "../package";
import words from "./words.json";

const REQUIRED: Values = { "allow_nil?": false };
const PAYLOADS = ["metadata", "data", "changed_attributes"];

const eventLog: Extension = {
  module: "AshEvents.EventLog",
  add(draft) {
    const section = draft.section("event_log");
    const add = draft.additionsBy(section);
    const published = section.names("public_fields");
    const visibility = (name: string): Values => ({
      "public?": published.includes("all") || published.includes(name),
    });
    const attribute = (name: string, options: Values) =>
      add.attribute(name, { ...REQUIRED, ...visibility(name), ...options });

    const keyType = section.term("primary_key_type") ?? "integer";
    attribute("id", {
      type: keyType,
      "primary_key?": true,
      "writable?": false,
      "generated?": true,
    });
    attribute("record_id", { type: section.term("record_id_type") ?? "uuid" });
    attribute("version", { type: "integer", default: 1 });
    const isCloaked = section.term("cloak_vault") !== undefined;
    for (const name of PAYLOADS) {
      if (isCloaked) {
        attribute(`encrypted_${name}`, { type: "binary" });
        add.calculation(name, { options: { type: "map", ...REQUIRED, ...visibility(name) } });
      } else attribute(name, { type: "map", default: draft.computed("Map.new") });
    }
    attribute("occurred_at", {
      type: "utc_datetime_usec",
      default: draft.computed("DateTime.utc_now"),
    });
    attribute("resource", { type: "atom" });
    attribute("action", { type: "atom" });
    attribute("action_type", {
      type: "atom",
      constraints: { one_of: ["create", "update", "destroy"] },
    });
    const actors = section.nested("persist_actor_primary_key").flatMap((actor) => {
      const name = actor.atom("name")?.name;
      const type = actor.term("attribute_type") ?? "uuid";
      if (name) attribute(name, { type, "allow_nil?": actor.flag("allow_nil?", true) });
      return name ?? [];
    });

    const accept = [
      "version",
      "record_id",
      "resource",
      "action",
      "action_type",
      "occurred_at",
      ...actors,
    ];
    const create = isCloaked
      ? {
          options: { accept },
          arguments: Object.fromEntries(PAYLOADS.map((name) => [name, { type: "map" }])),
        }
      : { options: { accept: [...accept, ...PAYLOADS] } };
    add.action("create", "create", create);
    const limits = {
      last_event_id: { type: keyType },
      point_in_time: { type: "utc_datetime_usec" },
    };
    add.action("action", "replay", { arguments: limits });
  },
};

const events: Extension = {
  module: "AshEvents.Events",
  // AshEvents adds an action for replaying each upsert.
  mayAdd: (name) => name.includes("ash_events_"),
  add(draft) {
    const section = draft.section("events");
    const only = section.term("only_actions") && section.names("only_actions");
    const ignored = section.names("ignore_actions");
    // A tracked action runs through a wrapper, so it need not be atomic.
    for (const action of draft.actions) {
      if (action.type !== "update" && action.type !== "destroy") continue;
      if (only ? !only.includes(action.name) : ignored.includes(action.name)) continue;
      const { nameAt: at, written = [] } = action;
      action.written = [
        ...written,
        { key: atom("require_atomic?", at), value: boolean(false, at) },
      ];
    }
  },
};

const ACTION = named("action");

export const ashEvents: Package = {
  app: "ash_events",
  namespace: "AshEvents",
  words,
  meanings: {
    events: {
      event_log: { ...RESOURCE, ifWrong: "error" },
      only_actions: ACTION,
      ignore_actions: ACTION,
      current_action_versions: keyed(ACTION),
      allowed_change_modules: keyed(ACTION),
      replay_non_input_attribute_changes: keyed(ACTION),
      create_timestamp: ATTRIBUTE,
      update_timestamp: ATTRIBUTE,
    },
    event_log: {
      clear_records_for_replay: MODULE,
      advisory_lock_key_generator: MODULE,
      destination: RESOURCE,
      public_fields: named(["attribute", "calculation"], { besides: ["all"] }),
    },
    // `event_resource` and `event_action` describe stored events, whose code may be gone.
    replay_overrides: { resource: { ...RESOURCE, enters: true }, action: ACTION },
  },
  extensions: [eventLog, events],
};
