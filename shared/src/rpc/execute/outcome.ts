import type { JsonObject } from "../json";
import type { Value } from "../values/value";

/** The result of stage 2: a record, a list of records, or the value that a generic action returns. */
export interface Outcome {
  /** Absent when there is nothing to return, which the client gets as an empty object. */
  value?: Value;
  page?: JsonObject;
}
