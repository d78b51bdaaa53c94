import { posix } from "node:path";
import { uniqueBy } from "../../../shared/src/collections";
import { changesSince } from "../features/api-changes/index";
import { reportOf } from "../features/api-changes/report";
import { explorerTree } from "../features/explorer";
import type { FileRange } from "../workspace/positions";
import { RevisionError, revisionsAround } from "../workspace/git";
import { onCustom, type Session } from "./session";

export function serveRequests(session: Session): void {
  const { workspace, uris } = session;

  onCustom(session, "ashLens/explorer", () =>
    explorerTree(workspace, (place) => uris.locationOf(place)),
  );
  onCustom(session, "ashLens/revisions", async () => {
    const lists = await Promise.all(workspace.folders.get().map(revisionsAround));
    return uniqueBy(lists.flat(), ({ name }) => name);
  });
  onCustom(session, "ashLens/apiChanges", async ({ against }, codebase) => {
    const label = ({ file, range }: FileRange) =>
      `${posix.relative(workspace.folders.get()[0] ?? "/", file)}:${range.start.line + 1}`;
    try {
      const comparison = await changesSince(codebase, against, { skipsFolders: true });
      return reportOf(comparison, label).map(({ text, place }) => ({
        text,
        location: place && uris.locationOf(place),
      }));
    } catch (error) {
      if (error instanceof RevisionError)
        return error.message.split("\n").map((text) => ({ text }));
      throw error;
    }
  });
}
