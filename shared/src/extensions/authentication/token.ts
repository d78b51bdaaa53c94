import type { ActionType } from "../../model/model";
import type { Values } from "../../model/resource-draft";
import type { Extension } from "../package";

const REQUIRED: Values = { type: "string", "allow_nil?": false };
const OPTIONAL: Values = { type: "string" };

/** Type, the option that renames it, default name, arguments, accepted attributes. */
const ACTIONS: [ActionType, string, string, Record<string, Values>, string[]?][] = [
  ["destroy", "expunge_expired", "expunge_expired", {}],
  ["read", "read_expired", "read_expired", {}],
  ["read", "get_token", "get_token", { token: OPTIONAL, jti: OPTIONAL, purpose: OPTIONAL }],
  ["create", "store_token", "store_token", { token: REQUIRED }, ["extra_data", "purpose"]],
  ["create", "revoke_token", "revoke_token", { token: REQUIRED }, ["extra_data"]],
  ["create", "revoke_jti", "revoke_jti", { jti: REQUIRED, subject: REQUIRED }, ["extra_data"]],
  [
    "update",
    "revoke_all_stored_for_subject",
    "revoke_all_stored_for_subject",
    { subject: REQUIRED },
    ["extra_data"],
  ],
  ["read", "is_revoked", "revoked?", { token: OPTIONAL, jti: OPTIONAL }],
  [
    "create",
    "store_changes",
    "store_confirmation_changes",
    { token: REQUIRED },
    ["extra_data", "purpose"],
  ],
  ["read", "get_changes", "get_confirmation_changes", { jti: REQUIRED }],
];

export const token: Extension = {
  module: "AshAuthentication.TokenResource",
  // Version 5 adds these two actions.
  mayAdd: (name) => /^revoke_(token|jti)_insert$/.test(name),
  add(draft) {
    const section = draft.section("token");
    const add = draft.additionsBy(section);
    const visible = { "public?": true };
    add.attribute("jti", { ...REQUIRED, ...visible, "primary_key?": true });
    add.attribute("subject", { ...REQUIRED, ...visible });
    add.attribute("expires_at", { ...REQUIRED, ...visible, type: "utc_datetime" });
    add.attribute("purpose", { ...REQUIRED, ...visible });
    add.attribute("extra_data", { type: "map", ...visible });
    const createdAt = section.atom("created_at_attribute_name")?.name ?? "created_at";
    for (const name of [createdAt, "updated_at"])
      add.attribute(name, { "writable?": true }, "create_timestamp");

    const groups = [section, ...section.nested("revocation"), ...section.nested("confirmation")];
    for (const [type, option, fallback, args, accept] of ACTIONS) {
      const renamed = groups
        .map((group) => group.atom(`${option}_action_name`))
        .find((name) => name);
      const options = { accept, "get?": type === "read" && Object.keys(args).length > 0 };
      add.action(type, renamed?.name ?? fallback, { options, arguments: args });
    }
  },
};
