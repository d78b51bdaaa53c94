import { byName } from "../../collections";
import { lastSegment } from "../../elixir/aliases";
import { camelize } from "../../elixir/inflection";
import type { Project } from "../../model/project";
import { publicationsOf, type Publication } from "../../model/publications";
import {
  typedChannelOf,
  type Subscription,
  type TypedChannel,
} from "../../model/typescript/typed-channel";
import { listedChannels } from "../../model/typescript/typed-modules";

export interface ChannelEvent {
  subscription: Subscription;
  /** Absent when the resource publishes nothing of that name. */
  publication: Publication | undefined;
  payloadName: string;
}

/** The events of a typed channel, with the names of their types in the client. */
export interface ChannelContract {
  channel: TypedChannel;
  typeName: string;
  events: ChannelEvent[];
}

export function payloadName(event: string): string {
  return `${camelize(event)}Payload`;
}

export function channelContract(project: Project, module: string): ChannelContract | undefined {
  const channel = typedChannelOf(project, module);
  if (!channel) return undefined;
  const events = channel.subscriptions.map((subscription) => ({
    subscription,
    publication: byName(publicationsOf(project, subscription.resource).all, subscription.name),
    payloadName: payloadName(subscription.name),
  }));
  return { channel, typeName: lastSegment(module), events };
}

/** The channels that the client has. A channel without events is left out. */
export function activeChannels(project: Project): ChannelContract[] {
  return listedChannels(project)
    .flatMap((module) => channelContract(project, module) ?? [])
    .filter(({ events }) => events.length > 0);
}
