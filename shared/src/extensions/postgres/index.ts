import { ATTRIBUTE, FIELDS, followed, IDENTITY, keyed, MODULE, named } from "../../dsl/meaning";
import type { Package } from "../package";
import words from "./words.json";

export const postgres: Package = {
  app: "ash_postgres",
  namespace: "AshPostgres",
  words,
  meanings: {
    postgres: {
      repo: MODULE,
      storage_types: keyed(ATTRIBUTE),
      migration_types: keyed(ATTRIBUTE),
      migration_defaults: keyed(ATTRIBUTE),
      migration_ignore_attributes: ATTRIBUTE,
      calculations_to_sql: keyed(named("calculation")),
      identity_wheres_to_sql: keyed(IDENTITY),
      identity_index_names: keyed(IDENTITY),
      skip_unique_indexes: IDENTITY,
      simple_join_first_aggregates: named("aggregate"),
      template: ATTRIBUTE,
      relationship: named("relationship"),
      match_with: keyed(ATTRIBUTE),
      attribute: ATTRIBUTE,
      // The `fields` of an index are columns, which a rename leaves as they are.
      error_fields: followed(FIELDS),
    },
  },
};
