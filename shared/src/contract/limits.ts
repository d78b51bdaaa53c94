import { groupBy } from "../collections";
import { itemShape } from "../introspection/traversal";
import type { Action, Field, Resource } from "../model/model";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
import { survivesLowercasing, wireNames } from "../naming/wire-names";
import type { Side } from "../sides/index";

/** A feature that a client offers, and that the project's version of the server lacks. */
export interface Limit {
  message: string;
  /** True if the feature does not work at all, and false if it only behaves unexpectedly. */
  isFatal: boolean;
}

const SELECTABLE = ["resource", "fields", "union"];

export function serverOf(project: Project, side: Side): string {
  return `${project.library(side).app} ${project.versions[side]().number}`;
}

const fatal = (message: string): Limit => ({ message, isFatal: true });
const caveat = (message: string): Limit => ({ message, isFatal: false });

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
      fatal(`${server} lowercases every key that it is sent, so no request can name \`${name}\`.`),
    ];
  return isMapped && !appliesMappings
    ? [caveat(`${server} ignores the mapping of \`${name}\`, so it is sent as \`${keys.sent}\`.`)]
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
    return [fatal(`${server} loads no ${field.kind}, so \`${field.name}\` is never in its reply.`)];
  const ofKey = keyLimits(project, side, field.name, {
    client: clientNames(project, side).field(resource, field.name),
    sent: wireNames(project, side).sent.field(resource, field.name),
  });
  if (selectsNested) return ofKey;
  const hasParts =
    field.kind === "relationship" || SELECTABLE.includes(itemShape(project, field.type).shape.kind);
  if (!hasParts) return ofKey;
  const whole =
    field.kind === "relationship" ? "its public attributes, and nothing else" : "all its parts";
  return [
    ...ofKey,
    caveat(`${server} takes no nested selection: \`${field.name}\` comes back with ${whole}.`),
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
    ? fatal(`${serverOf(project, side)} validates only creates and updates.`)
    : undefined;
}

export function tenantLimit(
  project: Project,
  side: Side,
  { multitenancy }: Resource,
): Limit | undefined {
  return multitenancy && !project.library(side).dialect.readsTenant
    ? caveat(
        `${serverOf(project, side)} takes the tenant from the connection, and ignores the request's.`,
      )
    : undefined;
}

/** Among items with the same wire key, keeps only the item that the server resolves the key to. */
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
