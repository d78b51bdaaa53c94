import { contractsByName } from "../contract/contract";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
import { allChecks } from "../policies/policy";
import { authorizationOf } from "../policies/read";
import { SIDES } from "../sides/index";

function calculationNames(project: Project): string[] {
  const resources = project.resourceNames().flatMap((name) => project.resource(name) ?? []);
  return SIDES.map((side) => clientNames(project, side)).flatMap((names) =>
    resources.flatMap((resource) =>
      resource.fields
        .filter(({ kind }) => kind === "calculation")
        .map(({ name }) => `${names.resourceType(resource)}.${names.field(resource, name)}`),
    ),
  );
}

function customCheckNames(project: Project): string[] {
  return project
    .resourceNames()
    .flatMap((name) => allChecks(authorizationOf(project, name)))
    .flatMap((check) => (check.kind === "custom" ? check.name : []));
}

/** The faults of a module of handlers. Without this check, a misspelt handler would silently never run. */
export function handlerFaults(project: Project, exported: unknown): string[] {
  if (typeof exported !== "object" || exported === null)
    return ["It must export an object of handlers."];
  const actions = SIDES.flatMap((side) => [...contractsByName(project, side).keys()]);
  const tables = new Map([
    ["actions", actions],
    ["metadata", actions],
    ["calculations", calculationNames(project)],
    ["checks", customCheckNames(project)],
  ]);
  const mustBeFunction = (name: string, value: unknown) =>
    typeof value === "function" ? [] : [`\`${name}\` must be a function.`];

  return Object.entries(exported).flatMap(([key, value]: [string, unknown]) => {
    if (["authorize", "context", "error"].includes(key)) return mustBeFunction(key, value);
    const known = tables.get(key);
    if (!known)
      return `\`${key}\` is none of actions, calculations, metadata, checks, authorize, context and error.`;
    if (typeof value !== "object" || value === null)
      return `\`${key}\` must be an object of functions.`;
    return Object.entries(value).flatMap(([name, handler]) =>
      known.includes(name)
        ? mustBeFunction(`${key}.${name}`, handler)
        : `\`${key}\` names \`${name}\`, which the project does not have.`,
    );
  });
}
