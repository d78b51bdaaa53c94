import { textOf } from "../../elixir/term";
import type { Pagination } from "../../model/model";
import type { Context } from "../context";
import { refuse } from "../errors";
import { isObject, membersOf, type Json } from "../json";

export interface PageRequest {
  type: "offset" | "keyset";
  limit: number;
  offset: number;
  after: string | undefined;
  before: string | undefined;
  count: boolean;
}

const PAGE_KEYS = ["limit", "offset", "after", "before", "count"];

function invalid(message: string, key?: string): never {
  refuse("invalid_page", message, { path: ["page"], pointer: key ? ["page", key] : ["page"] });
}

/** Returns `undefined` if the result is a plain list, and not a page. */
export function readPage(
  context: Context,
  pagination: Pagination | undefined,
  json: Json,
): PageRequest | undefined {
  const pointer = ["page"];
  if (json !== null && !isObject(json))
    refuse("invalid_pagination", "`page` must be an object.", { pointer });
  const entries = membersOf(json ?? {}).filter(([, value]) => value !== null);
  const given = new Map(
    entries.map(([key, value]) => [context.names.parseWord(key) ?? key, value]),
  );

  if (!pagination && given.size > 0)
    refuse("pagination_not_supported", "This action has no pagination.", { pointer });
  if (!pagination || (given.size === 0 && !pagination.required)) return undefined;

  for (const key of given.keys())
    if (
      !PAGE_KEYS.includes(key) ||
      (context.names.exact && !Object.hasOwn(json ?? {}, context.names.format(key)))
    )
      invalid(`\`page\` has no \`${key}\`.`, key);
  const whole = (key: string, least: number) => {
    const value = given.get(key);
    if (
      value === undefined ||
      (typeof value === "number" && Number.isInteger(value) && value >= least)
    )
      return value;
    return invalid(`\`${key}\` must be a whole number, ${least} or more.`, key);
  };
  const cursor = (key: string) => {
    const value = given.get(key);
    return value === undefined || typeof value === "string"
      ? value
      : invalid(`\`${key}\` must be a cursor from an earlier page.`, key);
  };
  const offset = whole("offset", 0);
  const after = cursor("after");
  const before = cursor("before");
  const count = given.get("count") ?? pagination.countsByDefault ?? false;
  const hasCursor = (after ?? before) !== undefined;
  if (typeof count !== "boolean") invalid("`count` must be true or false.", "count");
  if (count && !pagination.countable) invalid("This action cannot count its records.", "count");
  if (offset !== undefined && !pagination.offset)
    invalid("This action pages by cursor, not by offset.", "offset");
  if (hasCursor && !pagination.keyset) invalid("This action pages by offset, not by cursor.");
  if ([offset, after, before].filter((one) => one !== undefined).length > 1)
    invalid("A page takes only one of `offset`, `after` and `before`.");

  const most = pagination.maxPageSize ?? Infinity;
  const asked = whole("limit", 1) ?? pagination.defaultLimit;
  if (asked === undefined && pagination.required)
    invalid("This action needs a page with a `limit`.");
  if (asked === undefined)
    context.skipped.add("The real server answers a `page` that has no `limit` with a plain list.");
  const prefersKeyset = textOf(context.project.setting("ash", "default_page_type")) === "keyset";
  const isKeyset =
    hasCursor || !pagination.offset || (offset === undefined && pagination.keyset && prefersKeyset);
  return {
    type: isKeyset ? "keyset" : "offset",
    limit: Math.min(asked ?? most, most),
    offset: offset ?? 0,
    after,
    before,
    count,
  };
}
