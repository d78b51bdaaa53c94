import fs from "node:fs";
import { CLI, scratchFolder } from "./disk";

/** A home folder that holds the built `ash-lens`, for an editor or a hook to find on its PATH. */
export function folderWithCommand(files = {}) {
  const home = scratchFolder(files);
  fs.writeFileSync(`${home}/ash-lens`, `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, {
    mode: 0o755,
  });
  return home;
}
