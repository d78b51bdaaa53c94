import {
  atomOf,
  itemsOf,
  showTerm,
  stringOf,
  textOf,
  type Term,
} from "../../../../shared/src/elixir/term";
import { useOption } from "../../../../shared/src/model/dsl-module";
import type { Action, Resource } from "../../../../shared/src/model/model";
import { optionOf, Options, sectionOf } from "../../../../shared/src/model/options";
import type { Project } from "../../../../shared/src/model/project";
import type { ExplainedPublication, Excerpt } from "./explanation";

const PUB_SUB = "Ash.Notifier.PubSub";

/** The notifiers of a create, update or destroy. None are listed for a read or a generic action. */
function notifierTerms(project: Project, resource: Resource, action: Action): Term[] {
  const dsl = project.dsl(resource.name);
  if (!dsl || action.type === "read" || action.type === "action") return [];
  return [
    useOption(dsl, "notifiers"),
    useOption(dsl, "simple_notifiers"),
    sectionOf(resource, "resource")?.term("simple_notifiers"),
    optionOf(action, "notifiers"),
  ].flatMap(itemsOf);
}

/** The notifiers other than PubSub, whose publications are listed one by one. */
export function notifiersOf(project: Project, resource: Resource, action: Action): Excerpt[] {
  return notifierTerms(project, resource, action)
    .map((term) => ({ source: showTerm(term), at: term.at }))
    .filter(({ source }) => source !== PUB_SUB);
}

/** A list inside a topic is a choice: Ash publishes once for each of its items. */
function topicPart(term: Term): string {
  if (term.kind === "list") return `(${term.items.map(topicPart).join(" | ")})`;
  const field = atomOf(term)?.name;
  return field ? `<${field}>` : (stringOf(term) ?? showTerm(term));
}

export function publicationsFor(resource: Resource, action: Action): ExplainedPublication[] {
  const section = sectionOf(resource, "pub_sub");
  if (!section) return [];
  const isForAction = (one: Options) =>
    one.statement.name === "publish"
      ? one.atom("action")?.name === action.name
      : one.statement.name === "publish_all" &&
        one.atom("type")?.name === action.type &&
        !one.names("except").includes(action.name);
  return section.statement.body
    .map((statement) => new Options(statement))
    .filter(isForAction)
    .map((one) => {
      const event = one.term("event");
      return {
        event: event ? (textOf(event) ?? showTerm(event)) : action.name,
        topic: [...itemsOf(section.term("prefix")), ...itemsOf(one.term("topic"))]
          .map(topicPart)
          .filter((part) => part !== "")
          .join(section.string("delimiter") ?? ":"),
        isFiltered: !!(one.term("filter") ?? section.term("filter")),
        at: one.statement.at,
      };
    });
}
