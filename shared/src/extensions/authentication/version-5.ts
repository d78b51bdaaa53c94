import type { ActionType } from "../../model/model";
import type { Values } from "../../model/resource-draft";
import {
  GET,
  identityArgument,
  REQUIRED_STRING,
  TOKEN,
  userArgument,
  type Strategy,
} from "./strategy";

const STRING: Values = { type: "string" };

/** Adds an action whose name an option such as `setup_action_name` may change. */
function addAction(
  { add, setting }: Strategy,
  type: ActionType,
  [option, fallback]: [string, string],
  args: Record<string, Values>,
  metadata: Record<string, Values> = {},
): void {
  const spec = { options: type === "read" ? GET : { accept: [] }, arguments: args, metadata };
  add.action(type, setting(`${option}_action_name`, fallback), spec);
}

const identityInput = ({ draft, setting }: Strategy, defaultField: string) =>
  identityArgument(draft, setting("identity_field", defaultField));

function addVerify(strategy: Strategy): void {
  const args = { user: userArgument(strategy.draft), code: REQUIRED_STRING };
  addAction(strategy, "action", ["verify", `verify_with_${strategy.name}`], args);
}

export function totp(strategy: Strategy): void {
  const { add, name, setting } = strategy;
  const code = REQUIRED_STRING;
  const setup = { setup_token: STRING, totp_url: STRING };
  addAction(strategy, "update", ["setup", `setup_with_${name}`], {}, setup);
  const confirmation = { setup_token: REQUIRED_STRING, code };
  addAction(strategy, "update", ["confirm_setup", `confirm_setup_with_${name}`], confirmation);
  const credentials = { ...identityInput(strategy, "username"), code };
  addAction(strategy, "read", ["sign_in", `sign_in_with_${name}`], credentials, TOKEN);
  addVerify(strategy);
  add.calculation(setting("totp_url_field", `totp_url_for_${name}`), { options: STRING });
}

export function otp(strategy: Strategy): void {
  const { options, name, setting } = strategy;
  const identity = identityInput(strategy, "email");
  const type = options.flag("registration_enabled?", false) ? "create" : "read";
  const args = { ...identity, [setting("otp_param_name", "otp")]: REQUIRED_STRING };
  addAction(strategy, type, ["sign_in", `sign_in_with_${name}`], args, TOKEN);
  addAction(strategy, "read", ["lookup", `get_by_${setting("identity_field", "email")}`], identity);
  addAction(strategy, "action", ["request", `request_${name}`], identity);
}

export function recoveryCode(strategy: Strategy): void {
  const codes = { recovery_codes: { type: "term" } };
  addVerify(strategy);
  addAction(strategy, "update", ["generate", `generate_${strategy.name}_codes`], codes, codes);
}

export function webauthn(strategy: Strategy): void {
  const { name } = strategy;
  const identity = identityInput(strategy, "email");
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
  const registration = { ...identity, ...credential };
  addAction(strategy, "create", ["register", `register_with_${name}`], registration, TOKEN);
  addAction(strategy, "read", ["sign_in", `sign_in_with_${name}`], identity, TOKEN);
  addAction(strategy, "read", ["sign_in_with_token", `sign_in_with_${name}_token`], TOKEN, TOKEN);
  addAction(strategy, "read", ["verify", `verify_${name}`], assertion, {
    ...TOKEN,
    webauthn_verified_at: { type: "utc_datetime_usec" },
  });
}
