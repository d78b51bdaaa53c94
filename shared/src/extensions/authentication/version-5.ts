import type { ActionType } from "../../model/model";
import type { Values } from "../../model/resource-draft";
import { GET, REQUIRED_STRING, TOKEN, userArgument, type Strategy } from "./strategy";

const STRING: Values = { type: "string" };

/** Adds an action whose name an option such as `setup_action_name` may change. */
function add(
  { draft, options, setting }: Strategy,
  type: ActionType,
  [option, fallback]: [string, string],
  args: Record<string, Values>,
  metadata: Record<string, Values> = {},
): void {
  const spec = { options: type === "read" ? GET : { accept: [] }, arguments: args, metadata };
  draft.addAction(type, setting(`${option}_action_name`, fallback), spec, options);
}

function identityArgument({ draft, setting }: Strategy, fallback: string): Record<string, Values> {
  const field = setting("identity_field", fallback);
  return { [field]: { type: draft.typeOf(field), "allow_nil?": false } };
}

function addVerify(strategy: Strategy): void {
  const args = { user: userArgument(strategy.draft), code: REQUIRED_STRING };
  add(strategy, "action", ["verify", `verify_with_${strategy.name}`], args);
}

export function totp(strategy: Strategy): void {
  const { draft, options, name, setting } = strategy;
  const code = REQUIRED_STRING;
  add(
    strategy,
    "update",
    ["setup", `setup_with_${name}`],
    {},
    { setup_token: STRING, totp_url: STRING },
  );
  add(strategy, "update", ["confirm_setup", `confirm_setup_with_${name}`], {
    setup_token: REQUIRED_STRING,
    code,
  });
  add(
    strategy,
    "read",
    ["sign_in", `sign_in_with_${name}`],
    { ...identityArgument(strategy, "username"), code },
    TOKEN,
  );
  addVerify(strategy);
  draft.addCalculation(
    setting("totp_url_field", `totp_url_for_${name}`),
    { options: STRING },
    options,
  );
}

export function otp(strategy: Strategy): void {
  const { options, name, setting } = strategy;
  const identity = identityArgument(strategy, "email");
  const type = options.flag("registration_enabled?", false) ? "create" : "read";
  const args = { ...identity, [setting("otp_param_name", "otp")]: REQUIRED_STRING };
  add(strategy, type, ["sign_in", `sign_in_with_${name}`], args, TOKEN);
  add(strategy, "read", ["lookup", `get_by_${setting("identity_field", "email")}`], identity);
  add(strategy, "action", ["request", `request_${name}`], identity);
}

export function recoveryCode(strategy: Strategy): void {
  const codes = { recovery_codes: { type: "term" } };
  addVerify(strategy);
  add(strategy, "update", ["generate", `generate_${strategy.name}_codes`], codes, codes);
}

export function webauthn(strategy: Strategy): void {
  const { name } = strategy;
  const identity = identityArgument(strategy, "email");
  const credential = {
    credential_id: { type: "binary" },
    public_key: { type: "map" },
    sign_count: { type: "integer" },
    label: STRING,
  };
  const assertion = {
    raw_id: STRING,
    authenticator_data: STRING,
    signature: STRING,
    client_data_json: STRING,
  };
  add(
    strategy,
    "create",
    ["register", `register_with_${name}`],
    { ...identity, ...credential },
    TOKEN,
  );
  add(strategy, "read", ["sign_in", `sign_in_with_${name}`], identity, TOKEN);
  add(strategy, "read", ["sign_in_with_token", `sign_in_with_${name}_token`], TOKEN, TOKEN);
  add(strategy, "read", ["verify", `verify_${name}`], assertion, {
    ...TOKEN,
    webauthn_verified_at: { type: "utc_datetime_usec" },
  });
}
