import {
  isPresent,
  joinSnippets,
  LIBRARIES,
  SIGNATURE,
  whyTooOld,
  wireNames,
  type PreviewedGenerator,
} from "../../api/index";
import { SwiftActionWriter } from "./actions";
import { describe } from "./describe";
import { runtime } from "./runtime/index";
import { settingsOf, CALLED_SIDES } from "./settings";
import { unitsOf } from "./units";

/** Foundation's ISO 8601 format style came with these releases. */
const REQUIREMENTS =
  "It needs Swift 6, and on Apple's platforms iOS 15, macOS 12, tvOS 15 or watchOS 8.";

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
  calls: {
    fileEnding: ".swift",
    namesOf: (project, contract) =>
      new SwiftActionWriter(unitsOf(project).scratch(), contract).callNames(),
  },
  note(project) {
    const { side } = settingsOf(project);
    const own = `Ash Lens's own client. It calls the actions of ${LIBRARIES[side].rpcSection}.`;
    return [own, whyTooOld(project, side)].filter(isPresent).join("\n");
  },
  baseFolder: (project) => settingsOf(project).base,

  generate(project, place) {
    const settings = settingsOf(project);
    const units = unitsOf(project);
    const shared = runtime(settings, wireNames(project, settings.side));
    const file = joinSnippets(
      [
        `// ${SIGNATURE}. Edit the Ash resources, not this file.\n// ${REQUIREMENTS}`,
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
