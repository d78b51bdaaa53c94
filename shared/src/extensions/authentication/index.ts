import {
  ATTRIBUTE,
  byDefault,
  DOMAIN,
  followed,
  named,
  RESOURCE,
  type Meaning,
} from "../../dsl/meaning";
import type { Resource } from "../../model/model";
import { sectionOf } from "../../model/options";
import type { Package } from "../package";
import { auditLog } from "./audit-log";
import { strategies } from "./strategies";
import { token } from "./token";
import { userIdentity } from "./user-identity";
import words from "./words.json";

const SECRET_OR_SENDER: Meaning = { kind: "step" };

/** The installer lists these actions under `auto_confirm_actions`, whether or not the resource has them. */
const INSTALLERS_ACTIONS = [
  "sign_in_with_magic_link",
  "reset_password_with_token",
  "reset_password_with_password",
];

/** A strategy names its actions' arguments, and the inputs of its forms, after the field that identifies a user. */
function identityFields(resource: Resource): string[] {
  return (sectionOf(resource, "authentication")?.nested("strategies") ?? [])
    .flatMap((block) => [...block.nested("password"), ...block.nested("magic_link")])
    .map((strategy) => strategy.atom("identity_field")?.name ?? "username");
}

export const authentication: Package = {
  app: "ash_authentication",
  namespace: "AshAuthentication",
  words,
  meanings: {
    authentication: {
      domain: DOMAIN,
      token_resource: RESOURCE,
      identity_resource: RESOURCE,
      sender: SECRET_OR_SENDER,
      signing_secret: SECRET_OR_SENDER,
      identity_field: named("attribute", { ifWrong: "error", byDefault: "username" }),
      hashed_password_field: named("attribute", { ifWrong: "error", byDefault: "hashed_password" }),
      confirmed_at_field: byDefault("attribute", "confirmed_at"),
      monitor_fields: named("attribute", { ifWrong: "error" }),
      register_action_accept: ATTRIBUTE,
      select_for_senders: ATTRIBUTE,
      require_confirmed_with: ATTRIBUTE,
      audit_log_resource: RESOURCE,
      include_fields: named(["attribute", "argument"], { ifWrong: "unchecked" }),
      include_actions: named("action", { besides: ["*"] }),
      exclude_actions: named("action"),
      api_key_relationship: named("relationship"),
      auto_confirm_actions: named("action", { besides: INSTALLERS_ACTIONS }),
      // Each of these options names an action that a strategy adds, unless the resource has that action.
      register_action_name: byDefault("action", "register_with_{name}"),
      sign_in_action_name: byDefault("action", "sign_in_with_{name}"),
      request_action_name: byDefault("action", "request_{name}"),
      sign_in_with_token_action_name: byDefault("action", "sign_in_with_token"),
      lookup_action_name: followed("action"),
      confirm_action_name: byDefault("action", "confirm"),
      password_reset_action_name: byDefault("action", "password_reset_with_{name}"),
      request_password_reset_action_name: byDefault("action", "request_password_reset_with_{name}"),
      get_by_subject_action_name: byDefault("action", "get_by_subject"),
    },
    token: { domain: DOMAIN },
    user_identity: { domain: DOMAIN, user_resource: RESOURCE },
    audit_log: { domain: DOMAIN },
  },
  extensions: [strategies, token, userIdentity, auditLog],
  rename: {
    runsActions: { namedIn: "authentication", allWith: token.module },
    namedAfterField: (resource, { name }) =>
      identityFields(resource).includes(name) ? `the input \`${name}\` of signing in` : undefined,
  },
};
