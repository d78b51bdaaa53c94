import { unknownsOf } from "../../../shared/src/introspection/unknowns";
import type { FileRange } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";

export function locatedUnknowns(
  workspace: Workspace,
): (FileRange & { subject: string; reason: string })[] {
  return workspace
    .projects()
    .flatMap(unknownsOf)
    .flatMap(({ subject, reason, at }) => {
      const place = workspace.positions.locate(at);
      return place ? [{ ...place, subject, reason }] : [];
    });
}
