import type { Span } from "../elixir/span";
import { isRelationship } from "../introspection/fields";
import { queryForBy } from "../memo";
import type { Relationship, Resource } from "../model/model";
import { optionOf } from "../model/options";
import type { Project } from "../model/project";
import { foreignKeyFor } from "../model/read-fields";
import { sitesIn } from "./sites";
import { fieldSymbol, type Named } from "./symbols";

/** A statement that uses a name through the default of an option, as `has_many` uses the attribute `id`. */
export interface ImpliedUse {
  statement: Span;
  nameAt: Span;
  option: string;
  to: Named;
}

/** The key attributes that a relationship uses by default, each with the option that would override it. */
export function defaultKeys(
  owner: Resource,
  link: Relationship,
): { option: string; module: string; name: string }[] {
  const { destination = "", through = "" } = link;
  return [
    { option: "source_attribute", module: owner.name, name: link.sourceAttribute },
    { option: "destination_attribute", module: destination, name: link.destinationAttribute },
    {
      option: "source_attribute_on_join_resource",
      module: through,
      name: foreignKeyFor(owner.name),
    },
    {
      option: "destination_attribute_on_join_resource",
      module: through,
      name: foreignKeyFor(destination),
    },
  ].filter(({ option, module }) => module && !optionOf(link, option));
}

function inRelationship(project: Project, owner: Resource, link: Relationship): ImpliedUse[] {
  if (link.addedBy || optionOf(link, "no_attributes?") || optionOf(link, "manual")) return [];
  return defaultKeys(owner, link).flatMap(({ option, module, name }): ImpliedUse[] => {
    const to = fieldSymbol(project.resource(module), name);
    return to ? [{ statement: link.at, nameAt: link.nameAt, option, to }] : [];
  });
}

const usesByModule = queryForBy((project: Project, module): ImpliedUse[] => {
  const resource = project.resource(module);
  return [
    ...(resource?.fields
      .filter(isRelationship)
      .flatMap((link) => inRelationship(project, resource, link)) ?? []),
    ...sitesIn(project, module).flatMap(({ at, implied, meant }) =>
      implied && meant?.symbol ? [{ ...implied, nameAt: at, to: meant.symbol }] : [],
    ),
  ];
});

export function impliedUses(project: Project): ImpliedUse[] {
  return [...project.resourceNames(), ...project.domainNames()].flatMap((module) =>
    usesByModule(project, module),
  );
}
