import { uniqueBy } from "../../collections";
import type { Fix } from "../../editing/change";
import type { Span } from "../../elixir/span";
import { atomOf, keyword, type Symbolic } from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { findField, isRelationship } from "../../introspection/fields";
import type { ActionType, Relationship, Resource } from "../../model/model";
import { optionOf, sectionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import type { Project } from "../../model/project";
import { readSteps } from "../../model/steps";
import type { Problem, Rule } from "../rule";
import { addToSection, setOptionFix } from "../structure/fixes/declare";
import { fixWith } from "../support/fixes";
import { code, listOf } from "../support/wording";
import { managedRelationship, primaryActionsFor, type NeededAction } from "./managed-relationships";

/** Offers to make one of the written actions of a type primary. If there is none, offers to add one. */
export function primaryActionFixes(resource: Resource, type: ActionType): (Fix | undefined)[] {
  const written = resource.actions.filter((action) => action.type === type && !action.addedBy);
  if (written.length > 0)
    return written.slice(0, 3).map((action) => {
      const fix = setOptionFix(resource, action, "primary?", "true");
      return fix && { ...fix, title: `Make ${code(action.name)} of ${resource.name} primary` };
    });
  if (resource.actions.some(({ name }) => name === type)) return [];
  const body = [{ name: "primary?", args: ["true"] }];
  const change = addToSection(resource, "actions", { name: type, args: [`:${type}`], body });
  return [fixWith(`Add a primary ${type} action to ${resource.name}`, change)];
}

function unmet(project: Project, at: Span, purpose: string, needs: NeededAction[]): Problem[] {
  const lacking = uniqueBy(needs, ({ module, type }) => `${module} ${type}`).flatMap(
    ({ module = "", type }) => {
      const resource = project.resource(module);
      return resource && !primaryAction(resource, type) && isComplete(project, resource)
        ? { resource, type }
        : [];
    },
  );
  return uniqueBy(lacking, ({ resource }) => resource.name).map(({ resource }) => {
    const types = lacking.filter((one) => one.resource === resource).map(({ type }) => type);
    return {
      at,
      message: `${purpose} needs a primary ${listOf(types)} action, which ${resource.name} lacks.`,
      fixes: () => types.flatMap((type) => primaryActionFixes(resource, type)),
    };
  });
}

function ofRelationship(project: Project, link: Relationship): Problem[] {
  if (link.addedBy || optionOf(link, "manual") || (optionOf(link, "through") && !link.through))
    return [];
  const readsJoin = link.relation === "many_to_many" && !optionOf(link, "join_relationship");
  return unmet(project, link.nameAt, `Loading ${code(link.name)}`, [
    { module: optionOf(link, "read_action") ? undefined : link.destination, type: "read" },
    { module: readsJoin ? link.through : undefined, type: "read" },
  ]);
}

function needsOfChange(resource: Resource, call: Symbolic): NeededAction[] {
  if (call.name === "manage_relationship") {
    const managed = managedRelationship(resource, call);
    return managed ? primaryActionsFor(managed.link, managed.options) : [];
  }
  const type = ({ cascade_destroy: "destroy", cascade_update: "update" } as const)[call.name];
  const link = type && findField(resource, atomOf(call.args[0])?.name);
  return type && link?.kind === "relationship" && !keyword(call.args[1], "action")
    ? [{ module: link.destination, type }]
    : [];
}

function ofChanges(project: Project, resource: Resource): Problem[] {
  const shared = readSteps(sectionOf(resource, "changes")?.statement.body ?? []);
  return [...resource.actions.flatMap(({ steps }) => steps), ...shared].flatMap(({ kind, does }) =>
    kind === "change" && does.kind === "call" && !does.receiver
      ? unmet(project, does.nameAt, `This ${code(does.name)}`, needsOfChange(resource, does))
      : [],
  );
}

export const missingPrimaryAction: Rule = {
  code: "missing-primary-action",
  severity: "warning",
  documentation: `A resource lacks a primary action that Ash runs on it: the read that loads a relationship, a join resource or an
aggregate, or what \`manage_relationship\`, \`cascade_destroy\` or \`cascade_update\` needs. An action in \`defaults\` is primary.`,
  example: {
    resource: `relationships do\n  belongs_to :part, App.Part\nend`,
    files: {
      "lib/part.ex": `defmodule App.Part do\n  use Ash.Resource, domain: App.Domain\n\n  attributes do\n    uuid_primary_key :id\n  end\n\n  actions do\n    read :list\n  end\nend\n`,
    },
  },

  resource: (resource, project) => [
    ...resource.fields.filter(isRelationship).flatMap((link) => ofRelationship(project, link)),
    // An aggregate over a relationship is covered by that relationship's finding.
    ...resource.fields.flatMap((field) =>
      field.kind === "aggregate" && field.unrelated && !optionOf(field, "read_action")
        ? unmet(project, field.nameAt, `Loading ${code(field.name)}`, [
            { module: field.unrelated, type: "read" },
          ])
        : [],
    ),
    ...ofChanges(project, resource),
  ],
};
