import { keywords, type Change, type Written } from "../../editing/change";
import { atomSource } from "../../elixir/quoted-text";
import type { Attribute, Resource } from "../../model/model";
import { mergedSection } from "../../model/options";
import { typeSource } from "../../model/type-ref";
import { isOwnCode } from "../names/fixes/mappings";

export const SQL_DATA_LAYER = /^Ash(Postgres|Sqlite|Mysql|Mssql)\.DataLayer$/;

/** The change that leaves the column of an SQL table, or the key of an embedded resource, as it is, if a rename would move it. */
export function keepColumn(resource: Resource, stored: Attribute, to: string): Change | undefined {
  if (stored.source || !(resource.embedded || SQL_DATA_LAYER.test(resource.dataLayer ?? "")))
    return undefined;
  return stored.addedBy
    ? declareKey(resource, stored, to)
    : { kind: "add-option", at: stored.at, name: "source", value: atomSource(stored.name) };
}

/** The key that a `belongs_to` implies has nowhere to put `source:`, so it gets written out. */
function declareKey(resource: Resource, key: Attribute, name: string): Change {
  const flags = {
    "primary_key?": [key.primaryKey, false],
    "allow_nil?": [key.allowNil, true],
    "writable?": [key.writable, true],
    "public?": [key.public, false],
  };
  const options = Object.entries(flags).flatMap(([flag, [value, usual]]): [string, Written][] =>
    value === usual ? [] : [[flag, String(value)]],
  );
  const statement = {
    name: "attribute",
    args: [
      atomSource(name),
      typeSource(key.type),
      keywords(...options, ["source", atomSource(key.name)]),
    ],
  };
  const at = mergedSection(resource.sections, "attributes")?.at;
  return at && isOwnCode(resource, at)
    ? { kind: "add-statement", at, statement }
    : {
        kind: "add-section",
        at: resource.at,
        section: { name: "attributes", args: [], body: [statement] },
      };
}
