import { byName } from "../../../../shared/src/collections";
import { SelectionReader } from "../../../../shared/src/contract/selection";
import { keySource } from "../../../../shared/src/elixir/quoted-text";
import { PRIMARY_KEY } from "../../../../shared/src/introspection/actions";
import {
  clientFields,
  isAttribute,
  primaryKeyOf,
} from "../../../../shared/src/introspection/fields";
import type { Action, Declared, Resource, TypeRef } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { typeSource } from "../../../../shared/src/model/type-ref";
import { clientNames } from "../../../../shared/src/naming/client-names";
import { isInvalidName, needsMapping } from "../../../../shared/src/naming/validity";
import { allRpcActions } from "../../../../shared/src/references/in-dsl";
import {
  freeClientName,
  takenAmongFields,
  takenAmongInputs,
  takenAmongMetadata,
  type Taken,
} from "../../../../shared/src/rules/names/fixes/free-names";
import { pairsSource } from "../../../../shared/src/rules/names/fixes/mappings";
import { LIBRARIES, type Side } from "../../../../shared/src/sides/index";

export interface DslChoice {
  name: string;
  /** The text to insert for a key, such as `done?: "done"`. Without it, the name is inserted as an atom. */
  entry?: string;
  detail: string;
  documentation?: string | undefined;
}

/** The option at the cursor, with its resource and action. `path` is the keys that lead into its value. */
export interface CompletionPlace {
  project: Project;
  side: Side;
  resource: Resource;
  action: Action | undefined;
  option: string;
  path: string[];
}

type Describable = Declared & { type?: TypeRef | string; destination?: string | undefined };

function choice({ name, description, type, destination }: Describable): DslChoice {
  const detail = typeof type === "object" ? typeSource(type) : (type ?? destination ?? "");
  return { name, detail, documentation: description };
}

/** Entries of a mapping, each with a free client name. Names that are invalid in a client come first. */
function mappings(
  { project, side }: CompletionPlace,
  declared: Describable[],
  taken: (name: string) => Taken,
): DslChoice[] {
  const names = clientNames(project, side);
  return declared
    .toSorted((a, b) => Number(isInvalidName(b.name)) - Number(isInvalidName(a.name)))
    .map((one) => ({
      ...choice(one),
      entry: pairsSource(names.mappedValue, [
        [one.name, freeClientName(one.name, names, taken(one.name))],
      ]),
    }));
}

function argumentNames(place: CompletionPlace): DslChoice[] {
  const { project, side, resource, path } = place;
  const action = byName(resource.actions, path[0]);
  const mappable = (of: Action) => of.arguments.filter((argument) => argument.public);
  if (path.length === 0)
    return resource.actions
      .filter((one) => mappable(one).length > 0)
      .map((one) => ({ ...choice(one), entry: `${keySource(one.name)} [$0]` }));
  if (!action || path.length > 1) return [];
  const names = clientNames(project, side);
  return mappings(place, mappable(action), (name) =>
    takenAmongInputs(resource, action, names, [name]),
  );
}

/** A typed query selects from its action's result, and a load list from the resource. */
function selectable({
  project,
  side,
  resource,
  action,
  option,
  path,
}: CompletionPlace): DslChoice[] {
  const reader = new SelectionReader(project, clientNames(project, side));
  const isLoad = option !== "fields";
  const steps = path.filter((step) => step !== "fields");
  const level =
    action && reader.levelAt(resource, isLoad ? { ...action, type: "read" } : action, steps);
  return (typeof level === "object" ? level.members : []).flatMap((member) => {
    const nests = typeof reader.innerLevel(member) === "object";
    const isStored = "kind" in member && member.kind === "attribute";
    if (isLoad) return isStored && !nests ? [] : choice(member);
    return { ...choice(member), ...(nests && { entry: `%{${keySource(member.name)} [$0]}` }) };
  });
}

export function choicesAt(place: CompletionPlace): DslChoice[] | undefined {
  const { project, side, resource, action, option, path } = place;
  const names = clientNames(project, side);
  const attributes = resource.fields.filter(isAttribute);
  if (option === "argument_names") return argumentNames(place);
  if (["fields", "allowed_loads", "denied_loads"].includes(option)) return selectable(place);
  if (path.length > 0) return [];
  switch (option) {
    case "action":
      return resource.actions.filter((one) => one.public).map(choice);
    case "read_action":
      return resource.actions.filter((one) => one.public && one.type === "read").map(choice);
    case "see":
      return allRpcActions(project, { side }).map(choice);
    case "get_by":
      return attributes.filter((one) => one.public).map(choice);
    case "identities":
      return [
        ...(primaryKeyOf(resource).length > 0
          ? [{ name: PRIMARY_KEY, detail: "the primary key" }]
          : []),
        ...resource.identities.map((one) => ({ ...choice(one), detail: one.keys.join(", ") })),
      ];
    case "show_metadata":
      return action?.metadata.map(choice) ?? [];
    case "metadata_field_names":
      return action
        ? mappings(place, action.metadata, (name) =>
            takenAmongMetadata(project, resource, action, names, name),
          )
        : [];
    case "field_names": {
      const mappable = clientFields(resource).filter(
        ({ name }) => LIBRARIES[side].checks.judgesMappedNames || needsMapping(project, name),
      );
      return mappings(place, mappable, (name) =>
        takenAmongFields(project, resource, names, [name]),
      );
    }
    default:
      return undefined;
  }
}
