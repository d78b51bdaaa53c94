import type { ClientLanguage, Position, Preview } from "../../../shared/src/protocol";
import type { SideDefinition } from "../../../shared/src/sides/define";
import type { PreviewRequest } from "../features/preview";
import type { FileRange } from "../workspace/positions";
import type { Settings } from "../workspace/settings";

/** The server's view of a generator, which only the worker loads. */
export interface GeneratorFacts extends ClientLanguage {
  lineComment: string;
  side: SideDefinition | undefined;
}

export interface GeneratorJobs {
  facts: [params: null, result: GeneratorFacts];
  preview: [params: PreviewRequest, result: Preview | undefined];
  definition: [params: PreviewRequest & { inPreview: Position }, result: FileRange | undefined];
  hover: [params: { file: string; position: Position }, result: string | undefined];
}

/** All that the worker needs to read the workspace as the server does. */
export interface WorkspaceState {
  folders: string[];
  settings: Settings;
  buffers: Map<string, string>;
  diskChanges: number;
  sides: SideDefinition[];
}

export type GeneratorJob = {
  [Kind in keyof GeneratorJobs]: { kind: Kind; params: GeneratorJobs[Kind][0] };
}[keyof GeneratorJobs];

export interface WorkerRequest {
  job: GeneratorJob;
  state: WorkspaceState;
}

/** `started` says that the workspace has been read, and that the user's code begins to run. */
export type WorkerReply = { started: true } | { result: unknown } | { failure: string };
