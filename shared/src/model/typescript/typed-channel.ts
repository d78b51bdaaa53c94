import { asUnknown, stringOf, textOf, unknown, type Unknown } from "../../elixir/term";
import { queryForBy } from "../../memo";
import { findUse, standaloneSection } from "../expanded-module";
import type { Declared } from "../model";
import type { Options } from "../options";
import type { Project } from "../project";
import { textSpan } from "../publications";

/** A `publish` of a typed channel. Its name is that of the event. */
export interface Subscription extends Declared {
  resource: string;
}

export interface TypedChannel extends Declared {
  topic: string | undefined;
  subscriptions: Subscription[];
  gaps: Unknown[];
}

function subscriptionsIn(block: Options, gaps: Unknown[]): Subscription[] {
  const resource = block.module("module");
  return block.nested("publish").flatMap((options) => {
    const event = options.term("event");
    const name = textOf(event);
    if (event && name === undefined) gaps.push(asUnknown(event));
    return resource && event && name
      ? { name, nameAt: textSpan(event), at: options.statement.at, resource }
      : [];
  });
}

export const typedChannelOf = queryForBy((project: Project, name): TypedChannel | undefined => {
  const module = project.module(name);
  if (!module || !findUse(module, "AshTypescript.TypedChannel")) return undefined;
  const { nameAt, at, damaged } = module.syntax;
  const gaps = damaged ? [unknown("the file has a syntax error", nameAt)] : [];
  const section = standaloneSection(module, "typed_channel", gaps);
  const subscriptions = section
    ?.nested("resource")
    .flatMap((block) => subscriptionsIn(block, gaps));
  return {
    name,
    nameAt,
    at,
    topic: stringOf(section?.known("topic")),
    subscriptions: subscriptions ?? [],
    gaps,
  };
});
