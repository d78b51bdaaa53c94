import { contractsByName } from "../../contract/contract";
import {
  activeRoutes,
  contractsOfRoute,
  mountGaps,
  routeNames,
  type RouteContract,
} from "../../contract/typescript/routes";
import { schemaName } from "../../contract/typescript/validators";
import type { Project } from "../../model/project";
import { routerName, routerOf } from "../../model/typescript/router";
import { typedControllerOf, type Route } from "../../model/typescript/typed-controller";
import { listedControllers } from "../../model/typescript/typed-modules";
import { repeatsAmong } from "../declarations/clashes";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { routeExample } from "./examples";
import { setFlag } from "./fixes/set-flag";

export const routeMount: Rule = {
  code: "route-mount",
  severity: "error",
  documentation: `A route of a listed typed controller does not fit the router. Each parameter of its path needs an argument. That
argument must not allow nil, unless some mount of the route lacks the parameter, and then it must. Several mounts need
different \`as:\` options, and the name of its schema must be free. A route that is not mounted is a warning, since its
URL comes out empty. A glob such as \`*rest\` is information: ash_typescript leaves it in the URL, and Ash Lens fills it in.`,
  example: routeExample(":slug, :string", "/pages/:slug"),

  module(name, project) {
    const controller = typedControllerOf(project, name);
    if (!controller?.plug || !listedControllers(project).includes(name)) return [];
    const isRouterKnown =
      routerOf(project) ??
      (project.hasWholeConfig() && !project.setting("ash_typescript", "router"));
    if (!isRouterKnown || controller.gaps.length + mountGaps(project, controller).length > 0)
      return [];
    return controller.routes.flatMap((route) =>
      problemsOf(project, route, contractsOfRoute(project, route)),
    );
  },

  project(project) {
    const schemas = activeRoutes(project).flatMap((contract) =>
      routeNames(project, contract).schemas.map((schema) => ({ ...schema, route: contract.route })),
    );
    if (schemas.length === 0) return [];
    const actions = [...contractsByName(project, "typescript").values()].filter(
      ({ inputs }) => inputs.length > 0,
    );
    const again = repeatsAmong(schemas, ({ name, validator }) => `${validator.library} ${name}`)
      .filter(({ first, later }) => later.route !== first.route)
      .map(({ later }) => later);
    return schemas
      .filter(
        (one) =>
          again.includes(one) ||
          actions.some(({ rpc }) => schemaName(project, one.validator, rpc.name) === one.name),
      )
      .map(({ name, validator, route }) => ({
        at: route.nameAt,
        message: `An RPC action or another route has the schema ${code(name)} too. Give this route a ${code(`${validator.library}_schema_name`)}.`,
      }));
  },
};

function problemsOf(project: Project, route: Route, contracts: RouteContract[]): Problem[] {
  const mounts = contracts.flatMap(({ mount }) => mount ?? []);
  if (mounts.length === 0) {
    const router = routerName(project);
    const why = router
      ? `${router} does not mount ${code(route.name)}`
      : `Config names no ${code("router")}`;
    const message = `${why}, so the client's URL for it is empty.`;
    return [{ at: route.nameAt, severity: "warning", message }];
  }
  const related = mounts.map(({ at }) => ({ at, message: "It is mounted here." }));
  const ambiguous = repeatsAmong(mounts, ({ helper }) => helper)
    .slice(0, 1)
    .map(() => ({
      at: route.nameAt,
      related,
      message: `${code(route.name)} is mounted more than once. Give each of its scopes an ${code("as:")} of its own.`,
    }));
  const undeclared = contracts.flatMap(({ parameters, mount }) =>
    parameters
      .filter(({ declared }) => !declared)
      .map(({ name }) => ({
        at: route.nameAt,
        related,
        message: `The path ${code(mount?.path ?? "")} has the parameter ${code(name)}, which is no argument of ${code(route.name)}.`,
      })),
  );
  const nullable = route.arguments.flatMap((argument) => {
    const count = contracts.filter(({ parameters }) =>
      parameters.some(({ declared }) => declared === argument),
    ).length;
    const isAlways = count === contracts.length;
    if (count === 0 || isAlways !== argument.allowNil) return [];
    const why = isAlways
      ? "always in the path, so it must not allow nil"
      : "in the path of only some mounts, so it must allow nil";
    return {
      at: argument.nameAt,
      related,
      message: `${code(argument.name)} is ${why}.`,
      fixes: () => [setFlag(argument, "allow_nil?", !isAlways)],
    };
  });
  const globs = contracts.flatMap(({ glob, mount }): Problem[] => {
    if (!glob?.declared || !mount) return [];
    const message = `The client of ash_typescript leaves ${code(`*${glob.name}`)} in the URL ${code(mount.path)}, so the handler never gets this argument's value. The client of Ash Lens fills it in.`;
    return [{ at: glob.declared.nameAt, severity: "information", related, message }];
  });
  return [...ambiguous, ...undeclared, ...nullable, ...globs];
}
