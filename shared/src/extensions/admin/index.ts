import { FIELD, FIELDS, keyed, LOAD, named, READ, RESOURCE } from "../../dsl/meaning";
import type { Package } from "../package";
import words from "./words.json";

export const admin: Package = {
  app: "ash_admin",
  namespace: "AshAdmin",
  words,
  meanings: {
    admin: {
      show_resources: RESOURCE,
      actor_load: LOAD,
      show_action: READ,
      read_actions: READ,
      generic_actions: named("generic action"),
      create_actions: named("create action"),
      update_actions: named("update action"),
      destroy_actions: named("destroy action"),
      polymorphic_actions: named("action"),
      table_columns: named(FIELDS, { ifWrong: "error" }),
      table_sortable_columns: FIELD,
      table_filterable_columns: FIELD,
      format_fields: keyed(FIELD),
      relationship_display_fields: FIELD,
      show_sensitive_fields: named([...FIELDS, "argument"]),
      show_calculations: named("calculation"),
      label_field: FIELD,
      "field.name": named([...FIELDS, "argument"]),
    },
  },
  extensions: [
    { module: "AshAdmin.Resource", mayAdd: (name) => name === "ash_admin_position_sort" },
  ],
};
