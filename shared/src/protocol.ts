/** The requests and notifications that the VS Code client and the server add to LSP. */

import type { Diagram } from "./diagram";
import type { Side } from "./sides/index";

export type { FromDiagram, ToDiagram } from "./diagram";

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Location {
  uri: string;
  range: Range;
}

/** The id of a generator. */
export type PreviewLanguage = string;

export interface ClientLanguage {
  id: PreviewLanguage;
  name: string;
}

export interface InitializationOptions {
  /** The client has the preview commands, so the server may offer lenses that run them. */
  previews?: boolean;
  /** The client has the command that opens a request, so the server may offer a Try lens. */
  requests?: boolean;
  /** The client shows whether the generated client is out of date, so the server may keep checking. */
  drift?: boolean;
  /** The client's watcher reports every change in its folders, whoever made it. */
  watchesFiles?: boolean;
  /** The client sends every script that it has open, so one that it has not sent is as on disk. */
  syncsScripts?: boolean;
  /** The client answers `ashLens/mayRun`. Any other is asked by a message with buttons. */
  asksConsent?: boolean;
}

/** Opens the pane of the `language` that it is given, or asks which. */
export const PREVIEW_COMMAND = "ashLens.previewLanguage";
export const PREVIEW_BOTH_COMMAND = "ashLens.previewBoth";
/** The languages that "Both" stands for. */
export const BOTH: ClientLanguage[] = [
  { id: "typescript", name: "TypeScript" },
  { id: "kotlin", name: "Kotlin" },
];
/** The command that opens one language's pane, if the extension's manifest declares it. */
export const previewCommandOf = (name: string) => `ashLens.preview${name}`;

export const TRY_COMMAND = "ashLens.tryAction";
/** Takes any number of `TryParams`, and asks which is meant. */
export const CHOOSE_TO_TRY_COMMAND = "ashLens.chooseActionToTry";
export const REQUEST_LANGUAGE = "ashrpc";

export interface TryParams {
  /** The domain's file, and the RPC action in it. */
  uri: string;
  action: string;
  side: Side;
  /** The address of the user's own server, if the request will go there. */
  server?: string | undefined;
}

export interface RunParams {
  /** An `.ashrpc` document, and a place in one of its requests. */
  uri: string;
  position: Position;
  purpose: "run" | "validate";
}

/** A request as it is posted to a server. */
export interface Outgoing {
  /** Absent if the request names no action. */
  action: string | undefined;
  path: string;
  body: string;
  /** It names an actor or a seed, so it runs on the built-in store whatever server is set. */
  isLocal?: boolean | undefined;
}

export interface PreviewParams {
  /** The Elixir file and the cursor in it. */
  uri: string;
  position: Position;
  language: PreviewLanguage;
  scope: "module" | "client";
}

export interface Preview {
  text: string;
  /** What stands for the declaration under the cursor. */
  highlights: Range[];
  /** The line to bring into view: the first highlight, or else what is nearest to the cursor. */
  reveal?: Position | undefined;
  /** Set while the text is that of the last source that parsed. */
  staleBecause?: string | undefined;
}

export interface ProjectStatus {
  uri: string;
  /** What tells it from the workspace's other projects. Absent if there are none. */
  name?: string | undefined;
  resources: number;
  /** Present if some resources are only partly checked: how many, and why. */
  partlyChecked?: { resources: number; reasons: string[] } | undefined;
  env: string;
  manifestUri: string;
  /** Where Mix sees domains: the project itself, or in an umbrella the applications that list some. */
  appUris: string[];
  /** Absent for a project that has no TypeScript client. */
  ashTypescript?: { version: string; description: string } | undefined;
}

export interface Status {
  /** Present while the workspace is first read. */
  indexing?: { done: number; total: number };
  resources: number;
  projects: ProjectStatus[];
  unknowns: { subject: string; reason: string; location: Location }[];
}

export interface ExplorerNode {
  kind: "domain" | "resource" | "action";
  label: string;
  detail: string;
  /** For a domain in a workspace of several projects: the name of its project. */
  project?: string | undefined;
  location: Location | undefined;
  /** The language of the preview that the node opens. */
  language: PreviewLanguage;
  rpc?: Omit<TryParams, "uri">;
  children: ExplorerNode[];
}

/** How a project's client on disk differs from its source. */
export interface ClientDrift {
  projectUri: string;
  /** The names of the declarations that differ, or of the files if no declaration does. */
  changed: string[];
  unit: "declaration" | "file";
  /** How many errors in the source keep the client from being generated again. */
  errors: number;
  onDisk: string;
  generated: string;
  writtenByAshLens: boolean;
  /** Where `mix ash_typescript.codegen` writes this client whole. Absent if it does so nowhere. */
  mixUri: string | undefined;
}

/** Why nothing can be said of a project's client on disk. */
export interface NotCompared {
  isMissing: boolean;
  message: string;
}

/** The clients on disk, less those that match their source. */
export interface Clients {
  outdated: ClientDrift[];
  notCompared: (NotCompared & { projectUri: string })[];
}

/** A branch or tag. */
export interface Revision {
  name: string;
  kind: "branch" | "remote branch" | "tag";
  /** The first line of its commit's message, or of its own. */
  subject: string;
}

/** A line of a report, which may lead somewhere. */
export interface ReportLine {
  text: string;
  location?: Location | undefined;
}

/** What an explanation or a diagram is about. `uri` is any file of its project. */
export interface Topic {
  uri: string;
  module: string;
  action?: string | undefined;
}

export interface ExplanationText {
  text: string;
  /** For each line that has a source: its parts that have their own, and then the whole line. */
  links: { range: Range; target: Location }[];
}

export interface Requests {
  /** The resources, domains and actions that a file declares. */
  "ashLens/topics": [params: { uri: string }, result: { topic: Topic; range: Range }[] | null];
  /** The topic to show once the cursor has moved, given the one that is shown. */
  "ashLens/topicAt": [
    params: { cursor: { uri: string; position: Position }; shown?: Topic | undefined },
    result: Topic | null,
  ];
  "ashLens/explain": [params: Topic, result: ExplanationText | null];
  /** Each place in the diagram is an index into `places`, so that moving a line does not change it. */
  "ashLens/diagram": [
    params: Topic,
    result: { diagram: Diagram<number>; places: Location[] } | null,
  ];
  "ashLens/explorer": [params: null, result: ExplorerNode[] | null];
  /** The changes to the API since a git revision. */
  "ashLens/apiChanges": [params: { against: string }, result: ReportLine[] | null];
  "ashLens/revisions": [params: null, result: Revision[] | null];
  /** Null when the file has nothing to do with Ash. */
  "ashLens/preview": [params: PreviewParams, result: Preview | null];
  /** Every language that has a preview, the workspace's own too. */
  "ashLens/languages": [params: null, result: ClientLanguage[] | null];
  /** The languages that the lenses of a file offer. None if it has no resource or domain. */
  "ashLens/previewLanguages": [params: { uri: string }, result: PreviewLanguage[] | null];
  /** The Elixir declaration behind a position in a preview. */
  "ashLens/previewDefinition": [
    params: PreviewParams & { inPreview: Position },
    result: Location | null,
  ];
  /** The text of an `.ashrpc` document that holds a working request. */
  "ashLens/try": [params: TryParams, result: string | null];
  /** Where each request of an `.ashrpc` document is. */
  "ashLens/requestRanges": [
    params: { uri: string },
    result: (Range & Pick<Outgoing, "isLocal">)[] | null,
  ];
  /** Runs a request on the built-in store, and returns the response as JSON with comments. */
  "ashLens/run": [params: RunParams, result: string | null];
  /** A request as it is to be posted to a real server, or why it cannot be. */
  "ashLens/outgoing": [params: RunParams, result: Outgoing | { problem: string } | null];
  /** The places that the latest reply of the built-in store cites, each with its text, such as `lib/post.ex:12`. */
  "ashLens/replyPlaces": [params: null, result: { text: string; location: Location }[] | null];
  "ashLens/resetStore": [params: null, result: null];
}

/** The server asks whether it may run a generator of the workspace's, and gets true or false. */
export const MAY_RUN_REQUEST = "ashLens/mayRun";
export interface MayRunParams {
  file: string;
}
export const AGREE_TO_RUN = "Run It";
export const consentQuestion = (file: string) =>
  withoutLinks(
    `ashLens.generators names ${file}. Run it for previews and hover? It can do all that you can, now and after it is changed.`,
  );

export interface Notifications {
  "ashLens/status": Status;
  "ashLens/drift": Clients;
  /** Something was edited, so previews should be asked for again. */
  "ashLens/changed": null;
}

/** Lines as comments of a request or a response. A line break in one cannot end its comment. */
export function comments(lines: string[]): string {
  return lines.map((line) => `// ${line.replace(/[\p{Cc}\u2028\u2029]/gu, " ")}\n`).join("");
}

/** VS Code makes a link of `[label](target)` in a notification, and knows no way to escape it. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}
