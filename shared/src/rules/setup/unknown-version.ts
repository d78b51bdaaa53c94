import { dependencyPlace } from "../../model/library-version";
import { isNewerThanKnown, NEWEST_VERSION } from "../../sides/typescript/capabilities";
import type { Rule } from "../rule";

export const unknownVersion: Rule = {
  code: "unknown-version",
  severity: "information",
  documentation: `The project's version of ash_typescript is newer than any that Ash Lens knows, so the newest known rules apply.`,
  example: { version: "1.0", remedy: "Update Ash Lens." },

  project(project) {
    const { number } = project.version();
    if (!isNewerThanKnown(number) || !project.hasTypescriptClient()) return [];
    const message = `Ash Lens knows ash_typescript up to ${NEWEST_VERSION}, and applies those rules to ${number}.`;
    return [{ at: dependencyPlace(project.sources), message }];
  },
};
