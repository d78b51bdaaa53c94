import { byName } from "../collections";
import { keywords, type Change, type Written } from "../editing/change";
import { atomSource, stringSource } from "../elixir/quoted-text";
import { encloses } from "../elixir/span";
import { isAttribute } from "../introspection/fields";
import { membersIn } from "../introspection/shape";
import { shapesWithin } from "../introspection/traversal";
import type { Attribute, Field, Identity, Resource } from "../model/model";
import { mappedEntry, mergedSection, sectionOf } from "../model/options";
import type { Project } from "../model/project";
import { typeSource } from "../model/type-ref";
import { code } from "../prose";
import { sameSymbol } from "../references/declarations";
import type { Named } from "../references/symbols";
import { pinEntry, type Consequence } from "./consequence";

const SQL_DATA_LAYER = /^Ash(Postgres|Sqlite|Mysql|Mssql)\.DataLayer$/;
/** These data layers keep no records between two runs of the program. */
const TRANSIENT_DATA_LAYER = /^(Ash\.DataLayer\.(Ets|Simple))?$/;

/** Adds `source:` with the old name, which keeps the SQL column or the stored key of an embedded resource. */
function keepColumn(resource: Resource, stored: Attribute, to: string): Change | undefined {
  if (stored.source || !(resource.embedded || SQL_DATA_LAYER.test(resource.dataLayer ?? "")))
    return undefined;
  return stored.addedBy
    ? declareKey(resource, stored, to)
    : { kind: "add-option", at: stored.at, name: "source", value: atomSource(stored.name) };
}

/** An attribute that a `belongs_to` implies has no statement for `source:`, so this declares the attribute. */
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
  return at && resource.ownCode.some((span) => encloses(span, at))
    ? { kind: "add-statement", at, statement }
    : {
        kind: "add-section",
        at: resource.at,
        section: { name: "attributes", args: [], body: [statement] },
      };
}

export function storedKey(resource: Resource, field: Field, to: string): Consequence[] {
  if (field.kind !== "attribute") return [];
  const pin = keepColumn(resource, field, to);
  const isMoved = !pin && !field.source && !TRANSIENT_DATA_LAYER.test(resource.dataLayer ?? "");
  const what = `the ${resource.embedded || isMoved ? "stored key" : "column"} ${code(field.name)}`;
  return pin || isMoved ? [{ what, pins: pin && [pin] }] : [];
}

export function indexName(resource: Resource, { name }: Identity, to: string): Consequence[] {
  const section = SQL_DATA_LAYER.exec(resource.dataLayer ?? "")?.[1]?.toLowerCase();
  const written = section ? sectionOf(resource, section) : undefined;
  if (
    !section ||
    mappedEntry(written?.mapping("identity_index_names"), name) ||
    byName(written?.atoms("skip_unique_indexes"), name)
  )
    return [];
  const table = written?.string("table");
  const index = `${table ?? "…"}_${name}_index`;
  const pins = table
    ? pinEntry(resource, section, "identity_index_names", to, stringSource(index))
    : undefined;
  return [{ what: `the index ${code(index)}`, pins }];
}

/** A member of a map or a union is stored under its name, and has no `source`. */
export function storedMember(project: Project, member: Named): Consequence[] {
  const isStored = project.resourceNames().some((name) => {
    const resource = project.resource(name);
    const keeps =
      resource && (resource.embedded || !TRANSIENT_DATA_LAYER.test(resource.dataLayer ?? ""));
    return (keeps ? resource.fields.filter(isAttribute) : [])
      .flatMap(({ type }) => shapesWithin(project, type))
      .some((shape) =>
        membersIn(shape).some((declared) =>
          sameSymbol({ kind: "member", declared, shape }, member),
        ),
      );
  });
  return isStored ? [{ what: `the stored key ${code(member.declared.name)}` }] : [];
}
