import type { Extension } from "../package";

/** The attributes that the section can rename, with their types. */
const TOKENS = {
  access_token: "string",
  access_token_expires_at: "utc_datetime_usec",
  refresh_token: "string",
};

/** The resource that links a user to their account with an OAuth provider. */
export const userIdentity: Extension = {
  module: "AshAuthentication.UserIdentity",
  // The keys of its identity, and so the name, differ between versions.
  mayAdd: (name) => name.startsWith("unique_on_"),
  add(draft) {
    const section = draft.section("user_identity");
    const nameOf = (name: string, kind: string) =>
      section.atom(`${name}_${kind}_name`)?.name ?? name;
    const required = { type: "string", "allow_nil?": false };
    const [strategy, uid, userId] = [
      nameOf("strategy", "attribute"),
      nameOf("uid", "attribute"),
      nameOf("user_id", "attribute"),
    ];

    draft.addField(
      "attributes",
      "uuid_primary_key",
      "id",
      { "writable?": true, "public?": false },
      section,
    );
    draft.addAttribute(strategy, { ...required, "public?": true }, section);
    draft.addAttribute(uid, required, section);
    for (const [name, type] of Object.entries(TOKENS))
      draft.addAttribute(nameOf(name, "attribute"), { type }, section);
    const user = { destination: section.term("user_resource"), source_attribute: userId };
    draft.addField("relationships", "belongs_to", nameOf("user", "relationship"), user, section);
    const keys = [strategy, uid].sort();
    if (!draft.identities.some((one) => one.keys.toSorted().join() === keys.join()))
      draft.addIdentity(`unique_on_${keys.join("_and_")}`, keys, {}, section);

    const map = { type: "map", "allow_nil?": false };
    const upsert = {
      options: { accept: [strategy], "upsert?": true },
      arguments: {
        user_info: map,
        oauth_tokens: map,
        [userId]: { type: draft.typeOf(userId), "allow_nil?": false },
      },
    };
    draft.addAction("create", nameOf("upsert", "action"), upsert, section);
    for (const type of ["destroy", "read"] as const)
      draft.addAction(type, nameOf(type, "action"), { options: { "primary?": true } }, section);
  },
};
