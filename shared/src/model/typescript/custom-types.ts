import {
  atom,
  entriesOf,
  isKnown,
  itemsOf,
  keywordList,
  list,
  pair,
  string,
  type Term,
} from "../../elixir/term";
import { bySide } from "../../sides/index";
import type { TypeDefinition } from "../model";
import { mappingOf } from "../options";
import { builtIn, type ReadType } from "../type-ref";
import type { CustomTypeEntry } from "./manifest-module";

/** Whether the values of a hand-written `Ash.Type` are maps, which have to declare their fields. */
export function isMapLike({ form, storage, isComposite }: TypeDefinition): boolean {
  return (
    form === "custom" &&
    (isComposite === true || (storage?.kind === "atom" && storage.name === "map"))
  );
}

/** The parts of a composite are never nil. */
function compositeFields({ isComposite, listedFields }: TypeDefinition): Term | undefined {
  if (!isComposite || !listedFields) return undefined;
  const { at } = listedFields;
  const notNil = pair(atom("allow_nil?", at), atom("false", at));
  const fields = entriesOf(listedFields).map(({ key, value }) =>
    pair(key, list([...itemsOf(value), notNil], at)),
  );
  return fields.length === itemsOf(listedFields).length ? list(fields, at) : listedFields;
}

/** The definition of a type without source, from its `custom_types` entry alone. */
function standIn({ name, nameAt, at }: CustomTypeEntry): TypeDefinition {
  const clients = bySide(() => ({ fieldNames: undefined, typeName: undefined }));
  return {
    name,
    nameAt,
    at,
    form: "custom",
    subtype: undefined,
    values: undefined,
    listedFields: undefined,
    clients,
  };
}

/**
 * A type as ash_typescript sees it in versions with `custom_types`. A type that declares fields or a base type becomes
 * a NewType over them, so that other code needs no special case.
 */
export function withCustomType(
  written: TypeDefinition | undefined,
  { declared, builtIn: preset }: Record<"declared" | "builtIn", CustomTypeEntry | undefined>,
  readType: ReadType,
): TypeDefinition | undefined {
  const entry = declared ?? preset;
  const own = written ?? (entry && standIn(entry));
  if (!own) return undefined;
  const callback = (name: string) => own.callbacks?.[name]?.result;
  const isOpen = !own.subtype && !own.values;

  const fields =
    declared?.fields ??
    (isOpen
      ? (callback("typescript_fields") ?? preset?.fields ?? compositeFields(own))
      : undefined);
  // The old callback has its own finding. Using its value meanwhile avoids a second finding.
  const chosen = declared?.tsType ?? callback("typescript_type") ?? own.clients.typescript.typeName;
  const typeName = fields ? undefined : chosen;
  const base = declared?.base && readType(declared.base, declared.constraints, declared.at);
  const joinedName = string(own.name.replaceAll(".", ""), own.nameAt);
  const subtype = fields
    ? builtIn("map", own.nameAt, keywordList({ fields }, own.nameAt))
    : isOpen && !(typeName && isKnown(typeName) && typeName.kind === "string")
      ? base
      : own.subtype;

  return {
    ...own,
    subtype,
    base,
    schemas: declared?.schemas,
    alias:
      declared?.alias ??
      callback("typescript_type_alias") ??
      preset?.alias ??
      ((fields ?? declared?.kind === "map") ? joinedName : undefined),
    clients: {
      ...own.clients,
      typescript: {
        typeName,
        fieldNames: declared?.fields
          ? mappingOf(declared.clientNames)
          : own.clients.typescript.fieldNames,
      },
    },
  };
}
