import { byName } from "../../collections";
import { channelContract } from "../../contract/typescript/channels";
import {
  PATH_GLOB,
  PATH_PARAMETER,
  routesOf,
  type RouteContract,
} from "../../contract/typescript/routes";
import { stringOf } from "../../elixir/term";
import type { Project } from "../../model/project";
import { textSpan } from "../../model/publications";
import { routerName } from "../../model/typescript/router";
import { typedControllerOf } from "../../model/typescript/typed-controller";
import { typedModuleNames } from "../../model/typescript/typed-modules";
import type { Reference } from "../symbols";
import { paramsUses } from "./handler-params";

function inRouter({ route, mount }: RouteContract): Reference[] {
  const parameters = (mount?.pieces ?? []).flatMap((piece) => {
    const [text = "", span] = [stringOf(piece), textSpan(piece)];
    const matches = [...text.matchAll(PATH_PARAMETER), ...text.matchAll(PATH_GLOB)];
    return matches.flatMap(({ 1: name = "", index }): Reference[] => {
      const declared = byName(route.arguments, name);
      const start = span.start + index + 1;
      // A path that is computed has no place for each parameter.
      const at = span === piece.at ? span : { ...span, start, end: start + name.length };
      return declared ? [{ at, to: { kind: "route argument", declared, route } }] : [];
    });
  });
  return [
    ...(mount?.actionAt
      ? [{ at: mount.actionAt, to: { kind: "route", declared: route } } as const]
      : []),
    ...parameters,
  ];
}

/** The names that a typed channel, a typed controller or the router mentions. */
export function referencesInTypedModule(project: Project, module: string): Reference[] {
  if (module === routerName(project))
    return typedModuleNames(project)
      .flatMap((name) => routesOf(project, name))
      .flatMap(inRouter);
  const routes = typedControllerOf(project, module)?.routes ?? [];
  const inRoutes = routes.flatMap((route) => [
    ...route.see.flatMap(({ name, at }): Reference[] => {
      const declared = byName(routes, name);
      return declared ? [{ at, to: { kind: "route", declared } }] : [];
    }),
    ...paramsUses(project, route).keys.flatMap(({ name, at }): Reference[] => {
      const declared = byName(route.arguments, name);
      return declared ? [{ at, to: { kind: "route argument", declared, route } }] : [];
    }),
  ]);
  const inChannel = (channelContract(project, module)?.events ?? []).flatMap(
    ({ subscription, publication }): Reference[] =>
      publication
        ? [{ at: subscription.nameAt, to: { kind: "event", declared: publication } }]
        : [],
  );
  return [...inRoutes, ...inChannel];
}
