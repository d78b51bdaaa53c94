import { readContent } from "../../workspace/decode";
import type { Workspace } from "../../workspace/workspace";

/** The text of a file that the model does not follow, so it is read anew each time. */
export function textOfScript({ files, fileSystem }: Workspace, file: string): string {
  const isOpen = files.openFiles.get().includes(file);
  return (isOpen ? files.text(file) : readContent(fileSystem, file)?.text) ?? "";
}
