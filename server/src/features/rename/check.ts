import { byName } from "../../../../shared/src/collections";
import type { Declared } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { code } from "../../../../shared/src/prose";
import type { Named } from "../../../../shared/src/references/symbols";
import { RenameRefused } from "../../../../shared/src/rename/consequence";
import { checkProject } from "../../../../shared/src/rules/run";
import type { Workspace } from "../../workspace/workspace";
import type { NewTexts } from "../fixes";

/** Tries the new texts on the model. Throws on a new error or warning, or if an extension needs the old name. */
export function checkOutcome(
  workspace: Workspace,
  project: Project,
  symbol: Named,
  texts: NewTexts,
): void {
  const faults = () =>
    checkProject(project).findings.filter(
      ({ severity }) => severity === "error" || severity === "warning",
    );
  const before = faults();
  workspace.files.tentatively((setText) => {
    for (const [file, text] of texts) setText(file, text);
    const after = faults();
    const count = (all: typeof after, of: string) => all.filter((one) => one.code === of).length;
    const added = after.find(
      (one) =>
        count(after, one.code) > count(before, one.code) &&
        !before.some(({ message }) => message === one.message),
    );
    if (added) throw new RenameRefused(added.message);
    const { name } = symbol.declared;
    if (symbol.kind !== "field" && symbol.kind !== "action") return;
    const resource = project.resource(symbol.resource.name);
    const isField = symbol.kind === "field";
    const again = byName<Declared>(isField ? resource?.fields : resource?.actions, name);
    if (again?.addedBy)
      throw new RenameRefused(
        `${again.addedBy} expects ${isField ? "a field" : "an action"} called ${code(name)}, and would add its own.`,
      );
  });
}
