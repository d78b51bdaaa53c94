import type { Context } from "./context";
import { formatSuccess } from "./envelope";
import type { Outcome } from "./execute/outcome";
import type { Records } from "./execute/records";
import { Extractor } from "./extract";
import type { Extracted } from "./extracted";
import { format, formatKeys, formatMembers } from "./format";
import type { Handlers } from "./handlers";
import { dictionary, isObject, type JsonObject } from "./json";
import type { Request } from "./parse/request";
import { sampleValue } from "./values/sample";
import { isFields, type Fields, type Value } from "./values/value";

/** The result of stage 3: all the data of a reply, still by Elixir names. */
export interface ExtractedResult {
  /** Absent when there is nothing to return. */
  data?: Extracted;
  page?: JsonObject | undefined;
  /** One entry for each record, if the request wants metadata. */
  metadata: Fields[];
}

function metadataOf(
  context: Context,
  request: Request,
  handlers: Handlers,
  row: Value,
  index: number,
): Fields {
  const { endpoint } = request;
  const fields = request.metadata.map(({ declared }) => declared);
  const handled = isFields(row) ? handlers.metadata(context, endpoint, fields, row) : undefined;
  if (handled) return handled;
  const owner = endpoint.rpc.name;
  context.skip(`whatever sets the metadata of \`${owner}\``, "sample values stand in");
  return dictionary(
    fields.map((field) => [field.name, sampleValue(context, field, { owner, index })]),
  );
}

/** Stage 3. */
export function extractResult(
  records: Records,
  request: Request,
  { value, page }: Outcome,
  handlers: Handlers,
): ExtractedResult {
  const { template, endpoint } = request;
  const { returns, type } = endpoint.action;
  if (value === undefined) return { metadata: [] };
  if (returns && template.length === 0) return { data: { type: returns, value }, metadata: [] };
  const rows = request.metadata.length === 0 ? [] : type === "read" ? [value].flat() : [value];
  return {
    data: new Extractor(records).extract(value, template),
    page,
    metadata: rows.map((row, index) => metadataOf(records.context, request, handlers, row, index)),
  };
}

/** Stage 4. */
export function formatResult(
  context: Context,
  request: Request,
  result: ExtractedResult,
): JsonObject {
  if (result.data === undefined) return formatSuccess(context, {});
  const data = format(context, result.data);
  const fields = request.metadata.map(({ declared }) => declared);
  const nameOf = (name: string) => context.names.metadata(request.endpoint.rpc, name);
  const metadata = result.metadata.map((values) => formatMembers(context, fields, values, nameOf));
  if (request.endpoint.action.type !== "read") return formatSuccess(context, data, metadata[0]);
  for (const [index, record] of [data].flat().entries())
    if (isObject(record)) Object.assign(record, metadata[index]);
  return formatSuccess(
    context,
    result.page ? formatKeys(context, { results: data, ...result.page }) : data,
  );
}
