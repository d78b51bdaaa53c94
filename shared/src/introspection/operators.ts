import type { Scalar } from "./shape";

const ORDERED: Scalar[] = [
  "integer",
  "float",
  "decimal",
  "date",
  "datetime",
  "utc_datetime",
  "utc_datetime_usec",
  "naive_datetime",
];

/** Whether clients offer `greater_than` and its like in a filter. */
export function isOrdered(scalar: Scalar): boolean {
  return ORDERED.includes(scalar);
}
