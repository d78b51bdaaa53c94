import { byName } from "../../collections";
import { atomOf, atomsOf, entriesOf, isFullyKnown, type Term } from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { destinationOf, isRelationship, resourceAlong } from "../../introspection/fields";
import { optionOf } from "../../model/options";
import type { Relationship, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { managedRelationship } from "../actions/managed-relationships";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { listedBy } from "./unlisted-resource";

const pathOf = (link: Relationship) => {
  const through = optionOf(link, "through");
  return through?.kind === "list" && isFullyKnown(through) ? atomsOf(through) : [];
};

function ofPath(project: Project, resource: Resource, link: Relationship): Problem[] {
  const path = pathOf(link).map(({ name }) => name);
  const end = path.length > 0 && resourceAlong(project, resource, path);
  if (!end || !destinationOf(project, link) || end.name === link.destination) return [];
  const message = `The path of ${code(link.name)} ends at ${end.name}, and its destination is ${link.destination}.`;
  return [{ at: link.nameAt, message }];
}

/** Ash reads a destination without a domain through the source's domain, which then has to list it. */
function ofDomain(project: Project, { domain = "" }: Resource, link: Relationship): Problem[] {
  const destination = optionOf(link, "domain") ? undefined : destinationOf(project, link);
  if (!destination || destination.domain || destination.embedded) return [];
  if (!isComplete(project, destination)) return [];
  if (listedBy(project, domain)?.includes(destination.name) !== false) return [];
  const message = `${destination.name} names no domain, and ${domain} does not list it. List it there, or give ${code(link.name)} a ${code("domain")}.`;
  return [{ at: link.nameAt, message }];
}

/** In `on_no_match: {:create, :add}`, `add` has to be a create action of the destination. */
function mistypedActions(project: Project, link: Relationship, options: Term): Problem[] {
  return entriesOf(options).flatMap(({ key, value }) => {
    const [tag, named] =
      key.name.startsWith("on_") && value.kind === "tuple" ? value.items.map(atomOf) : [];
    const action = named && byName(destinationOf(project, link)?.actions, named.name);
    if (!action || !tag || !/^(create|update)$/.test(tag.name) || action.type === tag.name)
      return [];
    return {
      at: named.at,
      message: `${code(named.name)} of ${link.destination} is no ${tag.name} action.`,
    };
  });
}

function ofManagement(project: Project, resource: Resource): Problem[] {
  return resource.actions
    .flatMap(({ steps }) => steps)
    .flatMap(({ does }) => {
      const managed =
        does.kind === "call" &&
        does.name === "manage_relationship" &&
        managedRelationship(resource, does);
      if (!managed) return [];
      const { link, options } = managed;
      const message = `${code(link.name)} goes through a path, so it cannot be managed.`;
      return pathOf(link).length > 0
        ? { at: does.nameAt, message }
        : mistypedActions(project, link, options);
    });
}

export const invalidRelationship: Rule = {
  code: "invalid-relationship",
  severity: "warning",
  documentation: `The \`through\` path of a relationship does not end at its destination, or an action manages such a relationship. Or
no domain accepts the destination, or \`manage_relationship\` names an action of the wrong type.`,
  example: {
    use: "data_layer: Ash.DataLayer.Ets",
    resource: `relationships do\n  belongs_to :parent, App.Item\n  has_many :parts, App.Part, through: [:parent]\nend`,
    files: {
      "lib/part.ex": `defmodule App.Part do\n  use Ash.Resource, domain: App.Domain\n\n  attributes do\n    uuid_primary_key :id\n  end\nend\n`,
    },
    remedy: "Complete the path.",
  },

  resource: (resource, project) => [
    ...resource.fields
      .filter(isRelationship)
      .filter(({ addedBy }) => !addedBy)
      .flatMap((link) => [
        ...ofPath(project, resource, link),
        ...ofDomain(project, resource, link),
      ]),
    ...ofManagement(project, resource),
  ],
};
