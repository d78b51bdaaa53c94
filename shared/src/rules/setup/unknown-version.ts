import { whyTooOld } from "../../contract/typescript/old-versions";
import { dependencyPlace } from "../../model/library-version";
import { isNewerThanKnown, NEWEST_VERSION } from "../../sides/typescript/capabilities";
import type { Rule } from "../rule";

export const unknownVersion: Rule = {
  code: "unknown-version",
  severity: "information",
  documentation: `The project's version of ash_typescript is newer than any that Ash Lens knows, so the newest known rules apply.
A version before 0.10 is reported too if an update or destroy is exposed, since Ash Lens does not follow its \`primaryKey\`.`,
  example: { version: "1.0", remedy: "Update Ash Lens." },

  project(project) {
    const tooOld = whyTooOld(project, "typescript");
    if (tooOld) return [{ at: dependencyPlace(project.sources), message: tooOld }];
    const { number } = project.version();
    if (!isNewerThanKnown(number) || !project.hasTypescriptClient()) return [];
    const message = `Ash Lens knows ash_typescript up to ${NEWEST_VERSION}, and applies those rules to ${number}.`;
    return [{ at: dependencyPlace(project.sources), message }];
  },
};
