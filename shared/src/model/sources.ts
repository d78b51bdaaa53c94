import type { Outline } from "../elixir/outline";
import type { Span } from "../elixir/span";
import type { FileSummary } from "../elixir/summary";
import type { Side } from "../sides";
import type { MixProject } from "./mix-project";

/** The files of one project, as the core sees them. Every method is a tracked query. */
export interface Sources {
  root: string;
  mixEnv: string;
  /** The project itself, then its applications if it is an umbrella. */
  mixProjects(): [MixProject, ...MixProject[]];
  /** The `.ex` files that Mix would compile for the project. */
  files(): string[];
  /** The files of dependencies that might define a module. */
  dependencyFiles(module: string): string[];
  /** The pages in which dependencies describe their DSLs: `documentation/dsls/DSL-*.md`. */
  dslPages(): string[];
  /** Where the dump of `mix ash.manifest.dump` is looked for. */
  manifestFile(): string;
  /** The version of ash_typescript that a setting or a flag asks for. */
  chosenVersion(side: Side): string | undefined;
  /** Whether a file or folder is on disk, for one whose content the model does not read. */
  exists(path: string): boolean;
  text(file: string): string | undefined;
  outline(file: string): Outline | undefined;
  summary(file: string): FileSummary | undefined;
}

/** The text at a span. While a file does not parse, spans refer to its last version that did. */
export function sourceAt({ sources }: { sources: Sources }, { file, start, end }: Span): string {
  return sources.summary(file)?.text.slice(start, end) ?? "";
}
