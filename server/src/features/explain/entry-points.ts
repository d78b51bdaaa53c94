import { unique, uniqueBy } from "../../../../shared/src/collections";
import type { Bound } from "../../../../shared/src/dsl/binding";
import { atomSource } from "../../../../shared/src/elixir/quoted-text";
import { encloses, spanKey, type Span } from "../../../../shared/src/elixir/span";
import { itemsOf, showTerm, textOf } from "../../../../shared/src/elixir/term";
import type { Action, DslModule, Resource } from "../../../../shared/src/model/model";
import { Options } from "../../../../shared/src/model/options";
import type { Project } from "../../../../shared/src/model/project";
import { clientNames } from "../../../../shared/src/naming/client-names";
import { rpcAccessOf } from "../../../../shared/src/policies/access";
import { sitesIn } from "../../../../shared/src/references/sites";
import { LIBRARIES, SIDES } from "../../../../shared/src/sides/index";
import { allDomains } from "../modules-at";
import type { EntryPoint } from "./explanation";
import { argumentsSource } from "./source-text";

/** The sections, besides those of the client libraries, whose entities run an action. */
const CALLERS: Partial<Record<string, string>> = {
  code_interface: "Code interface",
  resources: "Code interface",
  graphql: "GraphQL",
  json_api: "JSON:API",
  oban: "Oban",
};

function rpcEntryPoints(project: Project, resource: Resource, action: Action, sentence: string) {
  return SIDES.flatMap((side) =>
    project
      .blocksExposing(side, resource.name)
      .flatMap(({ actions, queries }) => [...actions, ...queries])
      .filter((rpc) => rpc.action.name === action.name)
      .map((rpc): EntryPoint => {
        const isCall = rpc.kind === "rpc_action";
        const access = isCall ? rpcAccessOf(project, { rpc, resource, action }).sentence : sentence;
        const isServed = project.isActiveDomain(rpc.domain);
        return {
          via: LIBRARIES[side].language + (isServed ? "" : " (its domain is not in ash_domains)"),
          source: `${rpc.kind} ${atomSource(rpc.name)}, ${atomSource(action.name)}`,
          calledAs: isCall ? clientNames(project, side).functionName(rpc.name) : undefined,
          access: access === sentence ? undefined : access,
          at: rpc.nameAt,
        };
      }),
  );
}

/** The entities around a place, from the outermost inwards. */
function entitiesAround(statements: readonly Bound[], at: Span): Bound[] {
  for (const statement of statements) {
    if (!statement.block) continue;
    const inner = entitiesAround(statement.body, at);
    const isHere = [statement, ...statement.given.map(({ value }) => value)].some((part) =>
      encloses(part.at, at),
    );
    if (isHere || inner.length > 0) return [statement, ...inner];
  }
  return [];
}

/** The call of a `define`'s function. For an update or destroy it takes the record first, unless it has `get_by`. */
function interfaceCall(module: DslModule, path: Bound[], define: Options, action: Action): string {
  const namespace = path.map((one) => new Options(one).module("namespace")).findLast(Boolean);
  const host = namespace ? `${module.name}.${namespace}` : module.name;
  const identity = define.atom("get_by_identity")?.name;
  const keys = [...define.names("get_by"), ...(identity ? [`…keys of ${identity}`] : [])];
  const takesRecord =
    (action.type === "update" || action.type === "destroy") &&
    keys.length === 0 &&
    define.flag("require_reference?", true);
  const args = itemsOf(define.term("args")).map((arg) =>
    arg.kind === "tuple" ? `[${textOf(arg.items[1]) ?? "…"}]` : (textOf(arg) ?? "…"),
  );
  const all = [...(takesRecord ? ["record"] : keys), ...args];
  return `${host}.${define.atom("name")?.name ?? "…"}(${all.join(", ")})`;
}

function declaredEntryPoints(
  project: Project,
  module: DslModule,
  resource: Resource,
  action: Action,
): EntryPoint[] {
  const sections = module.sections.filter(({ name }) => CALLERS[name]);
  if (sections.length === 0) return [];
  return sitesIn(project, module.name).flatMap(({ meant, at }) => {
    const symbol = meant?.symbol;
    if (symbol?.kind !== "action" || symbol.resource.name !== resource.name) return [];
    if (symbol.declared.name !== action.name) return [];
    const path = entitiesAround(sections, at);
    const [section, entity] = [path[0], path.at(-1)];
    if (!section || !entity || entity === section) return [];
    // A line such as `on_error :fail` says in which role the entity runs the action.
    const role = entity.given.find(({ form, value }) => form === "line" && encloses(value.at, at));
    const args = entity.args.length > 0 ? [argumentsSource(entity.args)] : [];
    if (role) args.push(`${role.name}: ${showTerm(role.value)}`);
    return {
      via: CALLERS[section.name] ?? section.name,
      source: `${entity.name} ${args.join(", ")}`.trim(),
      calledAs:
        entity.name === "define"
          ? interfaceCall(module, path, new Options(entity), action)
          : undefined,
      access: undefined,
      at: entity.at,
    };
  });
}

/** Where the DSL exposes or calls an action. `sentence` says who may run the action itself. */
export function entryPointsOf(
  project: Project,
  resource: Resource,
  action: Action,
  sentence: string,
): EntryPoint[] {
  const domains = allDomains(project).filter(
    ({ name, resources }) => name === resource.domain || resources.includes(resource.name),
  );
  const declared = unique([resource, ...domains]).flatMap((module) =>
    declaredEntryPoints(project, module, resource, action),
  );
  return [
    ...rpcEntryPoints(project, resource, action, sentence),
    ...uniqueBy(declared, ({ at, source }) => spanKey(at) + source),
  ];
}
