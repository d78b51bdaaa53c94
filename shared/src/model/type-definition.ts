import { callFunction } from "../elixir/expand";
import type { Environment } from "../elixir/scope";
import {
  asUnknown,
  booleanOf,
  entryOf,
  isKnown,
  itemsOf,
  keyword,
  keywordList,
  list,
  moduleTerm,
  pair,
  unknown,
  type Term,
  type Unknown,
} from "../elixir/term";
import { bySide, LIBRARIES } from "../sides/index";
import { findUse, moduleDoc, standaloneSection, type ExpandedModule } from "./expanded-module";
import type { TypeDefinition } from "./model";
import { mappingOf } from "./options";
import { builtIn, type ReadType } from "./type-ref";

const CALLBACKS = [
  "typescript_type_name",
  "typescript_type",
  "typescript_type_alias",
  "typescript_fields",
  "interop_type_name",
];

const OWN_CASTS = ["match", "cast_input", "apply_constraints"];

export function readTypeDefinition(
  module: ExpandedModule,
  environment: Environment,
  readType: ReadType,
): TypeDefinition {
  const { name, nameAt, at } = module.syntax;
  const call = (fn: string, ...args: Term[]) =>
    callFunction(module.expansion, fn, args, environment);
  const newType = findUse(module, "Ash.Type.NewType");
  const subtype = newType
    ? readType(
        keyword(newType.options, "subtype_of"),
        keyword(newType.options, "constraints"),
        newType.at,
      )
    : findUse(module, "Ash.TypedStruct") &&
      builtIn("struct", nameAt, typedStructConstraints(module));
  const values = enumValues(module);
  const noConstraints = list([], nameAt);
  const isComposite = booleanOf(call("composite?", noConstraints)) ?? false;
  const callbacks = CALLBACKS.flatMap((callback) => {
    const [clause, result] = [module.expansion.functions.get(callback)?.[0], call(callback)];
    return clause && result ? [[callback, { at: clause.at, result }] as const] : [];
  });
  // A callback that is not in sight may come from code that cannot be read.
  const hidden = module.expansion.hasUnknownFunctions
    ? unknown(`some functions of ${name} are defined by code that cannot be read`, nameAt)
    : undefined;

  return {
    name,
    nameAt,
    at,
    description: moduleDoc(module),
    form: subtype ? "new-type" : values ? "enum" : findUse(module, "Ash.Type") ? "custom" : "plain",
    subtype,
    values,
    isComposite,
    ownCast: OWN_CASTS.find((fn) => (subtype ?? values) && module.expansion.functions.has(fn)),
    storage: call("storage_type", noConstraints) ?? call("storage_type"),
    callbacks: Object.fromEntries(callbacks),
    listedFields: isComposite
      ? compositeFields(call("composite_types", noConstraints))
      : call("typed_struct_fields"),
    clients: bySide((side) => {
      const fieldNames = call(LIBRARIES[side].fieldNamesCallback) ?? hidden;
      return {
        fieldNames: fieldNames && mappingOf(fieldNames),
        typeName:
          call(LIBRARIES[side].typeNameCallback) ?? ((subtype ?? values) ? undefined : hidden),
      };
    }),
  };
}

/** The result of `values/0` of an `Ash.Type.Enum`: the values without their labels or descriptions. */
export function enumValues(module: ExpandedModule): Term | undefined {
  const values = keyword(findUse(module, "Ash.Type.Enum")?.options, "values");
  if (!values || !isKnown(values)) return values && asUnknown(values);
  const names = itemsOf(values).map(
    (value) => entryOf(value)?.key ?? ((value.kind === "tuple" && value.items[0]) || value),
  );
  return list(names, values.at);
}

function typedStructConstraints(module: ExpandedModule): Term {
  const gaps: Unknown[] = [];
  const declared = standaloneSection(module, "typed_struct", gaps)?.nested("field") ?? [];
  const fields = declared.flatMap((field) => {
    const name = field.atom("name");
    const options = field.statement.given.slice(1).map(({ key, value }) => pair(key, value));
    return name ? [pair(name, list(options, field.statement.at))] : [];
  });
  const { name, nameAt: at } = module.syntax;
  const constraints = { fields: list([...fields, ...gaps], at), instance_of: moduleTerm(name, at) };
  return keywordList(constraints, at);
}

/** Each entry is `{name, type, constraints}`, with an optional storage key after the name. */
function compositeFields(entries: Term | undefined): Term | undefined {
  if (!entries) return undefined;
  const fields = itemsOf(entries).map((entry) => {
    const parts = entry.kind === "tuple" ? entry.items : [];
    const options = keywordList({ type: parts.at(-2), constraints: parts.at(-1) }, entry.at);
    return parts[0] && parts.length > 2 ? pair(parts[0], options) : asUnknown(entry);
  });
  return list(fields, entries.at);
}
