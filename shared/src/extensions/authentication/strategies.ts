import { atomOf } from "../../elixir/term";
import { Options } from "../../model/options";
import type { Extension } from "../package";
import { GET, REQUIRED_STRING, TOKEN, userArgument, type Strategy } from "./strategy";
import { otp, recoveryCode, totp, webauthn } from "./version-5";

function password({ draft, options, name, setting, issued }: Strategy): void {
  const identity = setting("identity_field", "username");
  const identityArgument = { [identity]: { type: draft.typeOf(identity), "allow_nil?": false } };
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
    draft.addAction(
      "create",
      setting("register_action_name", `register_with_${name}`),
      spec,
      options,
    );
  }
  if (options.flag("sign_in_enabled?", true)) {
    const spec = {
      options: GET,
      arguments: { ...identityArgument, [field]: REQUIRED_STRING },
      metadata: issued,
    };
    draft.addAction("read", setting("sign_in_action_name", `sign_in_with_${name}`), spec, options);
  }
  if (options.flag("sign_in_tokens_enabled?", true)) {
    const spec = { options: GET, arguments: TOKEN, metadata: TOKEN };
    draft.addAction(
      "read",
      setting("sign_in_with_token_action_name", "sign_in_with_token"),
      spec,
      options,
    );
  }
  for (const reset of options.nested("resettable")) {
    const request =
      reset.atom("request_password_reset_action_name")?.name ??
      `request_password_reset_with_${name}`;
    draft.addAction("read", request, { arguments: identityArgument }, reset);
    draft.addAction(
      "update",
      reset.atom("password_reset_action_name")?.name ?? `password_reset_with_${name}`,
      {
        options: { accept: [] },
        arguments: { reset_token: { type: "string" }, ...newPassword },
        metadata: TOKEN,
      },
      reset,
    );
  }
}

function magicLink({ draft, options, name, setting }: Strategy): void {
  const identity = setting("identity_field", "username");
  const registers = options.flag("registration_enabled?", false);
  draft.addAction(
    registers ? "create" : "read",
    setting("sign_in_action_name", `sign_in_with_${name}`),
    {
      options: registers ? {} : GET,
      arguments: { [setting("token_param_name", "token")]: REQUIRED_STRING },
      metadata: TOKEN,
    },
    options,
  );
  const request = {
    arguments: { [identity]: { type: draft.typeOf(identity), "allow_nil?": false } },
  };
  draft.addAction("read", setting("request_action_name", `request_${name}`), request, options);
}

function rememberMe({ draft, options, name, setting, issued }: Strategy): void {
  const spec = { options: GET, arguments: TOKEN, metadata: issued };
  draft.addAction("read", setting("sign_in_action_name", `sign_in_with_${name}`), spec, options);
}

function confirmation({ draft, options, setting }: Strategy): void {
  draft.addAttribute(
    setting("confirmed_at_field", "confirmed_at"),
    { type: "utc_datetime_usec" },
    options,
  );
  const spec = {
    options: { accept: options.names("monitor_fields") },
    arguments: { confirm: REQUIRED_STRING },
    metadata: TOKEN,
  };
  draft.addAction("update", setting("confirm_action_name", "confirm"), spec, options);
}

function logOutEverywhere({ draft, options, setting }: Strategy): void {
  const spec = { arguments: { [setting("argument_name", "user")]: userArgument(draft) } };
  draft.addAction("action", setting("action_name", "log_out_everywhere"), spec, options);
}

/** The user writes the actions of these strategies. */
function oauth({ draft, options, setting }: Strategy): void {
  const destination = options.term("identity_resource");
  if (destination?.kind !== "module") return;
  const identities = {
    destination,
    destination_attribute: setting("identity_relationship_user_id_attribute", "user_id"),
  };
  draft.addField(
    "relationships",
    "has_many",
    setting("identity_relationship_name", "identities"),
    identities,
    options,
  );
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
    draft.addAction(
      "read",
      bySubject,
      { options: GET, arguments: { subject: { type: "string" } } },
      section,
    );

    const tokensEnabled = section.nested("tokens").some((tokens) => tokens.flag("enabled?", false));
    const groups = [...section.nested("strategies"), ...section.nested("add_ons")];
    for (const statement of groups.flatMap((group) => group.statement.body)) {
      const options = new Options(statement, draft.dsl.gaps);
      // No table describes the strategies of version 5, so their name is not bound.
      const name = (options.atom("name") ?? atomOf(statement.args[0]))?.name ?? statement.name;
      const setting = (option: string, fallback: string) => options.atom(option)?.name ?? fallback;
      const add = STRATEGIES.get(statement.name);
      add?.({
        draft,
        options,
        setting,
        name,
        issued: tokensEnabled ? TOKEN : {},
      });
      if (!add && !ADD_NOTHING.includes(statement.name))
        draft.markIncomplete(
          `the \`${statement.name}\` strategy may add fields or actions`,
          statement.nameAt,
        );
    }
  },
};
