import { uniqueBy } from "../../collections";
import { activeContracts } from "../../contract/contract";
import { spanKey } from "../../elixir/span";
import { discovery } from "../../introspection/discovery";
import { clientFields, isValueField } from "../../introspection/fields";
import { membersIn } from "../../introspection/shape";
import { shapesWithin } from "../../introspection/traversal";
import type { Declared, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { wireNames } from "../../naming/wire-names";
import { LIBRARIES, type Side } from "../../sides/index";
import type { Problem } from "../rule";
import { code, otherIsHere } from "../support/wording";
import { repeatsAmong } from "./clashes";

/** The keys of each JSON object that goes over a side's wire for a resource. */
function objectsOf(
  project: Project,
  side: Side,
  resource: Resource,
): { key: string; declared: Declared }[][] {
  const { received } = wireNames(project, side);
  const contracts = activeContracts(project, side, resource.name);
  const fields = clientFields(resource);
  const types = [
    ...fields.filter(isValueField).map(({ type }) => type),
    ...contracts.flatMap(({ inputs, action }) =>
      [...inputs.map(({ declared }) => declared.type), action.returns ?? []].flat(),
    ),
  ];
  return [
    fields.map((declared) => ({ declared, key: received.field(resource, declared.name) })),
    ...contracts.flatMap(({ inputs, metadata }) => [inputs, metadata]),
    ...types
      .flatMap((type) => shapesWithin(project, type))
      .map((shape) =>
        membersIn(shape).map((declared) => ({
          declared,
          key: received.member(shape, declared.name),
        })),
      ),
  ];
}

/** Finds two declarations with one wire name, on a side whose verifiers do not check for that. */
export function wireClashes(project: Project, side: Side, resource: Resource): Problem[] {
  const { hasExtension, fieldNames, argumentNames } = resource.clients[side];
  if (project.exposedResourceNames[side]().length === 0 || (fieldNames.gap ?? argumentNames.gap))
    return [];
  if (!hasExtension && !discovery(project).mentioned[side]().includes(resource.name)) return [];
  const problems = objectsOf(project, side, resource).flatMap((keys) =>
    repeatsAmong(keys, ({ key }) => key).map(({ first, later }) => ({
      at: later.declared.nameAt,
      message: `${code(later.declared.name)} and ${code(first.declared.name)} are both ${code(later.key)} on the wire, so the ${LIBRARIES[side].language} client can have only one of them. Rename the other.`,
      related: otherIsHere(first.declared.nameAt),
    })),
  );
  return uniqueBy(problems, ({ at }) => spanKey(at));
}
