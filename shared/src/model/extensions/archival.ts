import type { Extension } from "./draft";

export const archival: Extension = {
  module: "AshArchival.Resource",
  add(draft) {
    if (draft.embedded) return;
    const section = draft.section("archive");
    const type = section.term("attribute_type") ?? "utc_datetime_usec";
    draft.addAttribute(section.atom("attribute")?.name ?? "archived_at", { type }, section);

    // A soft destroy is an update underneath, so it may accept attributes.
    const excluded = section.names("exclude_destroy_actions");
    for (const action of draft.actions)
      if (action.type === "destroy" && !excluded.includes(action.name)) action.soft = true;
  },
};
