import {
  joinSnippets,
  LIBRARIES,
  SIGNATURE,
  wireNames,
  type PreviewedGenerator,
} from "../../api/index";
import { describe } from "./describe";
import { runtime } from "./runtime/index";
import { settingsOf, CALLED_SIDES } from "./settings";
import { unitsOf } from "./units";

const IMPORTS = `import Foundation
#if canImport(FoundationNetworking)
import FoundationNetworking
#endif`;

export const swiftGenerator: PreviewedGenerator = {
  id: "swift",
  name: "Swift",
  fileEnding: ".swift",
  sides: CALLED_SIDES,
  describe,
  note: (project) =>
    `Ash Lens's own client. It calls the actions of ${LIBRARIES[settingsOf(project).side].rpcSection}.`,
  baseFolder: (project) => settingsOf(project).base,

  generate(project, place) {
    const settings = settingsOf(project);
    const units = unitsOf(project);
    const shared = runtime(settings, wireNames(project, settings.side));
    const file = joinSnippets(
      [
        `// ${SIGNATURE}. Edit the Ash resources, not this file.`,
        IMPORTS,
        ...units.all(),
        `${shared}\n`,
      ],
      "\n\n",
    );
    return { files: [{ path: place(settings.file), ...file }], unknownTypes: units.unknownTypes() };
  },

  declarationsOf: (project, name) => unitsOf(project).declarationsOf(name),
  actionsOf: (project, domain) => unitsOf(project).actionsOf(domain),
};
