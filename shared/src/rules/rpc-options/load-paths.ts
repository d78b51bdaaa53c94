import { byName } from "../../collections";
import type { Load } from "../../contract/loads";
import { destinationOf, findField } from "../../introspection/fields";
import type { Member } from "../../introspection/shape";
import { itemShape } from "../../introspection/traversal";
import type { Field, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import type { Side } from "../../sides/index";
import type { Problem } from "../rule";
import { unknownNameProblem } from "../support/did-you-mean";
import { code } from "../support/wording";

/** No fix removes a load, because that could widen what a client may reach. */
export function loadProblems(
  project: Project,
  side: Side,
  root: Resource,
  paths: Load[],
): Problem[] {
  const isChecked = project.supports("checkedOptions", side);
  const severity = isChecked ? "error" : undefined;

  function unknown({ field }: Load, candidates: { name: string }[], what: string): Problem {
    const message = `${code(field.name)} is not ${what}.`;
    return { severity, ...unknownNameProblem(field, candidates, message) };
  }

  function below(declared: Field | Member, { field: { name, at }, nested = [] }: Load): Problem[] {
    const shape = "type" in declared ? itemShape(project, declared.type).shape : undefined;
    if (shape?.kind === "resource") return inResource(shape.resource, nested);
    const destination = "kind" in declared && destinationOf(project, declared);
    if (destination) return inResource(destination, nested);
    if (!shape || shape.kind === "unknown" || !isChecked) return [];
    if ("kind" in declared && declared.kind === "attribute" && shape.kind !== "union")
      return [
        { at, severity, message: `${code(name)} is a plain attribute, which is never loaded.` },
      ];
    if (!project.supports("leafLoadChecks", side)) return [];
    if (shape.kind !== "union")
      return nested.slice(0, 1).map(({ field }) => ({
        at: field.at,
        severity,
        message: `${code(name)} is a plain value, with nothing to load below it.`,
      }));
    return nested.flatMap((load) => {
      const member = byName(shape.members, load.field.name);
      return member
        ? below(member, load)
        : unknown(load, shape.members, `a member of ${code(name)}`);
    });
  }

  function inResource(resource: Resource, loads: Load[]): Problem[] {
    return (resource.gaps.length > 0 ? [] : loads).flatMap((load) => {
      const field = findField(resource, load.field.name);
      if (!field) return unknown(load, resource.fields, `a field of ${resource.name}`);
      return field.public || !isChecked
        ? below(field, load)
        : unknown(load, [], `a public field of ${resource.name}`);
    });
  }
  return inResource(root, paths);
}
