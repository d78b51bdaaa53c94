import { primaryKeyOf } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import { refuse } from "../errors";
import type { RowScope } from "../expressions/evaluate";
import { fieldOf, type SortKey } from "../expressions/expression";
import { parseJson, stringifyJson, type Json, type JsonObject } from "../json";
import type { PageRequest } from "../parse/page";
import { toJson, type Fields } from "../values/value";
import { firstInOrder, type Ranked } from "./order";

export interface Page {
  rows: Fields[];
  /** The page's other keys, such as `has_more`, by Elixir names. */
  info: JsonObject;
}

const cursorOf = (ranked: Ranked | undefined) =>
  ranked ? Buffer.from(stringifyJson(toJson(ranked.values))).toString("base64url") : null;

function readCursor(cursor: string, sort: SortKey[]): Json[] {
  try {
    const values = parseJson(Buffer.from(cursor, "base64url").toString());
    if (Array.isArray(values) && values.length === sort.length) return values;
  } catch {
    // A malformed cursor is refused below, like a cursor of another sort.
  }
  return refuse("invalid_keyset", "This cursor is not from a page with the same sort.", {
    pointer: ["page"],
  });
}

export function paginate(
  resource: Resource,
  rows: Fields[],
  wanted: SortKey[],
  page: PageRequest,
  scope: RowScope,
): Page {
  const { type, limit, offset, after, before } = page;
  const count = page.count ? rows.length : null;
  if (type === "offset") {
    const shown = firstInOrder(rows, wanted, scope, offset + limit).slice(offset);
    return {
      rows: shown.map(({ row }) => row),
      info: { type, limit, offset, count, has_more: offset + limit < rows.length },
    };
  }

  // The primary key breaks ties, so that a cursor names exactly one row.
  const sort = [
    ...wanted,
    ...primaryKeyOf(resource).map((key) => ({
      by: fieldOf(resource, key),
      descending: false,
      nullsFirst: false,
    })),
  ];
  const cursor = after ?? before;
  const edge = cursor === undefined ? undefined : readCursor(cursor, sort);
  const backwards = before !== undefined;
  const order = backwards
    ? sort.map((key) => ({ ...key, descending: !key.descending, nullsFirst: !key.nullsFirst }))
    : sort;
  const beyond = firstInOrder(rows, order, scope, limit + 1, edge);
  const shown = backwards ? beyond.slice(0, limit).reverse() : beyond.slice(0, limit);
  return {
    rows: shown.map(({ row }) => row),
    info: {
      type,
      limit,
      count,
      after: after ?? null,
      before: before ?? null,
      has_more: beyond.length > limit,
      previous_page: cursorOf(shown[0]),
      next_page: cursorOf(shown.at(-1)),
    },
  };
}
