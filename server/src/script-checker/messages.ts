/** The messages between the server and the script checker's worker, all plain data. */
import type { Range } from "../../../shared/src/protocol";

export interface SourceFile {
  path: string;
  text: string;
}

export interface FrontEndPaths {
  /** The mix project's root. */
  root: string;
  clientFile: string;
}

export interface TraceRequest extends FrontEndPaths {
  /** A freshly generated client that replaces the files on disk, so that names lead to the present source. */
  client: (SourceFile & { keepBelow?: string | undefined })[];
  /** Every client name of the project. Other words are not traced. */
  names: string[];
  buffers: SourceFile[];
  /** Traces only the code of these files, and the values that it leads to. */
  only?: string[] | undefined;
}

/** A declaration in the client. */
export interface ClientDeclaration {
  file: string;
  offset: number;
  /** The name of the top-level declaration that contains this one, or else its own name. */
  within: string;
}

/** How a name is written, which decides how it is rewritten. */
export type NameForm =
  | "plain"
  /** `{ name }`, where the key is meant. */
  | "key shorthand"
  /** `{ name }`, where the imported value is meant. */
  | "value shorthand"
  /** `import { name }`. */
  | "import"
  /** A use of such an import. */
  | "imported";

export interface TracedName {
  file: string;
  range: Range;
  name: string;
  form: NameForm;
  /** Empty if only the spelling ties the name to the client. */
  targets: ClientDeclaration[];
  isSortKey: boolean;
  /** The name is in an `import` or an `export` statement. */
  isImport: boolean;
  /** The text before the name, if it has no targets. */
  before: string;
  /** The reason, if the name is only probably the client's. */
  doubt?: string | undefined;
}

/** A value, as far as the source spells it out. `open` says that it may hold more than is listed. */
export type ScriptValue = { file: string; range: Range } & (
  | { kind: "object"; entries: { key: string; value: ScriptValue }[]; open: boolean }
  | { kind: "list"; items: ScriptValue[]; open: boolean }
  | { kind: "text"; text: string }
  /** `texts` lists the strings that its type allows, if that is a union of string literals. */
  | { kind: "other"; mayBeNull: boolean; texts: string[] | undefined }
);

export interface TracedCall {
  file: string;
  /** The name that is called. */
  range: Range;
  callee: ClientDeclaration;
  config: ScriptValue;
}

export interface Trace {
  names: TracedName[];
  calls: TracedCall[];
}

/** How far a declaration of the client can be trusted to be the one that codegen would write. */
export interface Certainty {
  /** Nothing unknown could add members to it. */
  complete: boolean;
  /** Every type in it is known. */
  known: boolean;
}

/** The function that posts to each endpoint. Its URL is compared as a declaration named after the setting. */
export const ENDPOINT_SETTINGS: Record<string, string> = {
  executeActionRpcRequest: "run_endpoint",
  executeValidationRpcRequest: "validate_endpoint",
};

export interface CompareRequest {
  root: string;
  onDisk: string[];
  generated: string[];
  /** The generated declarations that take part. */
  compared: [name: string, certainty: Certainty][];
  /** Whether a declaration that is only on disk is certain to be gone from the source. */
  complete: boolean;
  /** For a client whose exact form is not known, only names are compared. */
  namesOnly: boolean;
}

/** The names that differ, and their text in both clients, in one layout for a diff. */
export interface ClientDiff {
  changed: string[];
  onDisk: string;
  generated: string;
}

export interface CheckerJobs {
  trace: [request: TraceRequest, result: Trace];
  compare: [request: CompareRequest, result: ClientDiff];
}

export type CheckerJob = {
  [Name in keyof CheckerJobs]: {
    id: number;
    name: Name;
    request: CheckerJobs[Name][0];
    /** Shared memory, whose only element is set to 1 to cancel the job. */
    cancelled: Int32Array;
  };
}[keyof CheckerJobs];

export type CheckerReply = { id: number } & ({ result: unknown } | { failure: string });
