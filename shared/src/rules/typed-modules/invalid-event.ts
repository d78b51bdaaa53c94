import { channelContract } from "../../contract/typescript/channels";
import { publicationsOf } from "../../model/publications";
import { repeatsAmong } from "../declarations/clashes";
import type { Problem, Rule } from "../rule";
import { unknownNameProblem } from "../support/did-you-mean";
import { code } from "../support/wording";
import { channelExample } from "./examples";
import { verifierSeverity } from "./verifiers";

export const invalidEvent: Rule = {
  code: "invalid-event",
  severity: "warning",
  documentation: `A typed channel has an event that its resource does not publish, or has one event twice. An event's name is
the \`event\` of a publication, or else the action of a \`publish\`. From ash_typescript 0.19 this is an error.`,
  example: channelExample(
    "item_gon",
    `publish :destroy, "all", event: "item_gone", public?: true, returns: :uuid, transform: & &1.data.id`,
  ),

  module(name, project) {
    const events = channelContract(project, name)?.events ?? [];
    const unpublished = events.flatMap(({ subscription, publication }): Problem[] => {
      const { all, isWhole } = publicationsOf(project, subscription.resource);
      if (publication || !isWhole) return [];
      const message = `${subscription.resource} publishes no event ${code(subscription.name)}.`;
      return [
        unknownNameProblem({ name: subscription.name, at: subscription.nameAt }, all, message),
      ];
    });
    const subscriptions = events.map(({ subscription }) => subscription);
    const twice = repeatsAmong(subscriptions, (one) => one.name).map(({ first, later }) => ({
      at: later.nameAt,
      message: `This channel has the event ${code(later.name)} already.`,
      related: [{ at: first.nameAt, message: "It is here too." }],
    }));
    return [...unpublished, ...twice].map((problem) => ({
      ...problem,
      severity: verifierSeverity(project, name),
    }));
  },
};
