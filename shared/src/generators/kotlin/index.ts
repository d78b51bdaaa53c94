import {
  isPresent,
  joinSnippets,
  SIGNATURE,
  whyTooOld,
  wireNames,
  type PreviewedGenerator,
} from "../../api/index";
import { callNames } from "./call-names";
import { describe } from "./describe";
import { imports, runtime } from "./runtime";
import { CALLED_SIDES, settingsOf } from "./settings";
import { unitsOf } from "./units";

const OWN_DESIGN = "Ash Lens's own client, not the output of ash_kotlin_multiplatform.";

export const kotlinGenerator: PreviewedGenerator = {
  id: "kotlin",
  name: "Kotlin",
  sides: CALLED_SIDES,
  describe,
  calls: { fileEnding: ".kt", namesOf: callNames },

  note(project) {
    const { side } = settingsOf(project);
    const called = side !== "kotlin" && "It calls the actions of typescript_rpc.";
    return [OWN_DESIGN, called, whyTooOld(project, side)].filter(isPresent).join("\n");
  },

  baseFolder: (project) => settingsOf(project).place.base,

  generate(project, place) {
    const settings = settingsOf(project);
    const units = unitsOf(project);
    const { text, marks } = joinSnippets(
      [
        `// ${SIGNATURE}. Edit the Ash resources, not this file.\n// ${OWN_DESIGN}`,
        `package ${settings.packageName}`,
        imports(settings),
        ...units.all(),
        ...runtime(settings, wireNames(project, settings.side)),
      ],
      "\n\n",
    );
    return {
      files: [{ path: place(settings.file), text: `${text}\n`, marks }],
      unknownTypes: units.unknownTypes(),
    };
  },

  declarationsOf: (project, name) => unitsOf(project).declarationsOf(name),
  actionsOf: (project, domain) => unitsOf(project).actionsOf(domain),
};
