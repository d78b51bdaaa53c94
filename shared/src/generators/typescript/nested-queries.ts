import { allows, isPresent, readActionOf, type Field, type Resource } from "../../api/index";
import { literal, type Property } from "./syntax";
import type { Writer } from "./writer";

/** The tags on a to-many relationship that say whether its selection may be paged, filtered or sorted. */
export function queryTags(w: Writer, field: Field, destination: Resource): Property[] {
  if (field.kind !== "relationship" || !field.many || !w.project.supports("nestedQueries"))
    return [];
  const pages = readActionOf(w.project, field)?.pagination;
  const kind =
    pages && (pages.offset && pages.keyset ? "mixed" : pages.offset ? "offset" : "keyset");
  return [
    kind && { key: "__pagination", type: literal(kind) },
    allows(field, "filterable?") && {
      key: "__filterInput",
      type: w.typeOf(destination, "FilterInput"),
    },
    allows(field, "sortable?") && { key: "__sortField", type: w.typeOf(destination, "SortField") },
  ].filter(isPresent);
}

/** The helper types that read the tags of `queryTags`. `Off` names the tags that an action has turned off. */
export function queryHelpers(key: (name: string) => string): string {
  return `type $Query<T, Fields, Off> = T extends
  | { __pagination: unknown }
  | { __filterInput: unknown }
  | { __sortField: unknown }
  ? $Narrowing<Omit<T, Off & string>, Fields> & ($Slice | $Paging<T>)
  : never;

type $Narrowing<T, Fields> = {
  ${key("fields")}: Fields;
  ${key("filter")}?: T extends { __filterInput: infer Filter } ? Filter : never;
  ${key("sort")}?: T extends { __sortField: infer Field }
    ? $Sort<Field & {}> | Array<$Sort<Field & {}>>
    : never;
};

type $Sort<Field> = Field extends string ? SortString<Field> : Field;

type $Slice = { ${key("limit")}?: number; ${key("offset")}?: number; ${key("page")}?: never };

type $Paging<T> = T extends { __pagination: infer Kind }
  ? { ${key("page")}: $PageRequest<Kind>; ${key("limit")}?: never; ${key("offset")}?: never }
  : never;

type $PageRequest<Kind> = { ${key("limit")}?: number; ${key("count")}?: boolean } & (
  | (Kind extends "keyset" ? never : { ${key("offset")}?: number })
  | (Kind extends "offset" ? never : { ${key("after")}?: string; ${key("before")}?: string })
);

type $Queried<T, Detail, Item> = Detail extends { ${key("page")}: infer Page }
  ? T extends { __pagination: "offset" }
    ? $OffsetPage<Item>
    : T extends { __pagination: "keyset" }
      ? $KeysetPage<Item>
      : $PageFor<Page, $OffsetPage<Item>, $KeysetPage<Item>>
  : $Repeated<T, Item>;

type $PageFor<Page, ByOffset, ByKeyset> = ConditionalPaginatedResultMixed<
  Page,
  ByOffset | ByKeyset,
  ByOffset,
  ByKeyset
>;

type $Page<Item> = {
  ${key("results")}: Array<Item>;
  ${key("has_more")}: boolean;
  ${key("limit")}: number;
  ${key("count")}?: number | null;
};

type $OffsetPage<Item> = $Page<Item> & { ${key("type")}: "offset"; ${key("offset")}: number };

type $KeysetPage<Item> = $Page<Item> & {
  ${key("type")}: "keyset";
  ${key("after")}: string | null;
  ${key("before")}: string | null;
  ${key("previous_page")}: string | null;
  ${key("next_page")}: string | null;
};`;
}
