import { groupBy } from "../collections";
import { itemShape } from "../introspection/traversal";
import type { Action, Field, Resource } from "../model/model";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
import { survivesLowercasing, wireNames } from "../naming/wire-names";
import type { Side } from "../sides/index";

/** Something that a client offers, and that the project's version of the server does not do. */
export interface Limit {
  message: string;
  /** Using it gives nothing at all, and not just something else than one would expect. */
  isFatal: boolean;
}

const SELECTABLE = ["resource", "fields", "union"];

export function serverOf(project: Project, side: Side): string {
  return `${project.library(side).app} ${project.versions[side]().number}`;
}

function keyLimits(
  project: Project,
  side: Side,
  name: string,
  keys: { client: string; sent: string },
): Limit[] {
  const { appliesMappings, lowercasesKeys } = project.library(side).dialect;
  const server = serverOf(project, side);
  const isMapped = keys.client !== clientNames(project, side).format(name);
  if (lowercasesKeys && !survivesLowercasing(name) && !(isMapped && appliesMappings))
    return [
      {
        message: `${server} lowercases every key that it is sent, so no request can name \`${name}\`.`,
        isFatal: true,
      },
    ];
  return isMapped && !appliesMappings
    ? [
        {
          message: `${server} ignores the mapping of \`${name}\`, so it is sent as \`${keys.sent}\`.`,
          isFatal: false,
        },
      ]
    : [];
}

export function fieldLimits(
  project: Project,
  side: Side,
  resource: Resource,
  field: Field,
): Limit[] {
  const { loadsComputed, selectsNested } = project.library(side).dialect;
  const server = serverOf(project, side);
  if (!loadsComputed && (field.kind === "calculation" || field.kind === "aggregate"))
    return [
      {
        message: `${server} loads no ${field.kind}, so \`${field.name}\` is never in its reply.`,
        isFatal: true,
      },
    ];
  const ofKey = keyLimits(project, side, field.name, {
    client: clientNames(project, side).field(resource, field.name),
    sent: wireNames(project, side).sent.field(resource, field.name),
  });
  if (selectsNested) return ofKey;
  if (
    field.kind !== "relationship" &&
    !SELECTABLE.includes(itemShape(project, field.type).shape.kind)
  )
    return ofKey;
  const whole =
    field.kind === "relationship" ? "its public attributes, and nothing else" : "all its parts";
  return [
    ...ofKey,
    {
      message: `${server} takes no nested selection: \`${field.name}\` comes back with ${whole}.`,
      isFatal: false,
    },
  ];
}

export function argumentLimits(
  project: Project,
  side: Side,
  resource: Resource,
  action: Action,
  name: string,
): Limit[] {
  return keyLimits(project, side, name, {
    client: clientNames(project, side).argument(resource, action, name),
    sent: wireNames(project, side).sent.argument(resource, action, name),
  });
}

export function validationLimit(project: Project, side: Side, { type }: Action): Limit | undefined {
  return project.library(side).dialect.validatesWithVerdict &&
    type !== "create" &&
    type !== "update"
    ? { message: `${serverOf(project, side)} validates only creates and updates.`, isFatal: true }
    : undefined;
}

export function tenantLimit(
  project: Project,
  side: Side,
  { multitenancy }: Resource,
): Limit | undefined {
  return multitenancy && !project.library(side).dialect.readsTenant
    ? {
        message: `${serverOf(project, side)} takes the tenant from the connection, and ignores the request's.`,
        isFatal: false,
      }
    : undefined;
}

/** Of several things that have one key on the wire, only the one that the server takes it for. */
export function withoutKeyClashes<T>(
  items: T[],
  describe: (item: T) => { key: string | undefined; name: string },
): T[] {
  const rivalsByKey = groupBy(items, (item) => describe(item).key);
  return items.filter((item) => {
    const { key } = describe(item);
    const rivals = (key !== undefined && rivalsByKey.get(key)) || [item];
    return item === (rivals.find((one) => survivesLowercasing(describe(one).name)) ?? rivals[0]);
  });
}
