import {
  activeChannels,
  channelContract,
  type ChannelEvent,
} from "../../contract/typescript/channels";
import { membersIn } from "../../introspection/shape";
import { itemShape } from "../../introspection/traversal";
import type { TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import { chosenType } from "../../naming/type-overrides";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import { channelExample } from "./examples";
import { setFlag } from "./fixes/set-flag";

export const untypedEvent: Rule = {
  code: "untyped-event",
  severity: "warning",
  documentation: `The publication behind an event of a typed channel has no type, from \`returns\` or from a calculation as its
\`transform\`, or is not \`public?\`. From ash_typescript 0.20, a missing type is an error. It is one in any version when two
channels have events of one name whose payloads differ, since the client has a single type for both.`,
  example: channelExample(
    "item_gone",
    `publish :destroy, "all", event: "item_gone", returns: :uuid, transform: & &1.data.id`,
  ),

  module: (name, project) =>
    (channelContract(project, name)?.events ?? []).flatMap((event) => problemsOf(project, event)),

  project(project) {
    const events = activeChannels(project).flatMap((channel) => channel.events);
    return events.flatMap((event): Problem[] => {
      const first = events.find(({ payloadName }) => payloadName === event.payloadName);
      const [own, other] = [event, first].map((one) =>
        outlineOf(project, one?.publication?.payload),
      );
      if (!first || !own || !other || own === other) return [];
      return [
        {
          at: event.subscription.nameAt,
          severity: "error",
          message: `Another event has the type ${code(event.payloadName)} too, with a different payload. Rename one of them.`,
          related: [{ at: first.subscription.nameAt, message: "This is the other." }],
        },
      ];
    });
  },
};

/** A rough outline of a type. Two types with different outlines surely differ in TypeScript. */
function outlineOf(project: Project, type: TypeRef | undefined): string | undefined {
  const { shape, many } = type ? itemShape(project, type) : {};
  if (!shape || shape.kind === "unknown" || shape.kind === "custom") return undefined;
  if (chosenType(project, "typescript", shape)) return undefined;
  return [many, shape.kind, ...membersIn(shape).map(({ name }) => name)].join();
}

function problemsOf(project: Project, { subscription, publication }: ChannelEvent): Problem[] {
  if (!publication) return [];
  const common = {
    at: subscription.nameAt,
    related: [{ at: publication.nameAt, message: "It is published here." }],
  };
  const isRequired = project.supports("manifestSettings");
  const hasToggles = project.supports("manifestTypes");
  const wantsType =
    isRequired ||
    !hasToggles ||
    project.flag("ash_typescript", "warn_on_missing_channel_returns", true);
  const problems: Problem[] = [];
  if (!publication.payload && wantsType)
    problems.push({
      ...common,
      severity: isRequired ? "error" : "warning",
      message: `The payload of ${code(publication.name)} has no type. Give its publication ${code("returns")}, or a calculation as its ${code("transform")}.`,
    });
  if (!publication.public)
    problems.push({
      ...common,
      // Newer versions let config turn their warning off.
      severity: hasToggles ? "information" : "warning",
      message: `The publication of ${code(publication.name)} is not ${code("public?")}, though a client hears it.`,
      fixes: () => [setFlag(publication, "public?", true)],
    });
  return problems;
}
