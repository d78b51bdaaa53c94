import { ATTRIBUTE, DOMAIN, named, RESOURCE } from "../../dsl/meaning";
import { entriesOf, moduleTerm } from "../../elixir/term";
import type { Extension, Package } from "../package";
import words from "./words.json";

const extension: Extension = {
  module: "AshPaperTrail.Resource",
  definesModules: true,
  add(draft) {
    const section = draft.section("paper_trail");
    const add = draft.additionsBy(section);
    const given = entriesOf(section.known("relationship_opts"));
    const { name, nameAt } = draft.dsl;
    add.relationship("has_many", "paper_trail_versions", {
      destination: section.term("version_resource") ?? moduleTerm(`${name}.Version`, nameAt),
      destination_attribute: "version_source_id",
      ...Object.fromEntries(given.map(({ key, value }) => [key.name, value])),
    });
  },
};

export const paperTrail: Package = {
  app: "ash_paper_trail",
  namespace: "AshPaperTrail",
  words,
  meanings: {
    paper_trail: {
      attributes_as_attributes: ATTRIBUTE,
      // Projects ignore the usual timestamps everywhere, which does no harm where one is absent.
      ignore_attributes: named("attribute", {
        besides: ["inserted_at", "created_at", "updated_at"],
      }),
      ignore_actions: named("action"),
      on_actions: named("action"),
      destination: RESOURCE,
      domain: DOMAIN,
    },
  },
  extensions: [extension],
  rename: {
    namedAfterField: ({ extensions }, { kind, name }) =>
      kind === "attribute" && extensions.includes(extension.module)
        ? `the key \`${name}\` in new versions of the paper trail`
        : undefined,
  },
};
