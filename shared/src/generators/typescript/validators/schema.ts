import type { Declared, Scalar } from "../../../api/index";
import type { Code } from "../syntax";
import type { Writer } from "../writer";

/** A constraint by its name in Ash, with its value as code. */
export interface ConstraintCheck {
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

/** A validation schema, independent of Zod and Valibot. */
export type Schema =
  | { kind: "any" | "record" }
  /** Code that the user wrote, or the name of another schema. */
  | { kind: "written"; code: string }
  /** A reference to a schema that is recursive with the schema being written. */
  | { kind: "lazy"; name: string }
  | { kind: "scalar"; scalar: Scalar; checks: ConstraintCheck[] }
  | { kind: "enum"; values: string[] }
  | { kind: "array"; item: Schema; checks: ConstraintCheck[] }
  | { kind: "object"; members: SchemaMember[]; isExpanded?: boolean }
  | { kind: "union"; arms: Schema[] };

/** How one validation library spells a schema. */
export interface Spelling {
  /** The import clause, such as `{ z }`. */
  imported: string;
  codeOf(w: Writer, schema: Schema): Code;
}
