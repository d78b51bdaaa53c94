import {
  ATTRIBUTE,
  FIELDS,
  IDENTITY,
  keyed,
  MODULE,
  named,
  type SectionMeanings,
} from "../../dsl/meaning";
import type { Package } from "../package";
import words from "./words.json";

const COLUMN = named("column");

/** AshSqlite has some of these options, with the same meaning. */
export const SQL_MEANINGS: SectionMeanings = {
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
  relationship: named("relationship", { enters: true }),
  match_with: keyed(named("attribute", { on: "owner" }), COLUMN),
  attribute: ATTRIBUTE,
  // An index names columns, which a rename leaves as they are.
  fields: COLUMN,
  include: COLUMN,
  error_fields: named(FIELDS, { onlyNearMiss: true }),
};

export const postgres: Package = {
  app: "ash_postgres",
  namespace: "AshPostgres",
  words,
  meanings: { postgres: SQL_MEANINGS },
};
