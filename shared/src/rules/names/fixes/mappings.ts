import { keywords, type Change, type Fix, type Written } from "../../../editing/change";
import { atomSource, keySource, stringSource } from "../../../elixir/quoted-text";
import type { DslModule, Mapping, Resource, RpcAction, TypeDefinition } from "../../../model/model";
import { innerMapping, mappedEntry } from "../../../model/options";
import type { Project } from "../../../model/project";
import type { ClientNames } from "../../../naming/client-names";
import { LIBRARIES, type Side } from "../../../sides/index";
import { isOwnCode, replaceTerm } from "../../support/fixes";
import { code } from "../../support/wording";
import { freeTypeName } from "./free-names";

/** Elixir name and client name. */
export type Pair = [string, string];

type ValueForm = ClientNames["mappedValue"];

export function mappedValueSource(form: ValueForm, clientName: string): string {
  return form === "atom" ? atomSource(clientName) : stringSource(clientName);
}

export function pairsSource(form: ValueForm, pairs: Pair[]): string {
  return pairs
    .map(([name, client]) => `${keySource(name)} ${mappedValueSource(form, client)}`)
    .join(", ");
}

export function mappingFix(
  where: string,
  form: ValueForm,
  pairs: Pair[],
  changes: Change[],
): Fix | undefined {
  if (changes.length === 0) return undefined;
  return {
    title: `Map it in ${code(where)}: ${code(pairsSource(form, pairs))}`,
    preferred: true,
    changes,
  };
}

function written(form: ValueForm, pairs: Pair[]): Written {
  return keywords(
    ...pairs.map(([name, client]): [string, Written] => [name, mappedValueSource(form, client)]),
  );
}

/** Sets entries of a mapping. If the mapping is not written yet, `create` writes it. */
function putEntries(
  mapping: Mapping | undefined,
  form: ValueForm,
  pairs: Pair[],
  create: (value: Written) => Change[],
): Change[] {
  const at = mapping?.at;
  if (!at) return create(written(form, pairs));
  return pairs.map(([key, client]): Change => {
    const existing = mappedEntry(mapping, key);
    const value = mappedValueSource(form, client);
    return existing ? replaceTerm(existing.value, value) : { kind: "add-entry", at, key, value };
  });
}

/** Adds an option to a resource's client section, and the section itself if need be. */
export function addClientOption(
  project: Project,
  resource: Resource,
  side: Side,
  name: string,
  value: Written,
): Change[] {
  const { at, typeName } = resource.clients[side];
  if (at && isOwnCode(resource, at)) return [{ kind: "add-option", at, name, value }];
  const needsName = !typeName && name !== "type_name";
  const body = [
    ...(needsName
      ? [{ name: "type_name", args: [stringSource(freeTypeName(project, resource, side))] }]
      : []),
    { name, args: [value] },
  ];
  return [
    {
      kind: "add-section",
      at: resource.at,
      section: { name: LIBRARIES[side].section, args: [], body },
    },
  ];
}

/** Refuses to change a mapping in shared code, because a new entry would break other resources. */
function ownChanges(owner: Pick<DslModule, "ownCode">, changes: Change[]): Change[] {
  return changes.every(({ at }) => isOwnCode(owner, at)) ? changes : [];
}

export function mapFieldsFix(
  project: Project,
  resource: Resource,
  names: ClientNames,
  pairs: Pair[],
) {
  const { side, mappedValue } = names;
  const create = (value: Written) => addClientOption(project, resource, side, "field_names", value);
  const changes = putEntries(resource.clients[side].fieldNames, mappedValue, pairs, create);
  return mappingFix("field_names", mappedValue, pairs, ownChanges(resource, changes));
}

export function mapArgumentFix(
  project: Project,
  resource: Resource,
  names: ClientNames,
  action: string,
  pair: Pair,
) {
  const { side, mappedValue } = names;
  const outer = resource.clients[side].argumentNames;
  const create = (value: Written): Change[] =>
    outer.at
      ? [{ kind: "add-entry", at: outer.at, key: action, value }]
      : addClientOption(project, resource, side, "argument_names", keywords([action, value]));
  const changes = putEntries(innerMapping(outer, action), mappedValue, [pair], create);
  return mappingFix("argument_names", mappedValue, [pair], ownChanges(resource, changes));
}

export function mapMetadataFix(rpc: RpcAction, { mappedValue }: ClientNames, pair: Pair) {
  const changes = putEntries(rpc.metadataNames, mappedValue, [pair], (value) => [
    { kind: "add-option", at: rpc.at, name: "metadata_field_names", value },
  ]);
  return mappingFix("metadata_field_names", mappedValue, [pair], changes);
}

export function callbackEntries(names: ClientNames, pairs: Pair[]): Written {
  return written(names.callbackValue, pairs);
}

export function mapTypeField(owner: TypeDefinition, names: ClientNames, pair: Pair): Change[] {
  const { side } = names;
  return putEntries(owner.clients[side].fieldNames, names.callbackValue, [pair], (value) => [
    { kind: "add-function", at: owner.at, name: LIBRARIES[side].fieldNamesCallback, value },
  ]);
}
