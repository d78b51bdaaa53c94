import { contractsByName } from "../contract/contract";
import { loadsOf, type Load } from "../contract/loads";
import { type Endpoint } from "../introspection/actions";
import { clientFields, destinationOf, findField } from "../introspection/fields";
import type { Resource } from "../model/model";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
import { code } from "../prose";
import type { Side } from "../sides/index";
import { outputPart, type ApiPart } from "./parts";
import type { ApiChange } from "./change";

/** The paths of fields that an RPC action's `allowed_loads` or `denied_loads` rules out. */
function ruledOut(project: Project, { rpc, resource }: Endpoint): string[][] {
  const allowing = rpc.allowedLoads !== undefined;
  const below = (owner: Resource | undefined, loads: Load[], top: boolean): string[][] =>
    (owner ? clientFields(owner) : []).flatMap((field) => {
      const load = loads.find((one) => one.field.name === field.name);
      const isChecked = top ? field.kind !== "attribute" : field.kind === "relationship";
      if (allowing ? !load : load && !load.nested) return isChecked ? [[field.name]] : [];
      const inner = load ? below(destinationOf(project, field), load.nested ?? [], false) : [];
      return inner.map((path) => [field.name, ...path]);
    });
  return below(resource, loadsOf(rpc.allowedLoads ?? rpc.deniedLoads), true);
}

/** The parts for the fields along a path, or `undefined` if a field is missing or private. */
function partsAlong(
  project: Project,
  side: Side,
  start: Resource,
  path: string[],
): ApiPart[] | undefined {
  const parts: ApiPart[] = [];
  let owner: Resource | undefined = start;
  for (const name of path) {
    const origin = findField(owner, name);
    if (!owner || !origin?.public) return undefined;
    const key = clientNames(project, side).field(owner, name);
    parts.push(outputPart(origin, "load", "load", key));
    owner = destinationOf(project, origin);
  }
  return parts;
}

export function loadChanges(
  old: Project,
  now: Project,
  side: Side,
  oldApi: ApiPart[],
): ApiChange[] {
  return [...contractsByName(old, side)].flatMap(([name, was]) => {
    const is = contractsByName(now, side).get(name);
    const action = oldApi.find(({ origin }) => origin === was.rpc);
    if (!is || !action) return [];
    const [before, since] = [ruledOut(old, was), ruledOut(now, is)];
    const changes = (paths: string[][], others: string[][], breaking: boolean) =>
      paths
        .filter(
          (path) => !others.some((other) => other.every((name, index) => name === path[index])),
        )
        .flatMap((path): ApiChange[] => {
          const parts =
            partsAlong(now, side, is.resource, path) && partsAlong(old, side, was.resource, path);
          if (!parts) return [];
          const message = `${code(parts.map(({ key }) => key).join("."))} may ${breaking ? "no longer" : "now"} be loaded`;
          const trail = [action, ...parts];
          return [{ side, breaking, subject: action.key, message, trail, now: is.rpc }];
        });
    return [...changes(since, before, true), ...changes(before, since, false)];
  });
}
