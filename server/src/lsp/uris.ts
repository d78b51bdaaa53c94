import { URI } from "vscode-uri";
import type { Location } from "../../../shared/src/protocol";
import { normalizePath } from "../workspace/file-system";
import type { FileRange } from "../workspace/positions";

/** Between URIs and paths. A file that the client has named keeps the client's spelling. */
export class Uris {
  readonly #asGiven = new Map<string, string>();

  /** Nothing for a URI that is not a file's, such as one side of a diff. */
  pathOf(uri: string): string | undefined {
    const parsed = URI.parse(uri);
    return parsed.scheme === "file" ? normalizePath(parsed.fsPath) : undefined;
  }

  remember(uri: string): string | undefined {
    const path = this.pathOf(uri);
    if (path) this.#asGiven.set(path, uri);
    return path;
  }

  uriOf(path: string): string {
    return this.#asGiven.get(path) ?? URI.file(path).toString();
  }

  locationOf({ file, range }: FileRange): Location {
    return { uri: this.uriOf(file), range };
  }
}
