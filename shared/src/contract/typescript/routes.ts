import { byName, compareText, isPresent } from "../../collections";
import { lastSegment } from "../../elixir/aliases";
import { camelize } from "../../elixir/inflection";
import { stringOf, textOf, type Unknown } from "../../elixir/term";
import { needsValue } from "../../introspection/actions";
import type { Typed } from "../../model/model";
import { optionOf } from "../../model/options";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import { routerOf, type Mount } from "../../model/typescript/router";
import {
  typedControllerOf,
  type Route,
  type TypedController,
} from "../../model/typescript/typed-controller";
import { listedControllers } from "../../model/typescript/typed-modules";
import { clientNames } from "../../naming/client-names";
import type { Keyed } from "../contract";
import { schemaName, validatorsOf, type Validator } from "./validators";

export const PATH_PARAMETER = /:(\w+)/g;

/** A glob ends a path and takes all the remaining segments, as in `/files/*rest`. */
export const PATH_GLOB = /\*(\w+)$/g;

/** A route at one of its mounts in the router. A route that is not mounted has one contract without a `mount`. */
export interface RouteContract {
  route: Route;
  mount: Mount | undefined;
  method: string;
  /** The prefix of the route's client names, if the route is mounted more than once. */
  prefix: string;
  /** A parameter has no declaration if the route lacks that argument. */
  parameters: { name: string; key: string; declared: Typed | undefined }[];
  /** The arguments that are not in the path. They go in the body if `hasBody`, and otherwise in the query. */
  inputs: (Keyed & { optional: boolean; nullable: boolean })[];
  hasBody: boolean;
  /** The glob of the path. ash_typescript ignores globs, so the glob's argument is among `inputs` too. */
  glob: { name: string; key: string; declared: Typed | undefined } | undefined;
}

/** The prefix of each mount: the helpers `admin_session` and `staff_session` give `admin` and `staff`. */
function prefixesOf(mounts: Mount[]): string[] {
  const helpers = mounts.map(({ helper }) => helper);
  const [first = ""] = helpers;
  let shared = first;
  while (!helpers.every((helper) => helper.endsWith(shared))) shared = shared.slice(1);
  return helpers.map((helper) => helper.slice(0, helper.length - shared.length).replace(/_+$/, ""));
}

export function contractsOfRoute(project: Project, route: Route): RouteContract[] {
  const names = clientNames(project, "typescript");
  const plug = typedControllerOf(project, route.owner)?.plug;
  const mounts =
    routerOf(project)?.mounts.filter((one) => one.plug === plug && one.action === route.name) ?? [];
  const prefixes = prefixesOf(mounts);
  return (mounts.length > 0 ? mounts : [undefined]).map((mount, index) => {
    const inPath = [...(mount?.path ?? "").matchAll(PATH_PARAMETER)].map(([, name = ""]) => name);
    const [glob] = [...(mount?.path ?? "").matchAll(PATH_GLOB)].map(([, name = ""]) => name);
    const parameter = (name: string) => ({
      name,
      key: names.format(name),
      declared: byName(route.arguments, name),
    });
    const method = mount?.method ?? route.method;
    return {
      route,
      mount,
      method,
      prefix: prefixes[index] ?? "",
      parameters: inPath.map(parameter),
      glob: glob === undefined ? undefined : parameter(glob),
      inputs: route.arguments
        .filter(({ name }) => !inPath.includes(name))
        .map((declared) => ({
          key: names.format(declared.name),
          declared,
          optional: !needsValue(declared),
          nullable: declared.allowNil && project.supports("nullableArguments"),
        })),
      hasBody: ["post", "patch", "put", "delete"].includes(method),
    };
  });
}

export function routesOf(project: Project, module: string): RouteContract[] {
  return (
    typedControllerOf(project, module)?.routes.flatMap((route) =>
      contractsOfRoute(project, route),
    ) ?? []
  );
}

/** The routes that the client has, in the order in which codegen writes them. */
export function activeRoutes(project: Project): RouteContract[] {
  return listedControllers(project)
    .flatMap((module) => routesOf(project, module))
    .sort((a, b) => compareText(a.prefix, b.prefix) || compareText(a.route.name, b.route.name));
}

/** The unreadable parts of the router that mention a controller, and so may hide its mounts. */
export function mountGaps(project: Project, { plug = "" }: TypedController): Unknown[] {
  const mentionsIt = ({ at }: Unknown) => sourceAt(project, at).includes(lastSegment(plug));
  return routerOf(project)?.gaps.filter(mentionsIt) ?? [];
}

/** The client names of a route's functions and types. A name is `undefined` if the client lacks that part. */
export function routeNames(
  project: Project,
  { route, prefix, hasBody, inputs }: RouteContract,
  name = route.name,
) {
  const names = clientNames(project, "typescript");
  const stem = prefix ? `${prefix}_${name}` : name;
  const hasResult = route.returns !== undefined && project.supports("routeResults");
  const requests =
    (hasBody || hasResult) &&
    textOf(project.setting("ash_typescript", "typed_controller_mode")) !== "paths_only";
  const hasSchema = ({ library }: Validator) =>
    inputs.length > 0 && (library === "zod" || project.supports("storedSchemas"));
  return {
    path: names.format(`${stem}_path`),
    request: requests ? names.format(stem) : undefined,
    input: requests && hasBody && inputs.length > 0 ? camelize(`${stem}_input`) : undefined,
    result: hasResult ? camelize(`${stem}_result`) : undefined,
    schemas: validatorsOf(project)
      .filter(hasSchema)
      .map((validator) => ({
        validator,
        name:
          stringOf(optionOf(route, `${validator.library}_schema_name`)) ??
          schemaName(project, validator, stem),
      })),
  };
}

/** Every top-level name that a route has, or would have if it were called `name`. */
export function routeExports(project: Project, route: Route, name = route.name): string[] {
  return contractsOfRoute(project, route).flatMap((contract) => {
    const { request, path, input, result, schemas } = routeNames(project, contract, name);
    return [request, path, input, result, ...schemas.map((schema) => schema.name)].filter(
      isPresent,
    );
  });
}
