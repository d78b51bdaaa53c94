import type { ClientLanguage, Position, Preview } from "../../../shared/src/protocol";
import type { SideDefinition } from "../../../shared/src/sides/define";
import type { PreviewRequest } from "../features/preview";
import type { FileRange } from "../workspace/positions";
import type { Settings } from "../workspace/settings";

/** What the server needs to know of a generator that it does not load itself. */
export interface GeneratorFacts extends ClientLanguage {
  lineComment: string;
  side: SideDefinition | undefined;
}

export interface Jobs {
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

export type Job = { [Kind in keyof Jobs]: { kind: Kind; params: Jobs[Kind][0] } }[keyof Jobs];

export interface Question {
  job: Job;
  state: WorkspaceState;
}

/** `started` says that the workspace is read, and the user's code has its turn. */
export type Answer = { started: true } | { result: unknown } | { failure: string };
