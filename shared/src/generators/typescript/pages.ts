import type { Pagination } from "../../api/index";
import { objectType, orNull, union, word, type Code, type Property } from "./syntax";
import type { Writer } from "./writer";

const NUMBER = word("number");
const STRING = word("string");
const BOOLEAN = word("boolean");
const NEVER = word("never");

/** The type of a call's `page`. */
export function pageRequest(w: Writer, { offset, keyset, countable }: Pagination): Code {
  const optional = (type: Code, ...keys: string[]) => keys.map((key) => w.keyed(key, type, true));
  const byOffset = [
    ...optional(NUMBER, "limit", "offset"),
    ...(countable ? optional(BOOLEAN, "count") : []),
  ];
  const byKeyset = [...optional(NUMBER, "limit"), ...optional(STRING, "after", "before")];
  if (offset && keyset) return union(objectType(byOffset), objectType(byKeyset));
  return objectType(
    offset
      ? [...byOffset, ...optional(NEVER, "after", "before")]
      : [
          ...byKeyset,
          ...optional(NEVER, "offset"),
          ...optional(countable && w.project.supports("keysetCounts") ? BOOLEAN : NEVER, "count"),
        ],
  );
}

/** The page types that an action can return. An offset page comes before a keyset page. */
export function pageResults(
  w: Writer,
  { offset, keyset, required }: Pagination,
  records: Code,
): Code[] {
  const isWhole = w.project.supports("wholePages");
  const tagged = isWhole || !required || (offset && keyset);
  const page = (kind: string, own: Property[]) =>
    objectType(
      [
        w.keyed("results", records),
        w.keyed("has_more", BOOLEAN),
        w.keyed("limit", NUMBER),
        ...own,
        tagged && w.keyed("count", orNull(NUMBER, true), true),
        tagged && w.keyed("type", word(`"${kind}"`)),
      ],
      true,
    );
  const cursors = [
    ...["after", "before"].map((key) => w.keyed(key, orNull(STRING, true))),
    ...["previous_page", "next_page"].map((key) => w.keyed(key, orNull(STRING, isWhole))),
  ];
  return [
    ...(offset ? [page("offset", [w.keyed("offset", NUMBER)])] : []),
    ...(keyset ? [page("keyset", cursors)] : []),
  ];
}
