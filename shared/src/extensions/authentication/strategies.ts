import { atomOf } from "../../elixir/term";
import { Options } from "../../model/options";
import type { Extension } from "../package";
import {
  GET,
  identityArgument,
  REQUIRED_STRING,
  TOKEN,
  userArgument,
  type Strategy,
} from "./strategy";
import { otp, recoveryCode, totp, webauthn } from "./version-5";

function password({ draft, add, options, name, setting, issued }: Strategy): void {
  const identity = setting("identity_field", "username");
  const byIdentity = identityArgument(draft, identity);
  const field = setting("password_field", "password");
  const secret = { ...REQUIRED_STRING, constraints: { min_length: 8 } };
  const newPassword = {
    [field]: secret,
    ...(options.flag("confirmation_required?", true) && {
      [setting("password_confirmation_field", "password_confirmation")]: secret,
    }),
  };

  if (options.flag("registration_enabled?", true)) {
    const accept = [identity, ...options.names("register_action_accept")];
    const spec = {
      options: { accept, require_attributes: [identity] },
      arguments: newPassword,
      metadata: issued,
    };
    add.action("create", setting("register_action_name", `register_with_${name}`), spec);
  }
  if (options.flag("sign_in_enabled?", true)) {
    const spec = {
      options: GET,
      arguments: { ...byIdentity, [field]: REQUIRED_STRING },
      metadata: issued,
    };
    add.action("read", setting("sign_in_action_name", `sign_in_with_${name}`), spec);
  }
  if (options.flag("sign_in_tokens_enabled?", true)) {
    const spec = { options: GET, arguments: TOKEN, metadata: TOKEN };
    add.action("read", setting("sign_in_with_token_action_name", "sign_in_with_token"), spec);
  }
  for (const reset of options.nested("resettable")) {
    const request =
      reset.atom("request_password_reset_action_name")?.name ??
      `request_password_reset_with_${name}`;
    const addForReset = draft.additionsBy(reset);
    addForReset.action("read", request, { arguments: byIdentity });
    addForReset.action(
      "update",
      reset.atom("password_reset_action_name")?.name ?? `password_reset_with_${name}`,
      {
        options: { accept: [] },
        arguments: { reset_token: { type: "string" }, ...newPassword },
        metadata: TOKEN,
      },
    );
  }
}

function magicLink({ draft, add, options, name, setting }: Strategy): void {
  const identity = setting("identity_field", "username");
  const registers = options.flag("registration_enabled?", false);
  add.action(
    registers ? "create" : "read",
    setting("sign_in_action_name", `sign_in_with_${name}`),
    {
      options: registers ? {} : GET,
      arguments: { [setting("token_param_name", "token")]: REQUIRED_STRING },
      metadata: TOKEN,
    },
  );
  const request = { arguments: identityArgument(draft, identity) };
  add.action("read", setting("request_action_name", `request_${name}`), request);
}

function rememberMe({ add, name, setting, issued }: Strategy): void {
  const spec = { options: GET, arguments: TOKEN, metadata: issued };
  add.action("read", setting("sign_in_action_name", `sign_in_with_${name}`), spec);
}

function confirmation({ add, options, setting }: Strategy): void {
  add.attribute(setting("confirmed_at_field", "confirmed_at"), { type: "utc_datetime_usec" });
  const spec = {
    options: { accept: options.names("monitor_fields") },
    arguments: { confirm: REQUIRED_STRING },
    metadata: TOKEN,
  };
  add.action("update", setting("confirm_action_name", "confirm"), spec);
}

function logOutEverywhere({ draft, add, setting }: Strategy): void {
  const spec = { arguments: { [setting("argument_name", "user")]: userArgument(draft) } };
  add.action("action", setting("action_name", "log_out_everywhere"), spec);
}

/** An OAuth strategy adds only a relationship, since the user writes its actions. */
function oauth({ add, options, setting }: Strategy): void {
  const destination = options.term("identity_resource");
  if (destination?.kind !== "module") return;
  const identities = {
    destination,
    destination_attribute: setting("identity_relationship_user_id_attribute", "user_id"),
  };
  add.relationship("has_many", setting("identity_relationship_name", "identities"), identities);
}

const OAUTH = "oauth2 oidc dynamic_oidc apple auth0 github google microsoft okta slack".split(" ");

const STRATEGIES = new Map(
  Object.entries({
    password,
    magic_link: magicLink,
    remember_me: rememberMe,
    confirmation,
    log_out_everywhere: logOutEverywhere,
    otp,
    totp,
    recovery_code: recoveryCode,
    webauthn,
    ...Object.fromEntries(OAUTH.map((name) => [name, oauth])),
  }),
);

const ADD_NOTHING = ["api_key", "audit_log"];

export const strategies: Extension = {
  module: "AshAuthentication",
  // Version 5 adds an action that looks a user up by the identity field, where the resource has none.
  mayAdd: (name) => /^get_by_(email|username)$/.test(name),
  add(draft) {
    const section = draft.section("authentication");
    const bySubject = section.atom("get_by_subject_action_name")?.name ?? "get_by_subject";
    const spec = { options: GET, arguments: { subject: { type: "string" } } };
    draft.additionsBy(section).action("read", bySubject, spec);

    const tokensEnabled = section.nested("tokens").some((tokens) => tokens.flag("enabled?", false));
    const groups = [...section.nested("strategies"), ...section.nested("add_ons")];
    for (const statement of groups.flatMap((group) => group.statement.body)) {
      const options = new Options(statement, draft.dsl.gaps);
      // No table describes the strategies of version 5, so their name is not bound.
      const name = (options.atom("name") ?? atomOf(statement.args[0]))?.name ?? statement.name;
      const setting = (option: string, fallback: string) => options.atom(option)?.name ?? fallback;
      const issued = tokensEnabled ? TOKEN : {};
      const run = STRATEGIES.get(statement.name);
      if (run) run({ draft, add: draft.additionsBy(options), options, setting, name, issued });
      else if (!ADD_NOTHING.includes(statement.name))
        draft.markIncomplete(
          `the \`${statement.name}\` strategy may add fields or actions`,
          statement.nameAt,
        );
    }
  },
};
