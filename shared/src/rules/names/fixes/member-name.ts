import type { Change } from "../../../editing/change";
import { stringSource } from "../../../elixir/quoted-text";
import type { Member, Shape } from "../../../introspection/shape";
import type { TypeRef } from "../../../model/model";
import { mappedEntry } from "../../../model/options";
import type { Project } from "../../../model/project";
import type { ClientNames } from "../../../naming/client-names";
import { isIdentifier, isInvalidName } from "../../../naming/validity";
import { LIBRARIES } from "../../../sides/index";
import { code } from "../../support/wording";
import { extractNewTypeFix } from "./extract-new-type";
import { freeClientName, freeElixirName } from "./free-names";
import { mappingFix, mapTypeField, pairsSource, type Pair } from "./mappings";
import { renameFix } from "../../../rename/in-dsl";

/** A type that has members, with the name of the field or argument that has the type. */
export interface MemberHolder {
  type: TypeRef;
  shape: Shape;
  members: readonly Member[];
  holder: string;
}

/** The fixes for the name of a map's field or a union's member. */
export function memberNameRemedies(
  project: Project,
  within: MemberHolder,
  member: Member,
  names: ClientNames,
) {
  const { shape, members } = within;
  const { side } = names;
  const takenBeside = (own: Member, chosen: Pair[] = []) => ({
    elixir: members.map(({ name }) => name),
    client: [
      ...members.filter((other) => other !== own).map(({ name }) => names.typeField(shape, name)),
      ...chosen.map(([, client]) => client),
    ],
  });
  const pair: Pair = [member.name, freeClientName(member.name, names, takenBeside(member))];
  const newName = freeElixirName(member.name, names, takenBeside(member));
  const owner = shape.kind === "union" ? undefined : names.mappingOwner(shape);
  const callback = `${LIBRARIES[side].fieldNamesCallback}/0`;

  /** The NewType maps all invalid names at once, because the verifiers may not look inside it afterwards. */
  function extract() {
    if (shape.kind !== "fields") return undefined;
    const pairs: Pair[] = [];
    const needsMapping = ({ name }: Member) =>
      name === member.name || isInvalidName(name, side) || !isIdentifier(names.format(name));
    for (const bad of members.filter(needsMapping))
      pairs.push([bad.name, freeClientName(bad.name, names, takenBeside(bad, pairs))]);
    return extractNewTypeFix(project, { ...within, shape }, side, pairs);
  }

  const rename = `rename it to ${code(newName)}`;
  const inManifest = owner && project.customType(owner.name)?.declared?.fields;
  const clientName: Change = {
    kind: "add-option",
    at: member.options.at,
    name: "client_name",
    value: stringSource(pair[1]),
  };
  const isMapped = mappedEntry(names.typeFieldMapping(shape), member.name);
  return {
    advice: owner
      ? `Map it with ${code(pairsSource(names.callbackValue, [pair]))} in ${code(`${owner.name}.${callback}`)}, or ${rename}.`
      : shape.kind === "union"
        ? `Union members cannot be mapped, so ${rename}.`
        : `Inline constraints cannot be mapped: move them into a NewType with ${code(callback)}, or ${rename}.`,
    fixes: () => [
      inManifest
        ? mappingFix("custom_types", "string", [pair], isMapped ? [] : [clientName])
        : owner
          ? mappingFix(callback, names.callbackValue, [pair], mapTypeField(owner, names, pair))
          : extract(),
      isMapped ? undefined : renameFix(project, member, newName),
    ],
  };
}
