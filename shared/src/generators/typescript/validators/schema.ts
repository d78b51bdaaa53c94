import type { Declared, Scalar } from "../../../api/index";
import type { Code } from "../syntax";
import type { Writer } from "../writer";

/** A constraint by its name in Ash, with its value as code. */
export interface Check {
  constraint: "min_length" | "max_length" | "match" | "min" | "max" | "greater_than" | "less_than";
  value: string;
}

export interface SchemaMember {
  key: string;
  declared?: Declared;
  schema: Schema;
  nullable?: boolean;
  optional?: boolean;
}

/** What a value has to be, in the terms of no library. */
export type Schema =
  | { kind: "any" | "record" }
  /** Code that the user wrote, or the name of another schema. */
  | { kind: "written"; code: string }
  /** The name of a schema that leads back to this one. */
  | { kind: "lazy"; name: string }
  | { kind: "scalar"; scalar: Scalar; checks: Check[] }
  | { kind: "enum"; values: string[] }
  | { kind: "array"; item: Schema; checks: Check[] }
  | { kind: "object"; members: SchemaMember[]; isExpanded?: boolean }
  | { kind: "union"; arms: Schema[] };

/** How one validation library spells a schema. */
export interface Spelling {
  /** What is imported from the library. */
  imported: string;
  codeOf(w: Writer, schema: Schema): Code;
}
