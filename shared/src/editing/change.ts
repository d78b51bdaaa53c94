import type { Span } from "../elixir/span";
import type { Renaming } from "../references/symbols";

/** A value to write: Elixir source, or a keyword list of such. */
export type Written = string | { keywords: [string, Written][] };

export function keywords(...entries: [string, Written][]): Written {
  return { keywords: entries };
}

/** One edit of a fix, without regard to layout. `at` is the span that is changed or added to. */
export type Change = { at: Span } & (
  | { kind: "replace"; text: string }
  /** Writes a file that does not exist yet. */
  | { kind: "create-file"; text: string }
  /** Adds an entry to the keyword list at `at`. */
  | { kind: "add-entry"; key: string; value: Written }
  /** Adds an item to the plain list at `at`. */
  | { kind: "add-item"; item: string }
  /** Adds an option to the DSL statement at `at`: in its block if it has one, else as a keyword. */
  | { kind: "add-option"; name: string; value: Written }
  /** Adds a statement to the block of the statement at `at`. */
  | { kind: "add-statement"; statement: NewStatement }
  /** Adds a section to the module at `at`, before its other sections. */
  | { kind: "add-section"; section: NewStatement }
  /** Adds a function without parameters to the end of the module at `at`. */
  | { kind: "add-function"; name: string; value: Written }
  /** Adds a module above the one that holds `at`. */
  | { kind: "add-module"; name: string; use: NewStatement; functions: [string, Written][] }
  /** Removes the item, entry or option that holds `at`, and any list that this leaves empty. */
  | { kind: "remove" }
);

export interface NewStatement {
  name: string;
  args: Written[];
  body?: NewStatement[];
}

export interface Fix {
  title: string;
  /** Whether the fix is safe to apply unattended, since it keeps every Elixir name. */
  preferred: boolean;
  changes: Change[];
  /** The symbols that the fix renames, so that the editor can rename their uses outside the DSL. */
  renames?: Renaming[];
  /** Warnings to show before the fix is applied. */
  warnings?: string[];
}
