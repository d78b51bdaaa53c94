import { contractsByName } from "../contract/contract";
import type { Project } from "../model/project";
import { clientNames } from "../naming/client-names";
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

/** What is wrong with a module of handlers, so that a misspelt one is not silently never called. */
export function handlerFaults(project: Project, exported: unknown): string[] {
  if (typeof exported !== "object" || exported === null)
    return ["It must export an object of handlers."];
  const actions = SIDES.flatMap((side) => [...contractsByName(project, side).keys()]);
  const tables = new Map([
    ["actions", actions],
    ["metadata", actions],
    ["calculations", calculationNames(project)],
  ]);
  const mustBeFunction = (name: string, value: unknown) =>
    typeof value === "function" ? [] : [`\`${name}\` must be a function.`];

  return Object.entries(exported).flatMap(([key, value]: [string, unknown]) => {
    if (key === "authorize" || key === "error") return mustBeFunction(key, value);
    const known = tables.get(key);
    if (!known)
      return `\`${key}\` is none of actions, calculations, metadata, authorize and error.`;
    if (typeof value !== "object" || value === null)
      return `\`${key}\` must be an object of functions.`;
    return Object.entries(value).flatMap(([name, handler]) =>
      known.includes(name)
        ? mustBeFunction(`${key}.${name}`, handler)
        : `\`${key}\` names \`${name}\`, which the project does not have.`,
    );
  });
}
