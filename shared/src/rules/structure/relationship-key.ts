import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { declareAttributeFix, setOptionFix } from "./fixes/declare";
import { optionOf } from "../../model/options";
import {
  destinationOf,
  findAttribute,
  findField,
  isRelationship,
} from "../../introspection/fields";
import { isComplete } from "../../introspection/completeness";
import type { Declared, Relationship, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { KEYLESS_OPTIONS } from "../../dsl/meanings/ash";
import { typeSource, builtInName } from "../../model/type-ref";
import { defaultKeys } from "../../references/implied";

const STORAGE: Partial<Record<string, string>> = {
  atom: "string",
  string: "string",
  ci_string: "ci_string",
  uuid: "uuid",
  uuid_v7: "uuid",
  integer: "integer",
  binary: "binary",
  date: "date",
};

function goesByKeys(link: Relationship): boolean {
  const isPath = optionOf(link, "through") && !link.through;
  const joinsOtherwise =
    link.relation === "many_to_many" && (!link.through || optionOf(link, "join_relationship"));
  return !isPath && !joinsOtherwise && !KEYLESS_OPTIONS.some((option) => optionOf(link, option));
}

function missingKeys(project: Project, owner: Resource, link: Relationship): Problem[] {
  const destination = destinationOf(project, link);
  if (!destination) return [];
  return defaultKeys(owner, link).flatMap(({ option, module, name }) => {
    const holder = project.resource(module);
    if (!holder || findField(holder, name) || !isComplete(project, holder)) return [];
    const other = /^destination_attribute$|^source_attribute_on/.test(option)
      ? findAttribute(owner, link.sourceAttribute)
      : findAttribute(destination, link.destinationAttribute);
    // Ecto builds the association on this key, as the resource compiles.
    const fails = option === "source_attribute" && link.relation !== "belongs_to";
    return {
      at: link.nameAt,
      severity: fails ? ("error" as const) : undefined,
      message: `${code(link.name)} goes by ${code(name)}, which ${holder.name} lacks. Declare it, or name another attribute in ${code(option)}.`,
      fixes: () => [
        other?.type.kind === "named"
          ? declareAttributeFix(holder, name, typeSource(other.type))
          : undefined,
      ],
    };
  });
}

function mismatch(project: Project, owner: Resource, link: Relationship): Problem[] {
  const destination = link.relation === "many_to_many" ? undefined : destinationOf(project, link);
  const from = findAttribute(owner, link.sourceAttribute);
  const to = destination && findAttribute(destination, link.destinationAttribute);
  if (!from || !to || !isComplete(project, destination)) return [];
  const [ours, theirs] = [from, to].map(
    ({ type }) => type.kind === "named" && STORAGE[builtInName(type.module) ?? ""],
  );
  if (!ours || !theirs || ours === theirs || project.setting("ash", "compatible_foreign_key_types"))
    return [];
  // The key's type may come from a setting that is out of sight.
  const isByDefault = (key: Declared) =>
    key.addedBy !== undefined && !optionOf(link, "attribute_type");
  if ((isByDefault(from) || isByDefault(to)) && !project.hasWholeConfig()) return [];
  return [
    {
      at: link.nameAt,
      message: `${code(link.name)} joins ${code(from.name)}, of type ${code(typeSource(from.type))}, to ${code(to.name)} of ${destination.name}, of type ${code(typeSource(to.type))}.`,
      fixes: () =>
        link.relation === "belongs_to" && from.addedBy
          ? [setOptionFix(owner, link, "attribute_type", typeSource(to.type))]
          : [],
    },
  ];
}

export const relationshipKey: Rule = {
  code: "relationship-key",
  severity: "warning",
  documentation: `A relationship goes by a key that it does not spell out, and that the resource at that end lacks. Or the keys at its
two ends are stored as different types.`,
  example: { resource: `relationships do\n  has_many :versions, App.Item\nend` },

  resource: (resource, project) =>
    resource.fields
      .filter(isRelationship)
      .filter((link) => !link.addedBy && goesByKeys(link) && isComplete(project, resource))
      .flatMap((link) => [
        ...missingKeys(project, resource, link),
        ...mismatch(project, resource, link),
      ]),
};
