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
    const add = draft.additionsBy(section);
    const nameOf = (name: string, kind: string) =>
      section.atom(`${name}_${kind}_name`)?.name ?? name;
    const required = { type: "string", "allow_nil?": false };
    const strategy = nameOf("strategy", "attribute");
    const uid = nameOf("uid", "attribute");
    const userId = nameOf("user_id", "attribute");

    add.attribute("id", { "writable?": true, "public?": false }, "uuid_primary_key");
    add.attribute(strategy, { ...required, "public?": true });
    add.attribute(uid, required);
    for (const [name, type] of Object.entries(TOKENS))
      add.attribute(nameOf(name, "attribute"), { type });
    const user = { destination: section.term("user_resource"), source_attribute: userId };
    add.relationship("belongs_to", nameOf("user", "relationship"), user);
    const keys = [strategy, uid].sort();
    if (!draft.identities.some((one) => one.keys.toSorted().join() === keys.join()))
      add.identity(`unique_on_${keys.join("_and_")}`, keys);

    const map = { type: "map", "allow_nil?": false };
    const upsert = {
      options: { accept: [strategy], "upsert?": true },
      arguments: {
        user_info: map,
        oauth_tokens: map,
        [userId]: { type: draft.typeOf(userId), "allow_nil?": false },
      },
    };
    add.action("create", nameOf("upsert", "action"), upsert);
    for (const type of ["destroy", "read"] as const)
      add.action(type, nameOf(type, "action"), { options: { "primary?": true } });
  },
};
