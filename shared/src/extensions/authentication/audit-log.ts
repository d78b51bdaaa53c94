import type { Extension } from "../package";

const ATTRIBUTES = {
  strategy: "atom",
  audit_log: "atom",
  logged_at: "utc_datetime_usec",
  action_name: "atom",
  status: "atom",
  extra_data: "map",
  resource: "atom",
};

/** The resource in which the `audit_log` add-on stores its entries. */
export const auditLog: Extension = {
  module: "AshAuthentication.AuditLogResource",
  // Version 5 adds these two attributes.
  mayAdd: (name) => name === "identity" || name === "client_ip",
  add(draft) {
    const section = draft.section("audit_log");
    const setting = (group: string, option: string, fallback = option) =>
      section.nested(group).at(-1)?.atom(option)?.name ?? fallback;
    const nameOf = (attribute: string) => setting("attributes", attribute);

    draft.addField(
      "attributes",
      "uuid_v7_primary_key",
      nameOf("id"),
      { "writable?": true },
      section,
    );
    draft.addAttribute(nameOf("subject"), { type: "string", "public?": true }, section);
    for (const [name, type] of Object.entries(ATTRIBUTES))
      draft.addAttribute(nameOf(name), { type, "allow_nil?": false, "public?": true }, section);
    draft.addAction(
      "create",
      setting("write_action", "name", "log_activity"),
      { options: { accept: ["*"] } },
      section,
    );
    draft.addAction("destroy", setting("destroy_action", "name", "expunge_logs"), {}, section);
    draft.addAction("read", setting("read_expired_action", "name", "read_expired"), {}, section);
  },
};
