import type { TypeRef } from "../model/model";
import type { JsonObject } from "./json";
import type { TemplateField } from "./parse/template-field";
import type { Value } from "./values/value";

/** A value that is selected without a nested selection. */
export interface Whole {
  type: TypeRef;
  value: Value;
}

/** The selected parts of a record, map, struct, keyword list, tuple or union. */
export interface Picked {
  parts: [field: TemplateField, extracted: Extracted][];
}

/** One page of a to-many relationship. */
export interface Paged {
  results: Extracted;
  page: JsonObject;
}

export type Extracted = null | Whole | Picked | Paged | Extracted[];
