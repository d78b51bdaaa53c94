import { compareText } from "../../../shared/src/collections";
import {
  inputNeed,
  inputsOf,
  paginationOf,
  selectableReturn,
} from "../../../shared/src/introspection/actions";
import { errorTypeOf } from "../../../shared/src/introspection/error-types";
import { primaryKeyOf } from "../../../shared/src/introspection/fields";
import { unknownWithin } from "../../../shared/src/introspection/unknowns";
import type { Action, Domain, Field, Resource } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { typeLabel } from "../../../shared/src/model/type-ref";
import { clientNames } from "../../../shared/src/naming/client-names";
import { bySide, SIDES } from "../../../shared/src/sides/index";

function keyed<T extends { name: string }, V>(
  items: T[],
  describe: (item: T) => V,
): Record<string, V> {
  return Object.fromEntries(items.map((item) => [item.name, describe(item)]));
}

function describeField(project: Project, resource: Resource, field: Field) {
  const sides = SIDES.filter((side) => field.public && resource.clients[side].hasExtension);
  const common = {
    public: field.public,
    addedBy: field.addedBy?.replaceAll("`", ""),
    clientNames:
      sides.length > 0
        ? Object.fromEntries(
            sides.map((side) => [side, clientNames(project, side).field(resource, field.name)]),
          )
        : undefined,
  };
  if (field.kind === "relationship")
    return {
      kind: field.relation,
      type: field.destination ?? "unknown",
      allowNil: undefined,
      ...common,
    };
  return {
    kind: field.kind,
    type: typeLabel(field.type),
    allowNil: field.kind === "aggregate" ? undefined : field.allowNil,
    ...common,
    unknown: unknownWithin(project, field.type)?.reason,
  };
}

/** As in ash_introspection, an array of unconstrained maps gets no `array_of_` prefix. */
function selectableLabel(project: Project, action: Action): string | null {
  const returned = selectableReturn(project, action);
  return returned
    ? (returned.many && returned.kind !== "unconstrained_map" ? "array_of_" : "") + returned.kind
    : null;
}

function describeAction(project: Project, resource: Resource, action: Action) {
  const inputs = inputsOf(resource, action);
  const names = (required: boolean) =>
    inputs
      .filter((input) => input.required === required)
      .map(({ declared }) => declared.name)
      .sort(compareText);
  const pages = paginationOf(action);
  return {
    type: action.type,
    public: action.public,
    addedBy: action.addedBy?.replaceAll("`", ""),
    input: inputNeed(inputs),
    requiredInputs: names(true),
    optionalInputs: names(false),
    inputErrors: keyed(
      inputs.map(({ declared }) => declared),
      ({ type }) => errorTypeOf(project, type),
    ),
    pagination: pages
      ? {
          offset: pages.offset,
          keyset: pages.keyset,
          required: pages.required,
          countable: pages.countable,
        }
      : null,
    ...(action.type === "action" && {
      returns: action.returns ? typeLabel(action.returns) : null,
      selectable: selectableLabel(project, action),
    }),
  };
}

export function describeResource(project: Project, resource: Resource) {
  return {
    domain: resource.domain ?? null,
    embedded: resource.embedded,
    complete: resource.gaps.length === 0,
    extensions: resource.extensions,
    primaryKey: primaryKeyOf(resource)
      .map(({ name }) => name)
      .sort(compareText),
    identities: keyed(resource.identities, ({ keys }) => keys),
    multitenancy: resource.multitenancy ?? null,
    fields: keyed(resource.fields, (field) => describeField(project, resource, field)),
    actions: keyed(resource.actions, (action) => describeAction(project, resource, action)),
  };
}

export function describeDomain(project: Project, domain: Domain) {
  return {
    configured: project.isActiveDomain(domain.name),
    resources: domain.resources,
    rpcActions: bySide((side) =>
      keyed(
        domain.exposed[side].flatMap(({ actions }) => actions),
        ({ resource, action }) => ({ resource, action: action.name }),
      ),
    ),
  };
}
