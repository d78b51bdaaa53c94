import { lastSegment } from "../../../elixir/aliases";
import { camelize } from "../../../elixir/inflection";
import { stringOf } from "../../../elixir/term";
import { inputsOf, rpcActionsOn } from "../../../introspection/actions";
import { clientFields } from "../../../introspection/fields";
import type { Action, Resource } from "../../../model/model";
import type { Project } from "../../../model/project";
import type { ClientNames } from "../../../naming/client-names";
import { freeReplacement, isReservedTypeName } from "../../../naming/validity";
import type { Side } from "../../../sides/index";

/** The names that a new name must not clash with. */
export interface Taken {
  elixir: string[];
  client: string[];
}

/** A client name to map to. It is plain ASCII, as ash_typescript demands of a mapped name. */
export function freeClientName(name: string, names: ClientNames, taken: Taken): string {
  const ascii = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/g, "");
  const isTaken = (candidate: string) => taken.client.includes(names.format(candidate));
  return names.format(freeReplacement(ascii, isTaken, names.side));
}

export function freeElixirName(
  name: string,
  names: ClientNames,
  taken: Taken,
  suffixes = [""],
): string {
  const isTaken = (full: string) =>
    taken.elixir.includes(full) || taken.client.includes(names.format(full));
  return freeReplacement(
    name,
    (candidate) => suffixes.some((suffix) => isTaken(candidate + suffix)),
    names.side,
  );
}

function merge(...all: Taken[]): Taken {
  return all.reduce((a, b) => ({
    elixir: a.elixir.concat(b.elixir),
    client: a.client.concat(b.client),
  }));
}

function fieldsExcept(resource: Resource, names: ClientNames, own: string[]): Taken {
  return {
    elixir: resource.fields.map(({ name }) => name),
    client: clientFields(resource)
      .filter(({ name }) => !own.includes(name))
      .map(({ name }) => names.field(resource, name)),
  };
}

export function takenAmongInputs(
  resource: Resource,
  action: Action,
  names: ClientNames,
  own: string[],
): Taken {
  const others = inputsOf(resource, action).filter(({ declared }) => !own.includes(declared.name));
  return {
    elixir: [...action.accept, ...action.arguments.map(({ name }) => name)],
    client: others.map((input) => names.input(resource, action, input)),
  };
}

/** A field can clash with fields, metadata, and the arguments of each action that accepts it. */
export function takenAmongFields(
  project: Project,
  resource: Resource,
  names: ClientNames,
  own: string[],
): Taken {
  const accepting = resource.actions.filter(({ accept, getBy }) =>
    own.some((n) => accept.includes(n) || getBy.includes(n)),
  );
  return merge(
    fieldsExcept(resource, names, own),
    ...accepting.map((action) => takenAmongInputs(resource, action, names, own)),
    ...resource.actions
      .filter(({ metadata }) => metadata.length > 0)
      .map((action) => ({
        elixir: [],
        client: metadataExcept(project, resource, action, names, "").client,
      })),
  );
}

function metadataExcept(
  project: Project,
  resource: Resource,
  action: Action,
  names: ClientNames,
  own: string,
): Taken {
  const exposures = rpcActionsOn(project, names.side, resource, action);
  const others = action.metadata.filter(({ name }) => name !== own);
  return {
    elixir: action.metadata.map(({ name }) => name),
    client: exposures.flatMap((rpc) => others.map(({ name }) => names.metadata(rpc, name))),
  };
}

export function takenAmongMetadata(
  project: Project,
  resource: Resource,
  action: Action,
  names: ClientNames,
  own: string,
): Taken {
  return merge(
    fieldsExcept(resource, names, []),
    metadataExcept(project, resource, action, names, own),
  );
}

/** The shortest free end of the module's name: `Item` for `App.Shop.Item`, or else `ShopItem`. */
export function freeTypeName(project: Project, resource: Resource, side: Side): string {
  const taken = project
    .resourceNames()
    .map((name) => stringOf(project.resource(name)?.clients[side].typeName));
  const segments = resource.name.split(".");
  const isFree = (name: string) => !taken.includes(name) && !isReservedTypeName(name);
  return (
    segments.map((_, count) => segments.slice(-count - 1).join("")).find(isFree) ??
    camelize(freeReplacement(lastSegment(resource.name), (name) => !isFree(camelize(name))))
  );
}
