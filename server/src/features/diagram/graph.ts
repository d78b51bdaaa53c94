import { isPresent, unique } from "../../../../shared/src/collections";
import type { Diagram, DiagramField, DiagramNode } from "../../../../shared/src/diagram";
import type { Span } from "../../../../shared/src/elixir/span";
import { isValueField } from "../../../../shared/src/introspection/fields";
import type { Resource } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { typeSource } from "../../../../shared/src/model/type-ref";
import { arrowsOf, linksOf } from "./links";

/** `Blog.Post` is `Post`, unless the diagram also has `Forum.Post`. */
function labelOf(name: string, all: string[]): string {
  const segments = name.split(".");
  for (let count = 1; count < segments.length; count++) {
    const end = segments.slice(-count).join(".");
    if (!all.some((other) => other !== name && `.${other}`.endsWith(`.${end}`))) return end;
  }
  return name;
}

function fieldsOf(resource: Resource, linkedBy: string[]): DiagramField<Span>[] {
  const foreignKeys = arrowsOf(resource)
    .filter(({ relationship }) => relationship.relation === "belongs_to")
    .map(({ relationship }) => relationship.sourceAttribute);
  return resource.fields.filter(isValueField).map((field) => ({
    name: field.name,
    type: typeSource(field.type)
      .replace(/\{:array, (.*)\}/, "$1[]")
      .replace(/\b(?:[A-Z]\w*\.)+|:/g, ""),
    kind: field.kind,
    keys: [
      field.kind === "attribute" && field.primaryKey && ("PK" as const),
      [...foreignKeys, ...linkedBy].includes(field.name) && ("FK" as const),
      resource.identities.some(({ keys }) => keys.includes(field.name)) && ("UK" as const),
    ].filter(isPresent),
    at: field.nameAt,
  }));
}

/**
 * The diagram of a resource and its neighbours in both directions, or of a domain's resources and the
 * destinations of their relationships. Returns `undefined` for any other module.
 */
export function diagramOf(project: Project, name: string): Diagram<Span> | undefined {
  const [resource, domain] = [project.resource(name), project.domain(name)];
  const module = resource ?? domain;
  if (!module) return undefined;
  const subjects = new Set(domain?.resources ?? [name]);
  const arrowsFrom = (names: Iterable<string>) =>
    [...names].flatMap((one) => project.resource(one) ?? []).flatMap(arrowsOf);
  const outgoing = arrowsFrom(subjects);
  const others = resource ? project.resourceNames() : outgoing.map((one) => one.destination);
  const incoming = arrowsFrom(unique(others).filter((one) => !subjects.has(one))).filter(
    ({ destination }) => subjects.has(destination),
  );
  const arrows = [...outgoing, ...incoming];
  const links = linksOf(project, arrows);
  const names = unique([...subjects, ...arrows.flatMap((one) => [one.source, one.destination])]);

  const nodes = names.map((one): DiagramNode<Span> => {
    const [found, label] = [project.resource(one), labelOf(one, names)];
    if (!found) {
      const mention = arrows.find(({ destination }) => destination === one)?.relationship ?? module;
      return { name: one, label, role: "missing", fields: [], at: mention.nameAt };
    }
    const linkedBy = links.flatMap(({ to }) => (to.resource === one ? (to.key ?? []) : []));
    const role = subjects.has(one) ? "subject" : "neighbour";
    return { name: one, label, role, fields: fieldsOf(found, linkedBy), at: found.nameAt };
  });
  return { kind: resource ? "resource" : "domain", name, nodes, links };
}
