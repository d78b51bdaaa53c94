import { byName } from "../collections";
import { keywords, type Change, type Written } from "../editing/change";
import { atomSource, stringSource } from "../elixir/quoted-text";
import { encloses, type Span } from "../elixir/span";
import { extentOf } from "../elixir/syntax";
import { atomOf, atomsOf, entriesOf, type Term } from "../elixir/term";
import type { Action, Resource } from "../model/model";
import type { Project } from "../model/project";
import { code } from "../prose";
import type { Consequence } from "./consequence";

function sourceOf(project: Project, term: Term, statement: Span): string | undefined {
  const at = term.kind === "atom" ? extentOf(term) : term.at;
  return encloses(statement, at)
    ? project.sources.summary(at.file)?.text.slice(at.start, at.end)
    : undefined;
}

/** A publication is named after its action, unless it has an `event`. */
export function publishedEvents(
  project: Project,
  resource: Resource,
  action: Action,
  to: string,
): Consequence[] {
  const event = stringSource(action.name);
  const what = `the published event ${code(event)}`;
  const sections = resource.sections.filter(({ name }) => name === "pub_sub");
  return sections.flatMap((section) =>
    section.body.flatMap((statement): Consequence[] => {
      const valueOf = (name: string) => byName(statement.given, name)?.value;
      const { at, block, inline } = statement;
      if (!block || valueOf("event")) return [];
      if (statement.name === "publish") {
        const pin: Change = { kind: "add-option", at, name: "event", value: event };
        return atomOf(valueOf("action"))?.name === action.name ? [{ what, pins: [pin] }] : [];
      }
      const except = valueOf("except");
      if (atomOf(valueOf("type"))?.name !== action.type || byName(atomsOf(except), action.name))
        return [];

      // `publish_all` cannot set an `event` for one action, so the action gets its own `publish`.
      const topic = valueOf("topic");
      const options = entriesOf(inline).filter(({ key }) => key.name !== "except");
      const [topicSource, ...values] = [topic, ...options.map(({ value }) => value)].map(
        (term) => term && sourceOf(project, term, at),
      );
      const canCopy =
        statement.body.length === 0 && encloses(resource.at, at) && !values.includes(undefined);
      if (!topicSource || !canCopy || (except && !encloses(at, except.at))) return [{ what }];
      const copied = options.map(({ key }, index): [string, Written] => [
        key.name,
        values[index] ?? "",
      ]);
      const args = [atomSource(to), topicSource, keywords(...copied, ["event", event])];
      const own = { name: "publish", args };
      const leaveOut: Change = except
        ? { kind: "add-item", at: except.at, item: atomSource(to) }
        : { kind: "add-option", at, name: "except", value: `[${atomSource(to)}]` };
      return [
        { what, pins: [leaveOut, { kind: "add-statement", at: section.at, statement: own }] },
      ];
    }),
  );
}
