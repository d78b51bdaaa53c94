/** The requests and notifications that the VS Code client and the server add to LSP. */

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

export type PreviewLanguage = "typescript" | "kotlin";

export interface InitializationOptions {
  /** The client has the preview commands, so the server may offer lenses that run them. */
  previews?: boolean;
}

export const PREVIEW_COMMANDS = {
  typescript: "ashLens.previewTypeScript",
  kotlin: "ashLens.previewKotlin",
  both: "ashLens.previewBoth",
} as const;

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
  /** Set while the text is that of the last source that parsed. */
  staleBecause?: string | undefined;
}

export interface Status {
  /** Present while the workspace is first read. */
  indexing?: { done: number; total: number };
  resources: number;
  projects: { uri: string; env: string; manifestUri: string }[];
  unknowns: { subject: string; reason: string; location: Location }[];
}

export interface Requests {
  /** Null when the file has nothing to do with Ash. */
  "ashLens/preview": [params: PreviewParams, result: Preview | null];
  /** The Elixir declaration behind a position in a preview. */
  "ashLens/previewDefinition": [
    params: PreviewParams & { inPreview: Position },
    result: Location | null,
  ];
}

export interface Notifications {
  "ashLens/status": Status;
  /** Something was edited, so previews should be asked for again. */
  "ashLens/changed": null;
}
