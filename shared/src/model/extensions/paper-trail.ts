import { entriesOf } from "../../elixir/term";
import type { Extension } from "./draft";

export const paperTrail: Extension = {
  module: "AshPaperTrail.Resource",
  add(draft) {
    const section = draft.section("paper_trail");
    const given = entriesOf(section.known("relationship_opts"));
    const { name, nameAt: at } = draft.dsl;
    draft.addField(
      "relationships",
      "has_many",
      "paper_trail_versions",
      {
        destination: section.term("version_resource") ?? {
          kind: "module",
          name: `${name}.Version`,
          at,
        },
        destination_attribute: "version_source_id",
        ...Object.fromEntries(given.map(({ key, value }) => [key.name, value])),
      },
      section,
    );
  },
};
