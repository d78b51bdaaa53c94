import {
  CodeActionKind,
  createConnection,
  DidChangeConfigurationNotification,
  StreamMessageReader,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type InitializeParams,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Parse } from "../../../shared/src/elixir/parser";
import type { InitializationOptions } from "../../../shared/src/protocol";
import { SCRIPT_FILE } from "../frontend/files";
import { FrontEnd } from "../frontend/front-end";
import { nodeFileSystem } from "../workspace/file-system";
import { readSettings } from "../workspace/settings";
import { Workspace } from "../workspace/workspace";
import { FIX_ALL_KIND, LIST_PROBABLE_USES } from "./code-actions";
import { serveCompletion } from "./completion";
import { DirectWriter } from "./direct-writer";
import { FrontEndPublisher } from "./front-end-publisher";
import { collectWhenQuiet } from "./memory";
import { serveNavigation } from "./navigation";
import { Previews } from "./previews";
import { Publisher } from "./publisher";
import { isRequestFile, RequestFiles } from "./request-files";
import { serveRequests } from "./requests";
import type { Session } from "./session";
import { Uris } from "./uris";
import { DiskWatcher } from "./watching";

export function startServer(parse: Parse, version: string): void {
  // Watchers would keep the server running after its client has gone.
  process.stdin.on("close", () => process.exit());
  serve(
    createConnection(
      new StreamMessageReader(process.stdin),
      new DirectWriter(process.stdout, collectWhenQuiet()),
    ),
    new Workspace(nodeFileSystem, parse),
    version,
  );
}

export function serve(connection: Connection, workspace: Workspace, version: string): void {
  const documents = new TextDocuments(TextDocument);

  connection.onInitialize((params) => {
    const session: Session = {
      connection,
      documents,
      workspace,
      capabilities: params.capabilities,
      frontEnd: new FrontEnd(),
      uris: new Uris((path) => workspace.knownPath(path)),
    };
    const options = (params.initializationOptions ?? {}) as InitializationOptions;
    const publisher = new Publisher(session);
    const frontEndPublisher = new FrontEndPublisher(session, options);
    const watcher = new DiskWatcher(session, {
      source: () => publisher.schedule(),
      script: () => frontEndPublisher.schedule(),
    });
    workspace.folders.set(initialFolders(session, params));
    const requestFiles = new RequestFiles(session);
    const previews = new Previews(session);
    publisher.onPublish = () => {
      previews.anticipate();
      requestFiles.publish();
      frontEndPublisher.schedule();
    };
    followDocuments(session, publisher, frontEndPublisher);
    serveRequests(session, options);
    serveNavigation(session);
    serveCompletion(session, requestFiles);

    connection.onInitialized(() => {
      followFolders(session, publisher, watcher);
      const logFailure = (error: unknown) => {
        connection.console.error(String(error));
      };
      const ready = [followSettings(session, publisher), watcher.start()].map((step) =>
        step.catch(logFailure),
      );
      Promise.all(ready)
        .then(() => publisher.index())
        .catch(logFailure);
    });

    return {
      serverInfo: { name: "Ash Lens", version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        renameProvider: params.capabilities.textDocument?.rename?.prepareSupport
          ? { prepareProvider: true }
          : true,
        inlayHintProvider: true,
        workspaceSymbolProvider: true,
        executeCommandProvider: { commands: [LIST_PROBABLE_USES] },
        completionProvider: { triggerCharacters: ['"', ":", "["] },
        codeActionProvider: {
          codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL_KIND],
          resolveProvider: true,
        },
        codeLensProvider: {},
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });

  documents.listen(connection);
  connection.listen();
}

function initialFolders({ uris }: Session, params: InitializeParams): string[] {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- older clients send nothing else
  const given = params.workspaceFolders?.map(({ uri }) => uri) ?? [params.rootUri ?? ""];
  return given.flatMap((uri) => (uri && uris.pathOf(uri)) || []);
}

function followDocuments(
  { documents, workspace, uris }: Session,
  publisher: Publisher,
  frontEndPublisher: FrontEndPublisher,
): void {
  documents.onDidChangeContent(({ document }) => {
    if (isRequestFile(document)) return publisher.schedule();
    const file = uris.remember(document.uri);
    if (!file) return;
    workspace.openLooseFile(file);
    workspace.files.open(file, document.getText());
    if (SCRIPT_FILE.test(file)) return frontEndPublisher.schedule();
    publisher.schedule(file);
  });
  documents.onDidClose(({ document }) => {
    const file = uris.pathOf(document.uri);
    if (file) workspace.files.close(file);
    uris.forget(document.uri);
    publisher.schedule();
  });
}

function followFolders(
  { connection, workspace, uris, capabilities }: Session,
  publisher: Publisher,
  watcher: DiskWatcher,
): void {
  if (!capabilities.workspace?.workspaceFolders) return;
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    const paths = (folders: { uri: string }[]) =>
      folders.flatMap(({ uri }) => uris.pathOf(uri) ?? []);
    const kept = workspace.folders.get().filter((folder) => !paths(removed).includes(folder));
    workspace.folders.set([...kept, ...paths(added)]);
    void watcher.foldersChanged();
    publisher.schedule();
  });
}

async function followSettings(
  { connection, workspace, capabilities }: Session,
  publisher: Publisher,
): Promise<void> {
  const canAsk = capabilities.workspace?.configuration;
  const update = async (pushed?: { ashLens?: unknown }) => {
    workspace.settings.set(
      readSettings(
        canAsk ? await connection.workspace.getConfiguration("ashLens") : pushed?.ashLens,
      ),
    );
    publisher.schedule();
  };
  connection.onDidChangeConfiguration(
    ({ settings }) => void update(settings as { ashLens?: unknown } | undefined),
  );
  if (capabilities.workspace?.didChangeConfiguration?.dynamicRegistration)
    await connection.client.register(DidChangeConfigurationNotification.type, {
      section: "ashLens",
    });
  await update();
}
