import type { Action, Attribute, Field } from "../model";
import { builtIn } from "../type-ref";
import type { Extension } from "./draft";

/** An encrypted attribute is stored under another name, read as a calculation and set by argument. */
export const cloak: Extension = {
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
      addedBy: cloak.module,
    },
    { ...attribute, kind: "calculation", arguments: [], isField: true, implementation: undefined },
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
    addedBy: cloak.module,
  };
  return {
    ...action,
    accept: action.accept.filter((accepted) => accepted !== name),
    arguments: [argument, ...action.arguments],
  };
}
