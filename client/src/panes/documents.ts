import * as vscode from "vscode";

/** With a byte order mark, VS Code decodes a pane as UTF-8 whatever `files.encoding` says. */
const BYTE_ORDER_MARK = "\ufeff";

const REPEATS = 5;
const REPEAT_AFTER_MS = 1000;

function refuse(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}

/**
 * The read-only documents of one kind of pane. They are a file system because VS Code restores the tabs
 * of files after a reload, and drops those of a `TextDocumentContentProvider`. The manifest must list
 * `onFileSystem:<scheme>` among its activation events.
 */
export class PaneDocuments implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly #registration: vscode.Disposable;
  /** Stands in for the modification time. VS Code reads a file again only if that has changed. */
  #revision = 1;
  /** The timer of the next repeated refresh, by the document's path. */
  readonly #repeats = new Map<string, NodeJS.Timeout>();

  constructor(
    scheme: string,
    private readonly textOf: (uri: vscode.Uri) => string,
  ) {
    // VS Code takes a file with a NUL character for binary, and does not show it.
    const bytesOf = (uri: vscode.Uri) =>
      Buffer.from(BYTE_ORDER_MARK + textOf(uri).replaceAll("\0", "␀"));
    const provider: vscode.FileSystemProvider = {
      onDidChangeFile: this.#changed.event,
      watch: () => vscode.Disposable.from(),
      stat: (uri) => ({
        type: uri.path === "/" ? vscode.FileType.Directory : vscode.FileType.File,
        ctime: 0,
        mtime: this.#revision,
        size: bytesOf(uri).length,
      }),
      readFile: bytesOf,
      readDirectory: () => [],
      createDirectory: refuse,
      writeFile: refuse,
      delete: refuse,
      rename: refuse,
    };
    this.#registration = vscode.workspace.registerFileSystemProvider(scheme, provider, {
      isCaseSensitive: true,
      isReadonly: true,
    });
  }

  /** Makes the editor read a pane's text again. */
  refresh(uri: vscode.Uri): void {
    this.#revision++;
    this.#changed.fire([{ type: vscode.FileChangeType.Changed, uri }]);
  }

  /** The editor can lose one of several quick updates, so this repeats the refresh until it shows the text. */
  refreshUntilShown(uri: vscode.Uri, repeats = REPEATS): void {
    this.refresh(uri);
    const isBehind = (document: vscode.TextDocument) =>
      document.uri.scheme === uri.scheme &&
      document.uri.path === uri.path &&
      document.getText() !== this.textOf(uri);
    clearTimeout(this.#repeats.get(uri.path));
    const timer = setTimeout(() => {
      if (repeats > 0 && vscode.workspace.textDocuments.some(isBehind))
        this.refreshUntilShown(uri, repeats - 1);
    }, REPEAT_AFTER_MS);
    this.#repeats.set(uri.path, timer);
  }

  dispose(): void {
    for (const timer of this.#repeats.values()) clearTimeout(timer);
    this.#registration.dispose();
    this.#changed.dispose();
  }
}
