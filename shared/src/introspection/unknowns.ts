import { compact, isPresent, uniqueBy } from "../collections";
import { spanKey, type Span } from "../elixir/span";
import { asUnknown, isKnown, unknown, type Unknown } from "../elixir/term";
import { queryFor, queryForBy, stableQueryBy } from "../memo";
import type { Resource, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { LIBRARIES, SIDES } from "../sides/index";
import { isValueField } from "./fields";
import { plainScalar } from "./shape";
import { shapesWithin } from "./traversal";

export interface UnknownFact {
  /** The module, or its member, that the fact is about. */
  subject: string;
  reason: string;
  at: Span;
}

export function unknownWithin(
  project: Project,
  type: TypeRef,
): { reason: string; at: Span } | undefined {
  if (plainScalar(type)) return undefined;
  return shapesWithin(project, type).find((shape) => shape.kind === "unknown");
}

function unknownsOfResource(project: Project, resource: Resource): UnknownFact[] {
  const ofTypes: UnknownFact[] = [];
  function look(type: TypeRef, ...path: string[]): void {
    const found = unknownWithin(project, type);
    if (!found) return;
    const subject = [resource.name, ...path].join(" ");
    ofTypes.push({ subject, reason: found.reason, at: found.at });
  }
  for (const field of resource.fields) if (isValueField(field)) look(field.type, field.name);
  for (const action of resource.actions) {
    for (const { name, type } of action.arguments) look(type, action.name, name);
    for (const { name, type } of action.metadata) look(type, action.name, name);
    if (action.returns) look(action.returns, action.name, "result");
  }
  const inSections = SIDES.flatMap((side) => {
    const { typeName, fieldNames, argumentNames } = resource.clients[side];
    const unknownTypeName = typeName && !isKnown(typeName) && asUnknown(typeName);
    return [unknownTypeName, fieldNames.gap, argumentNames.gap];
  });
  return [...about(resource.name, [...resource.gaps, ...inSections.filter(isPresent)]), ...ofTypes];
}

function about(subject: string, unknowns: Unknown[]): UnknownFact[] {
  const facts = unknowns.map(({ reason, at }) => ({ subject, reason, at }));
  return uniqueBy(facts, ({ reason, at }) => reason + spanKey(at));
}

function unknownsOfConfig(project: Project): UnknownFact[] {
  const { apps, unknowns } = project.config();
  const settings = SIDES.map((side) => apps.get(LIBRARIES[side].app)).flatMap((list) =>
    list?.kind === "list"
      ? list.items.map((item) => (item.kind === "tuple" ? item.items[1] : item))
      : [list],
  );
  const domains = project.sources
    .mixProjects()
    .map(({ app }) => project.writtenSetting(app ?? "", "ash_domains"));
  const values = [...settings, ...domains].filter(isPresent).filter((value) => !isKnown(value));
  const formatters = SIDES.flatMap((side) => {
    const written = project.writtenSetting(LIBRARIES[side].app, "output_field_formatter");
    return written?.kind === "tuple"
      ? unknown("the formatter is a function, which only Elixir can run", written.at)
      : [];
  });
  return about("config", [...unknowns, ...values.map(asUnknown), ...formatters]);
}

const ofResource = queryForBy((project: Project, name) => {
  const resource = project.resource(name);
  return compact(resource ? unknownsOfResource(project, resource) : []);
}, stableQueryBy);

const ofDomain = queryForBy(
  (project: Project, name) => compact(about(name, project.domain(name)?.gaps ?? [])),
  stableQueryBy,
);

/** Everything about a project that could not be read from its source, with place and reason. */
export const unknownsOf = queryFor((project: Project) => [
  ...unknownsOfConfig(project),
  ...project.domainNames().flatMap((name) => ofDomain(project, name)),
  ...project.resourceNames().flatMap((name) => ofResource(project, name)),
]);
