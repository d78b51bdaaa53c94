import { byName } from "../collections";
import { findField } from "../introspection/fields";
import type { Resource } from "../model/model";
import type { Options } from "../model/options";
import type { Project } from "../model/project";
import { runtimeSection } from "../model/steps";
import type { Named } from "./symbols";

/** The blocks of `define` statements whose functions a resource or a domain gets. */
function interfacesOf(
  project: Project,
  host: string,
): { resource: Resource | undefined; block: Options }[] {
  const [resource, domain] = [project.resource(host), project.domain(host)];
  const own = resource && runtimeSection(resource, "code_interface");
  if (own) return [{ resource, block: own }];
  const listings =
    (domain && runtimeSection(domain, "resources"))?.nested("resource", ["resource"]) ?? [];
  return listings.map((block) => ({
    resource: project.resource(block.module("resource") ?? ""),
    block,
  }));
}

function definedAs(project: Project, host: string, name: string): Named | undefined {
  for (const { resource, block } of interfacesOf(project, host)) {
    const target = (entity: string, option: string) => {
      const define = block.nested(entity, ["name"]).find((one) => one.atom("name")?.name === name);
      return define && (define.atom(option)?.name ?? name);
    };
    const action = byName(resource?.actions, target("define", "action"));
    if (resource && action) return { kind: "action", declared: action, resource };
    const field = findField(resource, target("define_calculation", "calculation"));
    if (resource && field) return { kind: "field", declared: field, resource };
  }
  return undefined;
}

/** The action or calculation behind a function of a code interface, in any of the forms that Ash defines. */
export function interfaceFunction(
  project: Project,
  module: string,
  name: string,
): Named | undefined {
  const plain = name.replace(/!$/, "");
  const names = [
    plain,
    `${plain}?`,
    plain.replace(/^(can|(changeset|query|input|form)_to)_(.*?)\??$/, "$3"),
  ];
  // A `namespace` puts the functions in a module below the resource or domain.
  const hosts = project.module(module) ? [module] : [module, module.replace(/\.\w+$/, "")];
  return hosts.flatMap((host) => names.flatMap((one) => definedAs(project, host, one) ?? []))[0];
}
