import { byName } from "../collections";
import type { Span } from "../elixir/span";
import { atomOf, gapIn, textOf, type Term, type Unknown } from "../elixir/term";
import { queryForBy } from "../memo";
import type { Declared, Resource, TypeRef } from "./model";
import { sectionOf, type Options } from "./options";
import { implied } from "./cause";
import type { Project } from "./project";

/** A `publish` or `publish_all` of `pub_sub`. Its name is that of its event. */
export interface Publication extends Declared {
  resource: string;
  public: boolean;
  /** The type of the payload. Absent when the publication gives none. */
  payload: TypeRef | undefined;
  /** The payload's type where `returns` spells it out, and it does not come from a calculation. */
  returns: TypeRef | undefined;
}

/** The span of an atom's name, or of the text between a plain string's quotes. */
export function textSpan(term: Term): Span {
  const { at } = term;
  const isPlainString = term.kind === "string" && at.end - at.start === term.value.length + 2;
  return isPlainString ? { ...at, start: at.start + 1, end: at.end - 1 } : at;
}

function readPublication(project: Project, resource: Resource, options: Options): Publication[] {
  const { at, nameAt } = options.statement;
  const [event, written] = [options.known("event"), options.term("returns")];
  const name = event ? textOf(event) : options.atom("action")?.name;
  if (name === undefined) return [];
  const returns = written && project.readType(written, options.term("constraints"), nameAt);
  const transform = options.term("transform");
  const calculation = byName(resource.fields, atomOf(transform)?.name);
  const mayBeCalculation =
    transform && (gapIn(transform) ?? (atomOf(transform) && resource.gaps[0]));
  const derived: TypeRef | undefined =
    calculation?.kind === "calculation"
      ? calculation.type
      : transform?.kind !== "function" && mayBeCalculation
        ? { kind: "unknown", reason: "its `transform` cannot be read", at }
        : undefined;
  return [
    {
      name,
      at,
      nameAt: event ? textSpan(event) : nameAt,
      ...(!event && implied({ kind: "action name" })),
      written: options.statement.given,
      resource: resource.name,
      public: options.flag("public?", false, true),
      payload: returns ?? derived,
      returns,
    },
  ];
}

/** A resource's publications that have an event name. `isWhole` is false if the resource may have more. */
export const publicationsOf = queryForBy((project: Project, name) => {
  const resource = project.resource(name);
  const gaps: Unknown[] = [];
  const options = resource && sectionOf(resource, "pub_sub", gaps);
  const statements = [
    ...(options?.nested("publish") ?? []),
    ...(options?.nested("publish_all") ?? []),
  ];
  const all = resource ? statements.flatMap((one) => readPublication(project, resource, one)) : [];
  return { all, isWhole: resource?.gaps.length === 0 && gaps.length === 0 };
});
