import { isPresent } from "../../collections";
import { activeChannels, type ChannelContract } from "../../contract/typescript/channels";
import {
  activeRoutes,
  mountGaps,
  routeNames,
  type RouteContract,
} from "../../contract/typescript/routes";
import { typeTree } from "../../introspection/traversal";
import type { Project } from "../../model/project";
import { typedControllerOf } from "../../model/typescript/typed-controller";
import { ApiReader } from "../api";
import { fixedPart, type ApiPart } from "../parts";

function channelPart(
  project: Project,
  reader: ApiReader,
  { channel, typeName, events }: ChannelContract,
): ApiPart {
  const parts = events.map(({ subscription, publication }): ApiPart => ({
    ...(publication?.payload
      ? reader.type(typeTree(project, publication.payload), "output")
      : { form: undefined, parts: [] }),
    key: subscription.name,
    noun: "event",
    direction: "output",
    origin: publication ?? subscription,
  }));
  return {
    ...fixedPart(channel, "channel", "channel"),
    key: typeName,
    parts: [fixedPart(channel, "topic", channel.topic), ...parts],
    incomplete: channel.gaps.length > 0,
  };
}

function routePart(project: Project, reader: ApiReader, contract: RouteContract): ApiPart {
  const { route, mount, method, parameters, inputs } = contract;
  const controller = typedControllerOf(project, route.owner);
  const isKnown =
    !!controller && controller.gaps.length + mountGaps(project, controller).length === 0;
  const { path, result } = routeNames(project, contract);
  const parts = [
    fixedPart(
      route,
      "address",
      isKnown ? `${method.toUpperCase()} ${mount?.path ?? "nowhere"}` : undefined,
    ),
    ...parameters.map(
      ({ key, declared }) =>
        declared && { ...reader.typed(declared, key, "parameter", "input"), optional: false },
    ),
    ...inputs.map(({ key, declared }) => reader.typed(declared, key, "input", "input")),
    result !== undefined &&
      route.returns && {
        ...fixedPart(route, "result", undefined),
        ...reader.type(typeTree(project, route.returns), "output"),
      },
  ];
  return {
    ...fixedPart(route, "route", "route"),
    key: path,
    parts: parts.filter(isPresent),
    incomplete: !isKnown,
  };
}

export function channelsAndRoutes(project: Project): ApiPart[] {
  const reader = new ApiReader(project, "typescript");
  return [
    ...activeChannels(project).map((channel) => channelPart(project, reader, channel)),
    ...activeRoutes(project).map((route) => routePart(project, reader, route)),
  ];
}
