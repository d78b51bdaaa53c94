/** What the server and its TypeScript worker say to each other. All of it is plain data. */
import type { Range } from "../../../shared/src/protocol";

export interface SourceFile {
  path: string;
  text: string;
}

export interface Whereabouts {
  /** The mix project's root. */
  root: string;
  clientFile: string;
}

export interface TraceRequest extends Whereabouts {
  /** Stands in for the client on disk, so that names lead to the source as it is now. */
  client: (SourceFile & { keepBelow?: string | undefined })[];
  /** Every client name of the project. Other words are not looked into. */
  names: string[];
  buffers: SourceFile[];
  /** Follows only what starts in these files. */
  only?: string[] | undefined;
}

/** A declaration in the client. */
export interface Target {
  file: string;
  offset: number;
  /** The name of the top-level declaration that is or holds it. */
  within: string;
}

/** How a name is written, which decides how it is rewritten. */
export type Form =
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
  form: Form;
  /** Empty when nothing but the spelling ties it to the client. */
  targets: Target[];
  isSortKey: boolean;
  /** It is in an `import` or an `export` statement. */
  isImport: boolean;
  /** The text that leads up to it, for a name that has no targets. */
  before: string;
  /** Why it is only probably the client's name. */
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
  callee: Target;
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
  /** Whether what is only on disk is certain to be gone from the source. */
  complete: boolean;
  /** For a client whose exact form is not known, only names are compared. */
  namesOnly: boolean;
}

/** The declarations that differ, laid out alike. */
export interface Comparison {
  changed: string[];
  onDisk: string;
  generated: string;
}

export interface Jobs {
  trace: [request: TraceRequest, result: Trace];
  compare: [request: CompareRequest, result: Comparison];
}

export type Job = {
  [Name in keyof Jobs]: {
    id: number;
    name: Name;
    request: Jobs[Name][0];
    /** Its one element is set when the result is no longer wanted. */
    cancelled: Int32Array;
  };
}[keyof Jobs];

export type Answer = { id: number } & ({ result: unknown } | { failure: string });
