import { URI } from "vscode-uri";
import {} from "../../../shared/src/memo";
import { resolvePath } from "../../../shared/src/paths";
import type { Location } from "../../../shared/src/protocol";
import type { FileRange } from "../workspace/positions";

/** Converts between URIs and paths. An opened file keeps the client's spelling of its URI. */
export class Uris {
  readonly #asGiven = new Map<string, string>();
  readonly #paths = new Map<string, string>();

  constructor(private readonly knownPath: (path: string) => string) {}

  /** A URI of another scheme than `file`, such as one side of a diff, has no path. */
  pathOf(uri: string): string | undefined {
    const remembered = this.#paths.get(uri);
    if (remembered) return remembered;
    const { scheme, authority, path } = URI.parse(uri);
    if (scheme !== "file") return undefined;
    return resolvePath("/", authority ? `//${authority}${path}` : path);
  }

  remember(uri: string): string | undefined {
    const given = this.pathOf(uri);
    if (!given || this.#paths.has(uri)) return given;
    const path = this.knownPath(given);
    this.#asGiven.set(path, uri);
    this.#paths.set(uri, path);
    return path;
  }

  forget(uri: string): void {
    this.#paths.delete(uri);
  }

  uriOf(path: string): string {
    return this.#asGiven.get(path) ?? URI.file(path).toString();
  }

  locationOf({ file, range }: FileRange): Location {
    return { uri: this.uriOf(file), range };
  }
}
