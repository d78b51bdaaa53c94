import { byName, compareText, isPresent } from "../../collections";
import { lastSegment } from "../../elixir/aliases";
import { camelize } from "../../elixir/inflection";
import { stringOf, textOf, type Unknown } from "../../elixir/term";
import { needsValue } from "../../introspection/actions";
import type { Typed } from "../../model/model";
import { optionOf } from "../../model/options";
import type { Project } from "../../model/project";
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

/** Ends a path, and takes all the remaining segments: `/files/*rest`. */
export const PATH_GLOB = /\*(\w+)$/g;

/** A route at one of the places where the router mounts it, or at none. */
export interface RouteContract {
  route: Route;
  mount: Mount | undefined;
  method: string;
  /** What its names start with, where the route is mounted more than once. */
  prefix: string;
  /** A parameter has no declaration if the route lacks that argument. */
  parameters: { name: string; key: string; declared: Typed | undefined }[];
  /** The other arguments. They go in the body of a request that has one, and otherwise in the query. */
  inputs: (Keyed & { optional: boolean; nullable: boolean })[];
  hasBody: boolean;
  /** The glob of its path. ash_typescript does not see one, so the glob's argument is among `inputs`. */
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

/** The routes that the client has, in its order. */
export function activeRoutes(project: Project): RouteContract[] {
  return listedControllers(project)
    .flatMap((module) => routesOf(project, module))
    .sort((a, b) => compareText(a.prefix, b.prefix) || compareText(a.route.name, b.route.name));
}

/** The parts of the router that cannot be read and name a controller, so that its mounts are in doubt. */
export function mountGaps(project: Project, { plug = "" }: TypedController): Unknown[] {
  const mentionsIt = ({ at }: Unknown) =>
    project.sources.summary(at.file)?.text.slice(at.start, at.end).includes(lastSegment(plug));
  return routerOf(project)?.gaps.filter(mentionsIt) ?? [];
}

/** What the client calls the parts of a route. Those that it does not have are absent. */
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

/** Every top-level name that a route has, or would have under another name of its own. */
export function routeExports(project: Project, route: Route, name = route.name): string[] {
  return contractsOfRoute(project, route).flatMap((contract) => {
    const { request, path, input, result, schemas } = routeNames(project, contract, name);
    return [request, path, input, result, ...schemas.map((schema) => schema.name)].filter(
      isPresent,
    );
  });
}
