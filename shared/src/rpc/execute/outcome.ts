import type { JsonObject } from "../json";
import type { Value } from "../values/value";

/** What stage 2 yields: a record, a list of them, or whatever a generic action returns. */
export interface Outcome {
  /** Absent when there is nothing to return, which the client gets as an empty object. */
  value?: Value;
  page?: JsonObject;
}
