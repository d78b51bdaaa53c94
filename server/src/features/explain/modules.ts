/** The short explanations: of a field, a resource and a domain. */
import { isPresent, unique } from "../../../../shared/src/collections";
import { rpcActionsOn } from "../../../../shared/src/introspection/actions";
import type { Domain, Field, Resource } from "../../../../shared/src/model/model";
import { sectionOf } from "../../../../shared/src/model/options";
import type { Project } from "../../../../shared/src/model/project";
import { typeSource } from "../../../../shared/src/model/type-ref";
import { accessTable, fieldAccessOf } from "../../../../shared/src/policies/access";
import { authorizationOf } from "../../../../shared/src/policies/read";
import { SIDES } from "../../../../shared/src/sides/index";
import { fieldSummary } from "../ash-summary";
import { explainAccess, verdictOf } from "./access";
import type {
  DomainExplanation,
  FieldExplanation,
  ListedField,
  Note,
  ResourceExplanation,
} from "./explanation";
import { headingFor } from "./heading";

function listedField(field: Field): ListedField {
  const isRelationship = field.kind === "relationship";
  return {
    name: field.name,
    kind: isRelationship ? field.relation : field.kind,
    type: isRelationship ? (field.destination ?? "unknown") : typeSource(field.type),
    traits: [
      field.kind === "attribute" && field.primaryKey && "primary key",
      (field.kind === "attribute" || isRelationship) && !field.allowNil && "not nil",
      !field.public && "private",
    ].filter(isPresent),
    at: field.nameAt,
  };
}

export function explainField(project: Project, resource: Resource, field: Field): FieldExplanation {
  const read = resource.actions.find(({ type, primary }) => type === "read" && primary);
  const isGuarded = authorizationOf(project, resource.name).fields.policies.length > 0;
  return {
    kind: "field",
    ...headingFor(field, resource),
    resource: resource.name,
    field: listedField(field),
    declaration: fieldSummary(project, field),
    acceptedBy: resource.actions
      .filter(({ accept }) => accept.includes(field.name))
      .map(({ name, nameAt }) => ({ action: name, at: nameAt })),
    access:
      read && isGuarded && field.kind !== "relationship"
        ? explainAccess(fieldAccessOf(project, { resource, action: read }, field.name))
        : undefined,
  };
}

function factsOf(resource: Resource): Note[] {
  const { domain, dataLayer, embedded, multitenancy, identities, useAt } = resource;
  const ofUse = [
    domain && `Domain: \`${domain}\``,
    embedded ? "Embedded in other resources" : dataLayer && `Data layer: \`${dataLayer}\``,
  ].flatMap((text) => (text ? { text, at: useAt } : []));
  const tenancy = multitenancy && {
    text: `Multitenant, by \`${multitenancy.attribute ?? multitenancy.strategy}\``,
    at: sectionOf(resource, "multitenancy")?.statement.nameAt ?? useAt,
  };
  const keys = identities.map(({ name, keys, nameAt }) => ({
    text: `Identity \`${name}\`: \`${keys.join(", ")}\``,
    at: nameAt,
  }));
  return [...ofUse, tenancy, ...keys].filter(isPresent);
}

export function explainResource(project: Project, resource: Resource): ResourceExplanation {
  return {
    kind: "resource",
    ...headingFor(resource, resource),
    facts: factsOf(resource),
    fields: resource.fields.map(listedField),
    actions: accessTable(project, resource.name).map(({ action, access }) => ({
      action: action.name,
      type: action.type,
      at: action.nameAt,
      ...verdictOf(access),
    })),
  };
}

function countsOf(project: Project, resource: Resource) {
  const table = accessTable(project, resource.name);
  const exposures = SIDES.flatMap((side) => rpcActionsOn(project, side, resource));
  return {
    fields: resource.fields.length,
    actions: table.length,
    open: table.filter(({ access }) => access.level === "anyone").length,
    exposed: unique(exposures.map(({ action }) => action.name)).length,
  };
}

export function explainDomain(project: Project, domain: Domain): DomainExplanation {
  return {
    kind: "domain",
    ...headingFor(domain, domain),
    resources: domain.resources.map((name) => {
      const resource = project.resource(name);
      const counts = resource && countsOf(project, resource);
      return { name, at: (resource ?? domain).nameAt, counts };
    }),
  };
}
