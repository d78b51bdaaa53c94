import { named } from "../../dsl/meaning";
import type { Extension, Package } from "../package";
import words from "./words.json";

/** AshTranslation stores translations in embedded resources, which it defines below the resource. */
const extension: Extension = {
  module: "AshTranslation.Resource",
  definesModules: true,
  add(draft) {
    const section = draft.section("translations");
    const add = draft.additionsBy(section);
    const type = draft.module(`${draft.dsl.name}.Translations`);
    add.attribute("translations", { type, "public?": section.flag("public?", false) });
  },
};

export const translation: Package = {
  app: "ash_translation",
  namespace: "AshTranslation",
  words,
  meanings: { translations: { fields: named("attribute", { ifWrong: "error" }) } },
  extensions: [extension],
};
