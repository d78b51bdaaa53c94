import { TextDocument } from "vscode-languageserver-textdocument";
import {
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type InitializeParams,
} from "vscode-languageserver/node";
import type { Parse } from "../../../shared/src/elixir/parser";
import type { InitializationOptions } from "../../../shared/src/protocol";
import { SCRIPT_FILE } from "../script-checker/files";
import { ScriptChecker } from "../script-checker/script-checker";
import { nodeFileSystem } from "../workspace/file-system";
import { Workspace } from "../workspace/workspace";
import { serveCallHierarchy } from "./call-hierarchy";
import { codeActionCapabilities, serveCodeActions } from "./code-action-requests";
import { serveCompletion } from "./completion";
import { openConnection } from "./connection";
import { serveExplanations } from "./explanations";
import { FrontEndPublisher } from "./front-end-publisher";
import { serveLenses } from "./lenses";
import { serveNavigation } from "./navigation";
import { servePreviews } from "./previews";
import { Publisher } from "./publisher";
import { isRequestFile, RequestFiles } from "./request-files";
import { serveRequests } from "./requests";
import { logFailure, warnUser, type Session } from "./session";
import { SettingsFollower } from "./settings";
import { serveSignatureHelp } from "./signature-help";
import { UnusedHints } from "./unused-hints";
import { Uris } from "./uris";
import { DiskWatcher } from "./watching";
import { serveOutline } from "./outline";
import { ownGeneratorsOf } from "./own-generators";

export function startServer(parse: Parse, version: string): void {
  // Watchers would keep the server running after its client has gone.
  process.stdin.on("close", () => process.exit());
  const connection = openConnection(process.stdin, process.stdout);
  serve(connection, new Workspace(nodeFileSystem, parse), version);
}

export function serve(
  connection: Connection,
  workspace: Workspace,
  version: string,
  frontEnd = new ScriptChecker(),
): void {
  const documents = new TextDocuments(TextDocument);

  connection.onInitialize((params) => {
    const noted = new Set<string>();
    const options = (params.initializationOptions ?? {}) as InitializationOptions;
    const session: Session = {
      connection,
      documents,
      workspace,
      capabilities: params.capabilities,
      frontEnd,
      // An editor sends `clientInfo`. A client without it is a tool, which has no buffers but those
      // that it opens here.
      hidesScripts: params.clientInfo !== undefined && !options.syncsScripts,
      uris: new Uris((path) => workspace.knownPath(path)),
      note(message) {
        if (!noted.has(message)) warnUser(session, message);
        noted.add(message);
      },
    };
    const publisher = new Publisher(session);
    const unused = new UnusedHints(session, () => publisher.schedule());
    publisher.hints = () => unused.diagnostics();
    // An edit to a script starts no round of publishing.
    documents.onDidChangeContent(() => unused.schedule());
    const frontEndPublisher = new FrontEndPublisher(session, options);
    workspace.folders.set(initialFolders(session, params));
    const watcher = new DiskWatcher(session, options, {
      source: () => publisher.schedule(),
      script() {
        unused.schedule();
        frontEndPublisher.schedule();
        ownGenerators.update();
      },
    });
    const settings = new SettingsFollower(session, () => publisher.schedule());
    const requestFiles = new RequestFiles(session);
    const ownGenerators = ownGeneratorsOf(session, options, () => publisher.schedule());
    publisher.onPublish = () => {
      ownGenerators.update();
      requestFiles.publish();
      unused.schedule();
      frontEndPublisher.schedule();
      settings.reportProblems();
      watcher.coverProjects();
    };
    followDocuments(session, publisher, frontEndPublisher);
    serveRequests(session);
    serveCodeActions(session);
    servePreviews(session, ownGenerators);
    serveExplanations(session);
    serveLenses(session, options, ownGenerators);
    serveNavigation(session, requestFiles, ownGenerators);
    serveCompletion(session, requestFiles);
    serveSignatureHelp(session);
    serveOutline(session);
    serveCallHierarchy(session);

    connection.onInitialized(() => {
      followFolders(session, publisher, watcher);
      Promise.all([settings.start(), watcher.start()])
        .then(() => publisher.index())
        .catch((error: unknown) => logFailure(session, "Reading the workspace", error));
    });

    return {
      serverInfo: { name: "Ash Lens", version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        callHierarchyProvider: true,
        renameProvider: params.capabilities.textDocument?.rename?.prepareSupport
          ? { prepareProvider: true }
          : true,
        inlayHintProvider: true,
        documentSymbolProvider: params.capabilities.textDocument?.documentSymbol?.labelSupport
          ? { label: "Ash Lens" }
          : true,
        workspaceSymbolProvider: true,
        completionProvider: { triggerCharacters: ['"', ":", "[", "."] },
        signatureHelpProvider: { triggerCharacters: ["(", ","] },
        ...codeActionCapabilities(session),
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
    const file = uris.remember(document.uri);
    const wasOpen = !!file && workspace.files.openFiles.get().includes(file);
    if (file && !isRequestFile(document)) workspace.openLooseFile(file);
    if (file) workspace.files.open(file, document.getText());
    if (isRequestFile(document)) return publisher.schedule();
    if (!file) return;
    if (SCRIPT_FILE.test(file)) return frontEndPublisher.schedule();
    publisher.schedule(file, wasOpen);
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
    watcher.foldersChanged(paths(added), paths(removed));
    publisher.schedule();
  });
}
