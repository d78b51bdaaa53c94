import { byName, groupBy } from "../collections";
import { lastSegment } from "../elixir/aliases";
import type { Unknown } from "../elixir/term";
import { membership, perOwner, queryForBy } from "../memo";
import type { Resource } from "../model/model";
import { sectionOf, type Options } from "../model/options";
import type { Project } from "../model/project";
import { fieldSymbol, type Named } from "./symbols";

const dslModules = perOwner((project: Project) =>
  membership(() => [...project.resourceNames(), ...project.domainNames()]),
);

/** Whether a module is one of the project's resources or domains. Asking parses no other module. */
export function isDslModule(project: Project, module: string): boolean {
  return dslModules(project)(module);
}

/** A `define` or a `define_calculation`. */
export interface Definition {
  name: string;
  define: Options;
  /** The resource's name and not its model, so that editing a resource does not rebuild its domain's definitions. */
  resource: string | undefined;
  /** The module below the resource or domain that gets the functions. */
  namespace: string | undefined;
}

/** The blocks of `define` statements whose functions a resource or a domain gets. */
function interfacesOf(
  project: Project,
  host: string,
  gaps?: Unknown[],
): { resource: string | undefined; block: Options }[] {
  const [resource, domain] = [project.resource(host), project.domain(host)];
  const own = resource && sectionOf(resource, "code_interface", gaps);
  if (own) return [{ resource: host, block: own }];
  const listings = (domain && sectionOf(domain, "resources", gaps))?.nested("resource") ?? [];
  return listings.map((block) => ({ resource: block.module("resource"), block }));
}

/** The definitions of a resource or a domain, by name. */
export const definitionsIn = queryForBy((project: Project, host) => {
  const all = interfacesOf(project, host).flatMap(({ resource, block }) =>
    ["define", "define_calculation"]
      .flatMap((entity) => block.nested(entity))
      .flatMap((define): Definition[] => {
        const name = define.atom("name")?.name;
        const namespace = define.module("namespace") ?? block.module("namespace");
        return name ? [{ name, define, resource, namespace }] : [];
      }),
  );
  return groupBy(all, ({ name }) => name);
});

/** Whether some `define` of a resource or domain cannot be read, as in a `for` over an unknown list. */
export const hasUnknownDefinitions = queryForBy((project: Project, host) => {
  const gaps: Unknown[] = [];
  const defines = interfacesOf(project, host, gaps).flatMap(({ block }) => block.nested("define"));
  return defines.some((define) => !define.atom("name")) || gaps.length > 0;
});

/** One of the functions that a `define` or a `define_calculation` gives. */
export interface InterfaceFunction {
  /** The name in a call, such as `can_renew?`. */
  name: string;
  symbol: Named & { resource: Resource };
  define: Options;
  /** The prefix before the name of the `define`, such as `can` or `changeset_to`. Empty for the plain function. */
  form: string;
}

function symbolOf(
  project: Project,
  { name, define, resource: owner }: Definition,
): InterfaceFunction["symbol"] | undefined {
  const resource = owner === undefined ? undefined : project.resource(owner);
  if (!resource) return undefined;
  if (define.statement.name === "define") {
    const declared = byName(resource.actions, define.atom("action")?.name ?? name);
    return declared && { kind: "action", declared, resource };
  }
  return fieldSymbol(resource, define.atom("calculation")?.name ?? name);
}

/** The resource or domain that gives a module its interface functions. A `namespace` module gets only some. */
function hostOf(project: Project, module: string) {
  if (isDslModule(project, module)) return { host: module, has: () => true };
  const host = module.slice(0, Math.max(0, module.lastIndexOf(".")));
  if (!isDslModule(project, host)) return undefined;
  return {
    host,
    has: ({ namespace }: Definition) => lastSegment(namespace ?? "") === lastSegment(module),
  };
}

/** The definitions that a function of that name could come from, whether or not their actions are known. */
export function definitionsBehind(
  project: Project,
  module: string,
  name: string,
): { form: string; definitions: Definition[] } {
  const { host, has } = hostOf(project, module) ?? {};
  if (!host || !has) return { form: "", definitions: [] };
  const all = definitionsIn(project, host);
  const find = (wanted: string) => (all.get(wanted) ?? all.get(`${wanted}?`) ?? []).filter(has);
  const plain = name.replace(/!$/, "");
  const whole = find(plain);
  const [, form, rest] = /^(can|(?:changeset|query|input|form)_to)_(.*?)\??$/.exec(plain) ?? [];
  return whole.length > 0 || !form || !rest
    ? { form: "", definitions: whole }
    : { form, definitions: find(rest) };
}

/** The action or calculation behind a function of a code interface, in any of the forms that Ash defines. */
export function interfaceFunction(
  project: Project,
  module: string,
  name: string,
): InterfaceFunction | undefined {
  const { form, definitions } = definitionsBehind(project, module, name);
  const [first] = definitions;
  const symbol = first && symbolOf(project, first);
  return symbol && { name, symbol, define: first.define, form };
}

const SUBJECTS = {
  read: "query",
  action: "input",
  create: "changeset",
  update: "changeset",
  destroy: "changeset",
};

/** The functions that one definition gives. A name that ends in `?` is itself the form that raises. */
export function functionsOf(
  project: Project,
  definition: Definition,
  hasForms: boolean,
): InterfaceFunction[] {
  const { name, define } = definition;
  const symbol = symbolOf(project, definition);
  if (!symbol) return [];
  const base = name.replace(/\?$/, "");
  const named = (form: string, called: string) => ({
    name: form ? `${form}_${called}` : called,
    symbol,
    define,
    form,
  });
  const plain = [named("", base), named("", base === name ? `${name}!` : name)];
  if (symbol.kind !== "action") return plain;
  return [
    ...plain,
    named("can", base),
    named("can", `${base}?`),
    named(`${SUBJECTS[symbol.declared.type]}_to`, name),
    ...(hasForms ? [named("form_to", name)] : []),
  ];
}

/** Every code interface function of a module. */
export function definedFunctions(project: Project, module: string): InterfaceFunction[] {
  const { host, has } = hostOf(project, module) ?? {};
  if (!host || !has) return [];
  const { extensions = [] } = project.resource(host) ?? project.domain(host) ?? {};
  return [...definitionsIn(project, host).values()]
    .flat()
    .filter((definition) => (host === module ? !definition.namespace : has(definition)))
    .flatMap((definition) => functionsOf(project, definition, extensions.includes("AshPhoenix")));
}
