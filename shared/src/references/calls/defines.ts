import { byName } from "../../collections";
import { moduleOf } from "../../elixir/term";
import { findField } from "../../introspection/fields";
import { queryFor, queryForBy } from "../../memo";
import type { Declared, Resource } from "../../model/model";
import { sectionOf, type Options } from "../../model/options";
import type { Project } from "../../model/project";
import type { Named } from "../symbols";

/** A `define` or a `define_calculation`. One that is written in a wrapper is one `Define` for each host. */
export interface Define extends Declared {
  /** The resource or domain whose DSL has it. */
  host: string;
  /** The module that gets its functions: the host, or a `namespace` below the host. */
  module: string;
  statement: Options;
  /** The option that names what it runs. */
  option: "action" | "calculation";
  target: Named | undefined;
}

function targetOf(resource: Resource | undefined, option: string, name: string): Named | undefined {
  const action = option === "action" && byName(resource?.actions, name);
  const field = option === "calculation" && findField(resource, name);
  if (resource && action) return { kind: "action", declared: action, resource };
  return resource && field ? { kind: "field", declared: field, resource } : undefined;
}

function definesInBlock(host: string, resource: Resource | undefined, block: Options): Define[] {
  return [...block.nested("define"), ...block.nested("define_calculation")].flatMap((statement) => {
    const declared = statement.declared();
    if (!declared) return [];
    const option = statement.statement.name === "define" ? "action" : "calculation";
    const namespace = moduleOf(statement.term("namespace") ?? block.term("namespace"));
    const target = targetOf(resource, option, statement.atom(option)?.name ?? declared.name);
    const module = namespace ? `${host}.${namespace}` : host;
    return { ...declared, host, module, statement, option, target };
  });
}

export const definesOf = queryForBy((project: Project, host): Define[] => {
  const [resource, domain] = [project.resource(host), project.domain(host)];
  const own = resource && sectionOf(resource, "code_interface");
  if (own) return definesInBlock(host, resource, own);
  const listings = (domain && sectionOf(domain, "resources"))?.nested("resource") ?? [];
  return listings.flatMap((block) =>
    definesInBlock(host, project.resource(block.module("resource") ?? ""), block),
  );
});

export const allDefines = queryFor((project: Project) =>
  [...project.resourceNames(), ...project.domainNames()].flatMap((host) =>
    definesOf(project, host),
  ),
);

/** The names of the functions that a `define` gives, were it called `name`. The order is always the same. */
export function functionNames(define: Pick<Define, "name" | "option">, name = define.name) {
  // The predicate `late?` is the raising form of `late`.
  const plain = name.replace(/\?$/, "");
  const runners = [plain, plain === name ? `${name}!` : name];
  if (define.option === "calculation") return runners;
  const builders = ["changeset", "query", "input", "form"].map((one) => `${one}_to_${name}`);
  return [...runners, `can_${plain}`, `can_${plain}?`, ...builders];
}
