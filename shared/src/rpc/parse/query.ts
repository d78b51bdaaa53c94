import type { Contract } from "../../contract/contract";
import { allows, readActionOf } from "../../contract/operators";
import type { Relationship, Resource, RpcAction } from "../../model/model";
import type { Context } from "../context";
import { Refusal, refuse } from "../errors";
import type { Query } from "../expressions/expression";
import { dictionary, membersOf, type Json, type JsonObject, type Pointer } from "../json";
import { readFilter, readSort } from "./filter";
import { readPage, type PageRequest } from "./page";

const ERROR_TYPES = {
  filter: "filter_not_supported",
  sort: "sort_not_supported",
  page: "pagination_not_supported",
};

type QueryOption = keyof typeof ERROR_TYPES;

export const QUERY_OPTIONS = Object.keys(ERROR_TYPES) as QueryOption[];

function refuseUnusable(
  option: QueryOption,
  rpc: RpcAction,
  isPossible: boolean,
  subject: string,
): void {
  const isEnabled = { filter: rpc.enableFilter, sort: rpc.enableSort, page: true }[option];
  if (isEnabled && isPossible) return;
  const message = isPossible
    ? `\`${option}\` is turned off for \`${rpc.name}\`.`
    : `${subject} takes no \`${option}\`.`;
  const details = dictionary<Json>([["reason", isPossible ? "disabled" : "unsupported"]]);
  refuse(ERROR_TYPES[option], message, { pointer: [option], details });
}

/** Refuses a `filter`, `sort` or `page` that the action does not support or has turned off. */
export function checkOption({ rpc, result, pagination }: Contract, option: QueryOption): void {
  const isPossible = option === "page" ? pagination !== undefined : result.kind === "list";
  refuseUnusable(option, rpc, isPossible, "This action");
}

export interface NestedQuery extends Query {
  page: PageRequest | undefined;
}

function wholeNumber(key: string, value: Json | undefined): number | undefined {
  if (value === undefined || (typeof value === "number" && Number.isInteger(value) && value >= 0))
    return value;
  return refuse("invalid_query_opts", `\`${key}\` must be a whole number, 0 or more.`, {
    pointer: [key],
  });
}

/** The options beside the `fields` of a to-many relationship. `at` is where they are in the request. */
export function readNestedQuery(
  context: Context,
  { rpc, relationship, to }: { rpc: RpcAction; relationship: Relationship; to: Resource },
  json: JsonObject,
  at: Pointer,
): NestedQuery {
  const present = membersOf(json).filter(([, value]) => value !== null);
  const given = new Map(present.map(([key, value]) => [context.names.parseWord(key), value]));
  const pagination = readActionOf(context.project, relationship)?.pagination;
  const possible = {
    filter: allows(relationship, "filterable?"),
    sort: allows(relationship, "sortable?"),
    page: pagination !== undefined,
  };
  try {
    for (const option of QUERY_OPTIONS.filter((one) => given.has(one)))
      refuseUnusable(option, rpc, possible[option], `\`${relationship.name}\``);
    const [filter, page] = [given.get("filter"), given.get("page")];
    return {
      filters: filter === undefined ? [] : [readFilter(context, to, filter)],
      sort: readSort(context, to, given.get("sort") ?? []),
      limit: wholeNumber("limit", given.get("limit")),
      offset: wholeNumber("offset", given.get("offset")),
      page: page === undefined ? undefined : readPage(context, pagination, page),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(error.problems.map((one) => ({ ...one, pointer: [...at, ...one.pointer] })));
  }
}
