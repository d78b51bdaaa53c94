import { unique } from "../../../../shared/src/collections";
import { readContent } from "../../workspace/decode";
import { linesOf, type FileRange } from "../../workspace/positions";
import type { Workspace } from "../../workspace/workspace";

/** The buffer of an open file, or else its text on disk. Nothing watches a script, so it is read each time. */
export function textOfScript({ files, fileSystem }: Workspace, file: string): string {
  const isOpen = files.openFiles.get().includes(file);
  return (isOpen ? files.text(file) : readContent(fileSystem, file)?.text) ?? "";
}

/** The lines of the files that some places are in, by file. */
export function linesByFile(workspace: Workspace, places: FileRange[]) {
  const files = unique(places.map(({ file }) => file));
  return new Map(files.map((file) => [file, linesOf(textOfScript(workspace, file))]));
}
