import { byName } from "../../collections";
import { entryOf, gapIn, itemsOf, keyword, moduleOf, type Term } from "../../elixir/term";
import type { Action, ActionType, Resource } from "../../model/model";
import { sectionOf, type Options } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import { builtInName } from "../../model/type-ref";
import { code, listOf, withArticle } from "../../prose";
import {
  entitiesIn,
  entitiesOf,
  keysIn,
  mustBePublic,
  repeated,
  type Breach,
  type CheckContext,
  type Checks,
} from "../checks";

const API = "JSON:API";

/** Each kind of route: the actions that it takes, and its method and default path where those are fixed. */
const ROUTES: Partial<Record<string, { takes: ActionType[]; method?: string; path?: string }>> = {
  get: { takes: ["read", "action"], method: "get", path: "/:id" },
  index: { takes: ["read", "action"], method: "get", path: "/" },
  post: { takes: ["create", "read", "action"], method: "post", path: "/" },
  patch: { takes: ["update", "action"], method: "patch", path: "/:id" },
  delete: { takes: ["destroy", "action"], method: "delete", path: "/:id" },
  related: { takes: ["read"] },
  relationship: { takes: ["read"] },
  route: { takes: ["action"] },
};

const RESERVED_PARAMETERS = /^(fields|field_inputs|filter_included|sort_included|include|page)$/;

const nounOf = (type: ActionType) => (type === "action" ? "generic" : type);

const pathOf = (route: Options) =>
  route.term("route") ? route.string("route") : ROUTES[route.statement.name]?.path;

const parametersOf = (route: Options) =>
  Array.from(pathOf(route)?.matchAll(/(?:^|\/):([^/]+)/g) ?? [], ([, name = ""]) => name);

/** Whether a generic action surely returns something other than the record, or list of records, that a route sends. */
function returnsOthers({ returns }: Action, resource: Resource, isList: boolean): boolean {
  if (!returns) return true;
  if (returns.kind === "unknown") return false;
  if (returns.kind === "array" && !isList) return true;
  const item = returns.kind === "array" ? returns.item : returns;
  if (item.kind !== "named") return item.kind === "array";
  const type = builtInName(item.module);
  if (!type) return false;
  const instance = keyword(item.constraints, "instance_of");
  const isOwn = !!instance && (moduleOf(instance) ?? resource.name) === resource.name;
  return type !== "struct" || !isOwn || isList !== (returns.kind === "array");
}

function ofAction(resource: Resource, route: Options): Breach[] {
  const word = route.statement.name;
  const [named, takes] = [route.atom("action"), ROUTES[word]?.takes];
  const action = byName(resource.actions, named?.name);
  if (!named || !action || !takes) return [];
  const { at } = named;
  if (!takes.includes(action.type)) {
    const wanted = listOf(takes.map(nounOf), "or");
    const message = `${code(word)} routes to ${withArticle(wanted)} action, and ${code(action.name)} is ${withArticle(nounOf(action.type))} action.`;
    return [{ at, message }];
  }
  if (action.type !== "action" || word === "route") return [];
  if (returnsOthers(action, resource, word === "index")) {
    const type = word === "index" ? "{:array, :struct}" : ":struct";
    const message = `For ${code(word)}, ${code(action.name)} has to return ${code(type)} with ${code(`instance_of: ${resource.name}`)}.`;
    return [{ at, message }];
  }
  const missing = /^(patch|delete)$/.test(word)
    ? parametersOf(route).filter((name) => !byName(action.arguments, name))
    : [];
  const message = `${code(action.name)} needs an argument for each parameter of the path, and lacks ${listOf(missing.map(code))}.`;
  return missing.length > 0 ? [{ at, message }] : [];
}

function ofRoute(resource: Resource, route: Options): Breach[] {
  const { name: word, nameAt } = route.statement;
  const needsUpdate = word.endsWith("_relationship") && !primaryAction(resource, "update");
  const taken = route
    .atoms("query_params")
    .filter(({ name }) => RESERVED_PARAMETERS.test(name) || parametersOf(route).includes(name));
  return [
    ...ofAction(resource, route),
    ...mustBePublic(resource, "actions", route.atom("action"), API),
    ...mustBePublic(resource, "actions", route.atom("read_action"), API),
    ...mustBePublic(resource, "fields", route.atom("relationship"), API),
    ...(needsUpdate
      ? [{ at: nameAt, message: `${code(word)} needs a primary update action.` }]
      : []),
    ...taken.map(({ name, at }) => ({
      at,
      message: `${code(name)} cannot be a query parameter, since JSON:API or the path has that name.`,
    })),
  ];
}

function missingType(resource: Resource, routes: Options[]): Breach[] {
  const route = routes.find(({ statement }) => statement.name !== "route");
  if (!route || sectionOf(resource, "json_api")?.term("type")) return [];
  const message = `This route needs a ${code("type")} in the ${code("json_api")} section of ${resource.name}.`;
  return [{ at: route.statement.nameAt, message }];
}

function ofIncludes(
  resource: Resource | undefined,
  includes: Term | undefined,
  context: CheckContext,
): Breach[] {
  if (!resource) return [];
  return itemsOf(includes).flatMap((item) => {
    if (item.kind === "list") return ofIncludes(resource, item, context);
    const [named] = keysIn(item);
    const link = byName(resource.fields, named?.name);
    if (!named || !link) return [];
    if (link.kind !== "relationship")
      return {
        at: named.at,
        message: `${code(named.name)} is not a relationship, so it cannot be included.`,
      };
    const further = entryOf(item)?.value;
    return [
      ...mustBePublic(resource, "fields", named, API),
      ...(further ? ofIncludes(context.known(link.destination), further, context) : []),
    ];
  });
}

function ofFields(resource: Resource, section: Options | undefined): Breach[] {
  const [shown = [], hidden = []] = ["show_fields", "hide_fields"].map(
    (one) => section?.atoms(one) ?? [],
  );
  const keys = resource.fields.filter((field) => field.kind === "attribute" && field.primaryKey);
  const isJoined = section?.nested("primary_key").some((one) => one.term("keys"));
  const unjoined = `A composite primary key needs ${code("primary_key do keys [...] end")} in the ${code("json_api")} section.`;
  return [
    ...[...shown, ...hidden].flatMap((field) => mustBePublic(resource, "fields", field, API)),
    ...hidden
      .filter(({ name }) => byName(shown, name))
      .map(({ name, at }) => ({ at, message: `${code(name)} cannot be both shown and hidden.` })),
    ...(keys.length > 1 && !isJoined
      ? [{ at: section?.statement.nameAt ?? resource.nameAt, fails: true, message: unjoined }]
      : []),
  ];
}

function addressOf(route: Options): string | undefined {
  const method = ROUTES[route.statement.name]?.method ?? route.atom("method")?.name;
  const path = gapIn(route.statement.inline) ? undefined : pathOf(route);
  return method && path !== undefined ? `${method.toUpperCase()} ${path}` : undefined;
}

export const jsonApiChecks: Checks = {
  resource: {
    extension: "AshJsonApi.Resource",
    check(resource, context) {
      const section = sectionOf(resource, "json_api");
      const routes = entitiesOf(section, "routes");
      return [
        ...routes.flatMap((route) => ofRoute(resource, route)),
        ...missingType(resource, routes),
        ...repeated(routes, addressOf).map((route) => ({
          at: route.statement.nameAt,
          fails: true,
          message: `Another route is already ${code(addressOf(route) ?? "")}. Give one of them its own ${code("route")}.`,
        })),
        ...ofIncludes(resource, section?.term("includes"), context),
        ...ofFields(resource, section),
      ];
    },
  },
  domain: {
    extension: "AshJsonApi.Domain",
    check(domain, context) {
      const within = (entities: Options[], outer: string | undefined): Breach[] =>
        entities.flatMap((entity) => {
          const name = entity.term("resource") ? entity.module("resource") : outer;
          if (entity.statement.name === "base_route") return within(entitiesIn(entity), name);
          const resource = context.known(name);
          return resource ? [...ofRoute(resource, entity), ...missingType(resource, [entity])] : [];
        });
      return within(entitiesOf(sectionOf(domain, "json_api"), "routes"), undefined);
    },
  },
};
