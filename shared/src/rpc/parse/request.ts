import { contractsByName, findSent, type Contract, type Keyed } from "../../contract/contract";
import { parseName } from "../../naming/formatters";
import type { Context } from "../context";
import { Refusal, refuse, refuseAny, type Fault } from "../errors";
import type { Expression, SortKey } from "../expressions/expression";
import {
  dictionary,
  isObject,
  membersOf,
  stringifyJson,
  type Json,
  type JsonObject,
} from "../json";
import type { Purpose } from "../paths";
import { NOT_YET_KNOWN } from "../values/cast";
import { strayInputs, strayParameters } from "./exact-keys";
import { readFilter, readSort } from "./filter";
import { castInput, type CastInput } from "./input";
import { readGetBy, readIdentity } from "./lookup";
import { readPage, type PageRequest } from "./page";
import { checkOption, QUERY_OPTIONS } from "./query";
import { readTemplate } from "./template";
import type { Template } from "./template-field";

/** A request as stage 1 has parsed it. */
export interface Request {
  endpoint: Contract;
  purpose: Purpose;
  sentInput: JsonObject;
  /** The faults of the input are not thrown yet: stage 2 reports them together with those of the validations. */
  input: CastInput;
  template: Template;
  /** From `identity`, `getBy` and `filter`. */
  filters: Expression[];
  sort: SortKey[];
  page: PageRequest | undefined;
  metadata: Keyed[];
  /** The server would answer with the first refusal. The editor shows them all. */
  refusals: Refusal[];
}

/** A request's members by their Elixir names, so that `getBy` and `get_by` read alike. */
export function parametersOf(json: Json): JsonObject {
  return dictionary(
    membersOf(isObject(json) ? json : {}).map(([key, value]) => [
      parseName(key, "camel_case"),
      value,
    ]),
  );
}

function findEndpoint({ project, names }: Context, action: Json | undefined): Contract {
  const pointer = ["action"];
  if (typeof action !== "string" || action === "")
    refuse("missing_required_parameter", "A request needs an `action`.", {
      vars: { parameter: "action" },
      pointer,
    });
  const endpoint = contractsByName(project, names.side).get(action);
  return (
    endpoint ??
    refuse("action_not_found", `There is no RPC action \`${action}\`.`, {
      vars: { actionName: action },
      pointer,
    })
  );
}

function metadataOf(
  { names, dialect }: Context,
  { rpc, action, ...contract }: Contract,
  json: Json,
): Keyed[] {
  const metadata = contract.metadata.map(({ declared }) => ({
    declared,
    key: names.metadata(rpc, declared.name),
  }));
  const { sendsAllMetadata } = dialect;
  if (sendsAllMetadata === "always") return metadata;
  if (sendsAllMetadata === "by default" && !(Array.isArray(json) && json.length > 0))
    return Array.isArray(json) ? [] : metadata;
  if (!Array.isArray(json) || json.length === 0) return action.type === "read" ? [] : metadata;
  const asked = json.map((key) => typeof key === "string" && findSent(names, key, metadata));
  const unknown = json.findIndex((_, index) => !asked[index]);
  if (names.exact && unknown >= 0)
    refuse(
      "unknown_metadata_fields",
      `This action has no metadata ${stringifyJson(json[unknown] ?? null)}.`,
      {
        fields: json.filter((_, index) => !asked[index]).filter((key) => typeof key === "string"),
        pointer: ["metadata_fields", unknown],
      },
    );
  return metadata.filter((field) => asked.includes(field));
}

/** Stage 1. Throws only if the action or a top-level key is wrong, and otherwise collects faults in `refusals`. */
export function parseRequest(context: Context, json: Json, purpose: Purpose): Request {
  if (context.names.exact) refuseAny(strayParameters(context, json));
  const parameters = parametersOf(json);
  const endpoint = findEndpoint(context, parameters.action);
  const { resource, action } = endpoint;
  const refusals: Refusal[] = [];
  function part<T>(name: string, applies: boolean, read: (value: Json) => T): T | undefined {
    try {
      return applies ? read(parameters[name] ?? null) : undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error);
      return undefined;
    }
  }

  const runs = purpose === "run";
  const lists = runs && endpoint.result.kind === "list";
  const others: Fault[] = [];
  const template =
    part("fields", runs, () => readTemplate(context, endpoint, parameters, others)) ?? [];
  if (others.length > 0) refusals.push(new Refusal(others));

  const sentInput = isObject(parameters.input) ? parameters.input : dictionary<Json>();
  const previous = action.type === "create" ? undefined : NOT_YET_KNOWN;
  const input = castInput(context, endpoint, sentInput, previous);
  part("input", true, (value) => {
    if (value !== null && !isObject(value))
      refuse("invalid_input_format", "`input` must be an object.", { pointer: ["input"] });
    if (context.names.exact) refuseAny(strayInputs(context, endpoint, sentInput));
    refuseAny(input.problems.filter(({ type }) => type === "invalid_union_input").slice(0, 1));
  });
  part("tenant", true, (value) => {
    if (typeof value === "object" && value !== null)
      refuse("invalid_tenant", "`tenant` must be a string or a number.", { pointer: ["tenant"] });
    context.tenant = value;
    if (value !== null && !context.dialect.readsTenant)
      context.skipped.add(
        "The real server takes the tenant from the connection, and ignores `tenant`.",
      );
  });

  const isStrict = context.supports("strictQueryOptions") || context.dialect.refusesDisabledOptions;
  for (const option of isStrict ? QUERY_OPTIONS : [])
    part(option, runs, (value) => value !== null && checkOption(endpoint, option));
  const getBy = part("get_by", runs, (value) => readGetBy(context, endpoint, value));
  const page = part("page", lists, (value) => readPage(context, endpoint.pagination, value));
  const identity = part("identity", true, (value) => readIdentity(context, endpoint, value));
  const filter = part("filter", runs && endpoint.filters, (value) =>
    value === null ? [] : [readFilter(context, resource, value)],
  );
  const sort = part("sort", runs && endpoint.sorts, (value) =>
    readSort(context, resource, value ?? []),
  );
  const metadata = part("metadata_fields", true, (value) => metadataOf(context, endpoint, value));
  return {
    endpoint,
    purpose,
    sentInput,
    input,
    template,
    page,
    refusals,
    filters: [...(getBy ?? []), ...(identity ?? []), ...(filter ?? [])],
    sort: sort ?? [],
    metadata: metadata ?? [],
  };
}
