import { isPresent } from "../../collections";
import { activeChannels, type ChannelContract } from "../../contract/typescript/channels";
import {
  activeRoutes,
  mountGaps,
  routeNames,
  type RouteContract,
} from "../../contract/typescript/routes";
import type { Project } from "../../model/project";
import { typedControllerOf } from "../../model/typescript/typed-controller";
import { ApiReader } from "../api";
import { outputPart, type ApiPart } from "../parts";

function channelPart(reader: ApiReader, { channel, typeName, events }: ChannelContract): ApiPart {
  const parts = events.map(({ subscription, publication }): ApiPart => ({
    ...outputPart(publication ?? subscription, "event", undefined, subscription.name),
    ...(publication?.payload && reader.output(publication.payload)),
  }));
  return {
    ...outputPart(channel, "channel", "channel", typeName),
    parts: [outputPart(channel, "topic", channel.topic), ...parts],
    incomplete: channel.gaps.length > 0,
  };
}

function routePart(project: Project, reader: ApiReader, contract: RouteContract): ApiPart {
  const { route, mount, method, parameters, inputs } = contract;
  const controller = typedControllerOf(project, route.owner);
  const isKnown =
    !!controller && controller.gaps.length + mountGaps(project, controller).length === 0;
  const { path, result } = routeNames(project, contract);
  const address = `${method.toUpperCase()} ${mount?.path ?? "nowhere"}`;
  const parts = [
    outputPart(route, "address", isKnown ? address : undefined),
    ...parameters.map(
      ({ key, declared }) =>
        declared && { ...reader.typed(declared, key, "parameter", "input"), optional: false },
    ),
    ...inputs.map(({ key, declared }) => reader.typed(declared, key, "input", "input")),
    result !== undefined &&
      route.returns && {
        ...outputPart(route, "result", undefined),
        ...reader.output(route.returns),
      },
  ];
  return {
    ...outputPart(route, "route", "route", path),
    parts: parts.filter(isPresent),
    incomplete: !isKnown,
  };
}

export function channelsAndRoutes(project: Project): ApiPart[] {
  const reader = new ApiReader(project, "typescript");
  return [
    ...activeChannels(project).map((channel) => channelPart(reader, channel)),
    ...activeRoutes(project).map((route) => routePart(project, reader, route)),
  ];
}
