import type { Options } from "../../model/options";
import type { Additions, ResourceDraft, Values } from "../../model/resource-draft";

export const REQUIRED_STRING: Values = { type: "string", "allow_nil?": false };
export const GET: Values = { "get?": true };
export const TOKEN = { token: REQUIRED_STRING };

/** A strategy or add-on, while it adds its fields and actions. */
export interface Strategy {
  draft: ResourceDraft;
  add: Additions;
  options: Options;
  name: string;
  /** An atom option, or its default. */
  setting(option: string, fallback: string): string;
  /** The metadata of actions that issue a token only when tokens are enabled. */
  issued: Record<string, Values>;
}

/** The argument that takes the field by which users are found, such as `email`. */
export function identityArgument(draft: ResourceDraft, field: string): Record<string, Values> {
  return { [field]: { type: draft.typeOf(field), "allow_nil?": false } };
}

/** The argument by which a generic action takes the user. */
export function userArgument(draft: ResourceDraft): Values {
  return {
    type: "struct",
    "allow_nil?": false,
    constraints: { instance_of: draft.module(draft.dsl.name) },
  };
}
