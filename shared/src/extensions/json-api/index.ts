import {
  acting,
  ATTRIBUTE,
  FIELD,
  FIELDS,
  followed,
  IDENTITY,
  INPUT,
  keyed,
  LISTED,
  LOAD,
  named,
  READ,
} from "../../dsl/meaning";
import type { Package } from "../package";
import words from "./words.json";

/** In place of a list of names, one atom may say how to format every name. */
const FORMATS = { besides: ["camelize", "dasherize"] };

export const jsonApi: Package = {
  app: "ash_json_api",
  namespace: "AshJsonApi",
  words,
  meanings: {
    json_api: {
      resource: LISTED,
      action: acting("action"),
      relationship: named("relationship"),
      read_action: READ,
      upsert_identity: IDENTITY,
      relationship_arguments: named("argument"),
      query_params: INPUT,
      route: { kind: "route", ifWrong: "unchecked" },
      includes: LOAD,
      always_include_linkage: named("relationship"),
      // The route of a generic action may return the records of another resource.
      default_fields: followed(FIELDS),
      "json_api.default_fields": FIELD,
      hide_fields: FIELD,
      show_fields: FIELD,
      keys: ATTRIBUTE,
      field_names: keyed(named(FIELDS, FORMATS)),
      argument_names: keyed(named("action", FORMATS), keyed(INPUT)),
      calculation_argument_names: keyed(named("calculation", FORMATS), keyed(named("argument"))),
    },
  },
  rename: { webApi: { name: "JSON:API", section: "json_api", mapsFieldsFrom: "1.6.0" } },
};
