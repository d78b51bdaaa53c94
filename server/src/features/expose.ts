import type { Fix } from "../../../shared/src/editing/change";
import { contains } from "../../../shared/src/elixir/span";
import type { Position } from "../../../shared/src/protocol";
import { exposeActionFix } from "../../../shared/src/rules/exposure/fixes/expose";
import type { Project } from "../../../shared/src/model/project";
import type { Workspace } from "../workspace/workspace";
import { diagnosticsOf } from "./diagnostics";
import { fixesFor, prepareFix, type NewTexts } from "./fixes";
import { shownSides } from "./languages";
import { dslOwnerAt } from "./modules-at";

/** The diagnostics that keep codegen from finding an exposed action, in the order in which to fix them. */
const PREREQUISITES = ["unlisted-resource", "unconfigured-domain", "missing-manifest-module"];

/** Fixes that expose the action on the cursor's line, one for each side that does not expose it yet. */
export function exposuresAt(
  workspace: Workspace,
  project: Project,
  file: string,
  position: Position,
): Fix[] {
  const offset = workspace.positions.offsetOf(file, position);
  const resource = project.resource(dslOwnerAt(project, file, offset) ?? "");
  const onLine = (resource?.actions ?? []).filter(
    ({ nameAt, cause }) =>
      nameAt.file === file &&
      (!cause || cause.kind === "defaults") &&
      workspace.positions.locate(nameAt)?.range.start.line === position.line,
  );
  const under = onLine.filter(({ nameAt }) => contains(nameAt, file, offset));
  if (!resource) return [];
  return (under.length > 0 ? under : onLine).flatMap((action) =>
    shownSides(workspace, project)
      .filter((side) =>
        project
          .blocksExposing(side, resource.name)
          .every(({ actions }) => actions.every((rpc) => rpc.action.name !== action.name)),
      )
      .flatMap((side) => exposeActionFix(project, resource, action, side) ?? []),
  );
}

/** The new texts after an exposure fix and the fixes of any `PREREQUISITES` that it leaves unmet. */
export function completeExposure(
  workspace: Workspace,
  project: Project,
  file: string,
  fix: Fix,
): NewTexts | undefined {
  const texts = prepareFix(workspace, project, fix)?.texts;
  if (!texts) return undefined;
  return workspace.files.tentatively((setText) => {
    for (const [changed, text] of texts) setText(changed, text);
    for (const code of PREREQUISITES) {
      const lack = diagnosticsOf(workspace, project).find(
        (one) =>
          one.finding.code === code &&
          (one.file === file || texts.has(one.file) || !one.file.endsWith(".ex")),
      );
      for (const [changed, text] of (lack && fixesFor(workspace, lack)[0]?.texts) ?? []) {
        setText(changed, text);
        texts.set(changed, text);
      }
    }
    return texts;
  });
}
