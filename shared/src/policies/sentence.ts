import type { Span } from "../elixir/span";
import { showTerm, type Term } from "../elixir/term";
import { actorComparison, showExpression } from "./expression";
import type { AttributeChange, Check } from "./policy";
import type { Requirement } from "./requirement";

/** A piece of a sentence. The piece that describes a check has the span of that check. */
export interface Phrase {
  text: string;
  at?: Span;
}

/** A Markdown code span that a backtick in the user's text cannot end. */
export function codeSpan(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const [fence, gap] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return fence + gap + text + gap + fence;
}

const value = (term: Term) => codeSpan(showExpression(term));
const names = (list: string[]) => list.map(codeSpan).join(", ");

function changeText({ name, from, to }: AttributeChange): string {
  return `${codeSpan(name)}${from ? ` from ${value(from)}` : ""}${to ? ` to ${value(to)}` : ""}`;
}

function checkText(check: Check, holds: boolean): string {
  const is = holds ? "is" : "is not";
  const does = (verb: string) => (holds ? `${verb}s` : `does not ${verb}`);
  const actorIs = (attribute: string, values: Term[]) =>
    `the actor's ${codeSpan(attribute)} ${is} ${values.length > 1 ? "one of " : ""}${values.map(value).join(", ")}`;
  switch (check.kind) {
    case "actor_present":
    case "actor_absent":
      return holds === (check.kind === "actor_present") ? "there is an actor" : "there is no actor";
    case "actor_attribute":
      return actorIs(check.attribute.name, [check.value]);
    case "context":
      return check.library
        ? `${check.library} ${does("make")} the call`
        : `the context's ${codeSpan(check.path.join("."))} ${is} ${codeSpan(showTerm(check.value))}`;
    case "just_created":
      return `the record ${is} fresh from ${codeSpan(check.action)}`;
    case "accessing_from":
      return `the record ${is} reached through ${codeSpan(`${check.resource}.${check.relationship}`)}`;
    case "relates_to_actor": {
      const whom = check.field ? `the actor's ${codeSpan(check.field.name)}` : "the actor";
      return `the record's ${codeSpan(check.path.join("."))} ${does("lead")} to ${whom}`;
    }
    case "relating_to_actor":
      return `the action ${does("set")} ${codeSpan(check.relationship)} to the actor`;
    case "changing_attributes":
      return `the action ${does("change")} ${check.changes.map(changeText).join(" together with ")}`;
    case "changing_relationships":
      return `the action ${does("change")} ${check.names.length > 1 ? "any of " : ""}${names(check.names)}`;
    case "selecting":
      return `the request ${does("select")} ${names(check.path)}`;
    case "loading":
      return `the request ${does("load")} ${codeSpan(check.path.join("."))}`;
    case "filtering_on":
      return `the request ${does("filter")} on ${codeSpan(check.path.join("."))}`;
    case "expression": {
      const comparison = actorComparison(check.expression);
      if (comparison) return actorIs(comparison.attribute, comparison.values);
      return `${value(check.expression)} ${holds ? "holds" : "is false"}`;
    }
    case "unreadable":
      return `${check.source} ${holds ? "would" : "would not"} pass`;
    default:
      // The module's prefix is dropped here, since the end of the sentence has the full name.
      return `${codeSpan(check.source.replace(/^(\{?)(?:[A-Z]\w*\.)+/, "$1"))} ${does("hold")}`;
  }
}

function joined(parts: Phrase[][], text: string): Phrase[] {
  return parts.flatMap((part, index) => (index > 0 ? [{ text }, ...part] : part));
}

function phrasesOf(requirement: Requirement, isNested: boolean): Phrase[] {
  if (typeof requirement === "boolean") return [];
  if (requirement.kind === "is") {
    const { variable, value: holds } = requirement;
    return [{ text: checkText(variable, holds), at: variable.at }];
  }
  const inner = joined(
    requirement.parts.map((part) => phrasesOf(part, true)),
    requirement.kind === "all" ? " and " : " or ",
  );
  return isNested ? [{ text: "(" }, ...inner, { text: ")" }] : inner;
}

/** Such as "when there is an actor and `published` is true, or when AshOban makes the call". */
export function whenPhrases(requirement: Requirement): Phrase[] {
  const isChoice = typeof requirement !== "boolean" && requirement.kind === "any";
  const ways = isChoice ? requirement.parts : [requirement];
  return joined(
    ways.map((way) => [{ text: "when " }, ...phrasesOf(way, false)]),
    ", or ",
  );
}
