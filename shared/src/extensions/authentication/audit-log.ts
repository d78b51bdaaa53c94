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
    const add = draft.additionsBy(section);
    const setting = (group: string, option: string, fallback = option) =>
      section.nested(group).at(-1)?.atom(option)?.name ?? fallback;
    const nameOf = (attribute: string) => setting("attributes", attribute);

    add.attribute(nameOf("id"), { "writable?": true }, "uuid_v7_primary_key");
    add.attribute(nameOf("subject"), { type: "string", "public?": true });
    for (const [name, type] of Object.entries(ATTRIBUTES))
      add.attribute(nameOf(name), { type, "allow_nil?": false, "public?": true });
    add.action("create", setting("write_action", "name", "log_activity"), {
      options: { accept: ["*"] },
    });
    add.action("destroy", setting("destroy_action", "name", "expunge_logs"));
    add.action("read", setting("read_expired_action", "name", "read_expired"));
  },
};
