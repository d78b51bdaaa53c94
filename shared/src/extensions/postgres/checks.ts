import { byName } from "../../collections";
import { gapIn, keyword, stringOf } from "../../elixir/term";
import type { Identity, Resource } from "../../model/model";
import { optionOf, sectionOf, type Options } from "../../model/options";
import { code } from "../../prose";
import { entitiesOf, repeated, type Breach, type CheckContext, type Checks } from "../checks";

const LONGEST_NAME = 63;

function indexNames(resource: Resource, section: Options): Breach[] {
  const [table, given] = [section.string("table"), section.term("identity_index_names")];
  if (gapIn(given)) return [];
  const indexes = resource.identities.flatMap((identity) => {
    const own = keyword(given, identity.name);
    const index = own ? stringOf(own) : table && `${table}_${identity.name}_index`;
    return index ? { identity, index, at: own?.at ?? identity.nameAt } : [];
  });
  const tooLong = indexes
    .filter(({ index }) => Array.from(index).length > LONGEST_NAME)
    .map(({ identity: { name }, index, at }): Breach => {
      const shorter = `${table?.slice(0, Math.max(0, 56 - name.length))}_${name}_index`;
      const isMendable = !given && /^\w{1,63}$/.test(shorter) && /^\w+$/.test(name);
      const value = `${name}: "${shorter}"`;
      return {
        at,
        message: `The index of ${code(name)} would be named ${code(index)}, and Postgres allows ${LONGEST_NAME} characters. Name it in ${code("identity_index_names")}.`,
        ...(isMendable && {
          remedy: { at: section.statement.at, option: "identity_index_names", value },
        }),
      };
    });
  // Two identities of the same name have their own finding, as a repeated declaration.
  const shared = repeated(indexes, ({ index }) => index)
    .filter(({ identity }) => byName(resource.identities, identity.name) === identity)
    .map(({ index, at }) => ({
      at,
      message: `Another identity already has the index ${code(index)}.`,
    }));
  return [...tooLong, ...shared];
}

/** The migration generator cannot turn an expression into SQL, and raises unless it is given the SQL. */
function missingSql(resource: Resource, section: Options): Breach[] {
  if (!section.flag("migrate?", true, false) || gapIn(section.term("skip_unique_indexes")))
    return [];
  const skipped = section.names("skip_unique_indexes");
  const indexed = resource.identities.filter(({ name }) => !skipped.includes(name));
  const lacks = (option: string, name: string) =>
    // An option that is set twice has a finding of its own.
    !section.statement.given.some((one) => one.name === option && keyword(one.value, name));
  const needs = ({ name, nameAt: at }: Identity, what: string, option: string) => ({
    at,
    message: `${code(name)} ${what}, so migrations need its SQL in ${code(option)}.`,
  });
  const ofIdentities = indexed.flatMap((identity) => [
    ...(optionOf(identity, "where") && lacks("identity_wheres_to_sql", identity.name)
      ? [needs(identity, "has a `where`", "identity_wheres_to_sql")]
      : []),
    ...identity.keys
      .filter(
        (key) =>
          byName(resource.fields, key)?.kind === "calculation" && lacks("calculations_to_sql", key),
      )
      .map((key) => needs(identity, `has the calculation ${code(key)}`, "calculations_to_sql")),
  ]);
  const filter = sectionOf(resource, "resource")?.term("base_filter");
  const constraints = entitiesOf(section, "check_constraints");
  const isFiltered = indexed.length > 0 || constraints.some((one) => one.term("check"));
  if (!filter || !isFiltered || section.term("base_filter_sql")) return ofIdentities;
  const message = `Migrations need this filter as ${code("base_filter_sql")}, for the resource's identities and check constraints.`;
  return [...ofIdentities, { at: filter.at, message }];
}

function references(resource: Resource, section: Options, context: CheckContext): Breach[] {
  return entitiesOf(section, "references").flatMap((reference) => {
    const [named, match] = [reference.atom("relationship"), reference.atom("match_type")];
    const link = byName(resource.fields, named?.name);
    if (!named || link?.kind !== "relationship") return [];
    if (link.relation !== "belongs_to")
      return {
        at: named.at,
        message: `${code(link.name)} is a ${code(link.relation)}, and only a ${code("belongs_to")} has a foreign key to configure.`,
      };
    if (!match || match.name === "full" || resource.multitenancy?.strategy !== "attribute")
      return [];
    const destination = context.known(link.destination);
    const key = byName(destination?.fields, link.destinationAttribute);
    const tenancy = destination?.multitenancy;
    return tenancy?.strategy === "attribute" &&
      key?.kind === "attribute" &&
      !key.primaryKey &&
      key.name !== tenancy.attribute
      ? {
          at: match.at,
          message: `The foreign key of ${code(link.name)} includes the tenant, so its match type has to be ${code(":full")}.`,
        }
      : [];
  });
}

function aggregatesOfArrays(resource: Resource, { project }: CheckContext): Breach[] {
  return resource.fields.flatMap((field) => {
    if (field.kind !== "aggregate" || !/^(first|list)$/.test(field.function) || field.unrelated)
      return [];
    const related = field.path.reduce<Resource | undefined>((from, { name }) => {
      const link = byName(from?.fields, name);
      return link?.kind === "relationship" ? project.resource(link.destination ?? "") : undefined;
    }, resource);
    const source = byName(related?.fields, field.field?.name);
    return (source?.kind === "attribute" || source?.kind === "calculation") &&
      source.type.kind === "array"
      ? {
          at: field.nameAt,
          message: `${code(source.name)} is an array, and AshPostgres cannot take a ${code(field.function)} of arrays.`,
        }
      : [];
  });
}

export const postgresChecks: Checks = {
  resource: {
    extension: "AshPostgres.DataLayer",
    check(resource, context) {
      const section = sectionOf(resource, "postgres");
      const hasTable = section?.term("table") ?? section?.flag("polymorphic?", false, true);
      const at = section?.statement.nameAt ?? resource.nameAt;
      const untabled = {
        at,
        message: `${resource.name} needs a ${code("table")} in its ${code("postgres")} section.`,
      };
      if (!section) return [untabled];
      return [
        ...(hasTable ? [] : [untabled]),
        ...indexNames(resource, section),
        ...missingSql(resource, section),
        ...references(resource, section, context),
        ...aggregatesOfArrays(resource, context),
      ];
    },
  },
};
