import { FIELD, named } from "../../dsl/meaning";
import type { Action, Attribute, Field } from "../../model/model";
import { implied } from "../../model/cause";
import { builtIn } from "../../model/type-ref";
import type { Extension, Package } from "../package";
import words from "./words.json";

const ADDED = implied({ kind: "extension", module: "AshCloak" });

/** An encrypted attribute is stored under another name, read as a calculation and set by argument. */
const extension: Extension = {
  module: "AshCloak",
  rewrite(resource, draft) {
    const names = draft.section("cloak").names("attributes");
    const isCloaked = (field: Field): field is Attribute =>
      field.kind === "attribute" && names.includes(field.name);
    const cloaked = resource.fields.filter(isCloaked);
    return {
      ...resource,
      fields: resource.fields.flatMap((field) => (isCloaked(field) ? encrypt(field) : field)),
      actions: resource.actions.map((action) => cloaked.reduce(takeAsArgument, action)),
    };
  },
};

function encrypt(attribute: Attribute): Field[] {
  return [
    {
      ...attribute,
      name: `encrypted_${attribute.name}`,
      type: builtIn("binary", attribute.nameAt),
      public: false,
      default: undefined,
      ...ADDED,
    },
    {
      ...attribute,
      kind: "calculation",
      arguments: [],
      isField: true,
      implementation: undefined,
      writtenAsAttribute: true,
    },
  ];
}

function takeAsArgument(action: Action, attribute: Attribute): Action {
  if (!action.accept.includes(attribute.name)) return action;
  const { name, nameAt, at, type } = attribute;
  const creates = action.type === "create";
  const argument = {
    name,
    nameAt,
    at,
    type,
    public: true,
    allowNil: attribute.allowNil || !creates,
    default: creates ? attribute.default : undefined,
    ...ADDED,
  };
  return {
    ...action,
    accept: action.accept.filter((accepted) => accepted !== name),
    arguments: [argument, ...action.arguments],
  };
}

export const cloak: Package = {
  app: "ash_cloak",
  namespace: "AshCloak",
  words,
  meanings: {
    cloak: { attributes: named("attribute", { ifWrong: "error" }), decrypt_by_default: FIELD },
  },
  extensions: [extension],
  rename: {
    refusesField: (field) =>
      field.kind === "calculation" && field.writtenAsAttribute
        ? `AshCloak stores \`${field.name}\` under a name made from it, which cannot be kept.`
        : undefined,
  },
};
