import { byName, groupBy } from "../collections";
import { findField } from "../introspection/fields";
import { queryForBy } from "../memo";
import type { Resource } from "../model/model";
import type { Options } from "../model/options";
import type { Project } from "../model/project";
import { sectionOf } from "../model/options";
import type { Named } from "./symbols";

/** The blocks of `define` statements whose functions a resource or a domain gets. */
function interfacesOf(
  project: Project,
  host: string,
): { resource: Resource | undefined; block: Options }[] {
  const [resource, domain] = [project.resource(host), project.domain(host)];
  const own = resource && sectionOf(resource, "code_interface");
  if (own) return [{ resource, block: own }];
  const listings = (domain && sectionOf(domain, "resources"))?.nested("resource") ?? [];
  return listings.map((block) => ({
    resource: project.resource(block.module("resource") ?? ""),
    block,
  }));
}

/** One of the functions that a `define` or a `define_calculation` gives. */
export interface InterfaceFunction {
  symbol: Named & { resource: Resource };
  define: Options;
  /** What stands before its name: `can`, `changeset_to` and so on, or nothing. */
  form: string;
}

const definitionsIn = queryForBy((project: Project, host) => {
  const all = interfacesOf(project, host).flatMap(({ resource, block }) =>
    ["define", "define_calculation"]
      .flatMap((entity) => block.nested(entity))
      .flatMap((define) => {
        const name = define.atom("name")?.name;
        const action =
          define.statement.name === "define" &&
          byName(resource?.actions, define.atom("action")?.name ?? name);
        const field =
          action === false && findField(resource, define.atom("calculation")?.name ?? name);
        if (!resource || !name) return [];
        if (action)
          return { name, define, symbol: { kind: "action", declared: action, resource } as const };
        return field
          ? { name, define, symbol: { kind: "field", declared: field, resource } as const }
          : [];
      }),
  );
  return groupBy(all, ({ name }) => name);
});

/** The action or calculation behind a function of a code interface, in any of the forms that Ash defines. */
export function interfaceFunction(
  project: Project,
  module: string,
  name: string,
): InterfaceFunction | undefined {
  const plain = name.replace(/!$/, "");
  const [, form = "", rest = plain] =
    /^(can|(?:changeset|query|input|form)_to)_(.*?)\??$/.exec(plain) ?? [];
  // A `namespace` puts the functions in a module below the resource or domain.
  const host = project.index.mayDeclare(module) ? module : module.replace(/\.\w+$/, "");
  if (!project.index.mayDeclare(host)) return undefined;
  const find = (one: string) => definitionsIn(project, host).get(one)?.[0];
  const [whole, prefixed] = [find(plain) ?? find(`${plain}?`), find(rest)];
  return whole ? { ...whole, form: "" } : prefixed && { ...prefixed, form };
}

/** The names of the `define`s, in any resource or domain, that stand for some actions or calculations. */
export function interfaceNames(project: Project, isMeant: (symbol: Named) => boolean): string[] {
  return [...project.resourceNames(), ...project.domainNames()]
    .flatMap((host) => [...definitionsIn(project, host).values()].flat())
    .filter(({ symbol }) => isMeant(symbol))
    .map(({ name }) => name);
}
