import { plural, uniqueBy } from "../../collections";
import { keywords, type Change, type Fix, type Written } from "../../editing/change";
import { atomSource } from "../../elixir/quoted-text";
import { sameSpan, spanKey, type Span } from "../../elixir/span";
import { allReferences } from "../../introspection/references/in-dsl";
import type { Attribute, Declared, Field, Resource } from "../../model/model";
import { mergedSection } from "../../model/options";
import type { Project } from "../../model/project";
import { typeSource } from "../../model/type-ref";
import { formatName } from "../../naming/formatters";
import { code } from "../support/wording";
import { isOwnCode } from "./mappings";

/** The name that is written at a declaration. A `belongs_to` also declares its key there. */
export function writtenName(project: Project, { nameAt }: Declared): string {
  return project.sources.summary(nameAt.file)?.text.slice(nameAt.start, nameAt.end) ?? "";
}

/** Renames a declaration and its uses in the DSL, along with the names that derive from it. */
export function renameFix(project: Project, declared: Declared, newName: string): Fix | undefined {
  const oldName = writtenName(project, declared);
  if (!oldName || !declared.name.startsWith(oldName)) return undefined;
  const textOf = (file: string) => project.sources.summary(file)?.text ?? "";

  const uses = allReferences(project).filter(({ to }) =>
    sameSpan(to.declared.nameAt, declared.nameAt),
  );
  const changes: Change[] = [];
  for (const { at, name } of [
    { at: declared.nameAt, name: oldName },
    ...uses.map((use) => ({ at: use.at, name: use.to.declared.name })),
  ]) {
    const change = respell(textOf(at.file), at, name, newName + name.slice(oldName.length));
    // A name that is computed cannot be rewritten, and half a rename is worse than none.
    if (change === "computed") return undefined;
    if (change) changes.push(change);
  }

  // ash_typescript refuses a mapping for a name that no longer needs one.
  const mappings = uses.flatMap(({ at, to }) =>
    to.kind === "field" &&
    to.resource.clients.typescript.fieldNames.entries.some(({ key }) => sameSpan(key.at, at))
      ? [at]
      : [],
  );
  const distinct = uniqueBy(
    [...mappings.map((at): Change => ({ kind: "remove", at })), ...changes],
    ({ at }) => spanKey(at),
  );
  const count =
    distinct.length > 1 ? `, with its ${plural(distinct.length - 1, "use")} in the DSL` : "";
  return { title: `Rename to ${code(newName)}${count}`, preferred: false, changes: distinct };
}

function respell(
  text: string,
  at: Span,
  from: string,
  to: string,
): Change | "computed" | undefined {
  const current = text.slice(at.start, at.end);
  const isQuotedAtom =
    text[at.start - 1] === '"' && (text[at.start - 2] === ":" || text[at.end + 1] === ":");
  if (current === from && isQuotedAtom)
    return { kind: "replace", at: { ...at, start: at.start - 1, end: at.end + 1 }, text: to };
  if (current === from) return { kind: "replace", at, text: to };
  if (!/^"[^"#]*"$/.test(current)) return "computed";
  // A typed query may spell a field as the client does.
  const formatter =
    current === `"${from}"` ? "snake_case" : /^"[A-Z]/.test(current) ? "pascal_case" : "camel_case";
  return current === `"${formatName(from, formatter)}"` || formatter === "snake_case"
    ? { kind: "replace", at, text: `"${formatName(to, formatter)}"` }
    : undefined;
}

const SQL_DATA_LAYER = /^Ash(Postgres|Sqlite|Mysql|Mssql)\.DataLayer$/;

/** Like `renameFix`, and leaves the column of an SQL-backed attribute as it is. */
export function renameFieldFix(
  project: Project,
  resource: Resource,
  field: Field,
  newName: string,
): Fix | undefined {
  const fix = renameFix(project, field, newName);
  const stored = resource.fields.find(
    (other): other is Attribute =>
      other.kind === "attribute" && sameSpan(other.nameAt, field.nameAt),
  );
  if (!fix || !stored || stored.source || !SQL_DATA_LAYER.test(resource.dataLayer ?? ""))
    return fix;

  const renamed = newName + stored.name.slice(writtenName(project, field).length);
  const keep: Change = stored.addedBy
    ? declareKey(resource, stored, renamed)
    : { kind: "add-option", at: stored.at, name: "source", value: atomSource(stored.name) };
  return {
    ...fix,
    title: `${fix.title}, and keep the column ${code(stored.name)} with ${code("source:")}`,
    changes: [...fix.changes, keep],
  };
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
