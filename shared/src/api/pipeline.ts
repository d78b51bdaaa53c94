/** The RPC pipeline in the public API. Each stage can be used without those around it. */
import type { Contract } from "../contract/contract";
import type { Resource, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { Context } from "../rpc/context";
import { formatErrors as errorBody } from "../rpc/envelope";
import { refuseAny, type RpcError } from "../rpc/errors";
import { execute, validateOnly } from "../rpc/execute/index";
import type { Outcome } from "../rpc/execute/outcome";
import { Records } from "../rpc/execute/records";
import { Extractor } from "../rpc/extract";
import type { Extracted } from "../rpc/extracted";
import { format, formatValue as formatTyped } from "../rpc/format";
import { Handlers } from "../rpc/handlers";
import { dictionary, fromJavaScript, type Json, type JsonObject } from "../rpc/json";
import { parseRequest as parse, type Request } from "../rpc/parse/request";
import { readTemplate } from "../rpc/parse/template";
import type { Template } from "../rpc/parse/template-field";
import type { Purpose } from "../rpc/paths";
import {
  extractResult as extract,
  formatResult as resultBody,
  type ExtractedResult,
} from "../rpc/result";
import { MemoryStore } from "../rpc/store/memory-store";
import type { Store } from "../rpc/store/store";
import { attributeAt, Caster } from "../rpc/values/cast";
import type { Value } from "../rpc/values/value";
import { recordType } from "../model/type-ref";
import type { Side } from "../sides/index";

export { Backend } from "../rpc/backend";
export {
  describeProblem,
  fieldProblem,
  problem,
  Refusal,
  type Fault,
  type RpcError,
} from "../rpc/errors";
export type { Actor } from "../rpc/authorize/actor";
export type { PolicyTrace } from "../rpc/authorize/authorizer";
export type { CheckCall, HandlerCall, UserHandlers } from "../rpc/handlers";
export { parseJson, stringifyJson } from "../rpc/json";
export type { Reply, Sending } from "../rpc/pipeline";
export { MemoryStore };
export type {
  Extracted,
  ExtractedResult,
  Json,
  JsonObject,
  Outcome,
  Purpose,
  Store,
  Template,
  Value,
};

export interface ParsedRequest extends Request {
  /** `context.skipped` lists the things that the real server would do and the stages did not. */
  context: Context;
}

const recordsOf = (context: Context, store: Store = new MemoryStore()) =>
  new Records(context, store, new Handlers());

/** Stage 1. It throws a `Refusal` for a request that cannot be run. Faults in its input are left to stage 2. */
export function parseRequest(
  project: Project,
  side: Side,
  body: unknown,
  purpose: Purpose = "run",
): ParsedRequest {
  const context = new Context(project, side);
  const request = parse(context, fromJavaScript(body), purpose);
  if (request.refusals[0]) throw request.refusals[0];
  return { ...request, context };
}

/** Stage 2. It throws a `Refusal`, and then leaves the store as it was. */
export function executeRequest(request: ParsedRequest, store: Store): Promise<Outcome> {
  const records = recordsOf(request.context, store);
  return store.atomically(() => {
    if (request.purpose === "run") return Promise.resolve(execute(records, request));
    refuseAny(validateOnly(records, request));
    return Promise.resolve({});
  });
}

/** Stage 3. Relationships and aggregates come from the store, if there is one. */
export function extractResult(
  request: ParsedRequest,
  outcome: Outcome,
  store?: Store,
): ExtractedResult {
  return extract(recordsOf(request.context, store), request, outcome, new Handlers());
}

/** Stage 4. */
export function formatResult(request: ParsedRequest, result: ExtractedResult): JsonObject {
  return resultBody(request.context, request, result);
}

/** The body that refuses a request, in a side's dialect. */
export function formatErrors(project: Project, side: Side, errors: RpcError[]): JsonObject {
  return errorBody(new Context(project, side), errors);
}

/** Reads a request's `fields` against an action's result. Throws a `Refusal` for an invalid selection. */
export function selectFields(project: Project, contract: Contract, fields: unknown): Template {
  const request = dictionary([["fields", fromJavaScript(fields)]]);
  return readTemplate(new Context(project, contract.rpc.side), contract, request, []);
}

/** The selected parts of a record or a list of them, by client names. */
export function extractFields(
  project: Project,
  side: Side,
  value: Value,
  template: Template,
  store?: Store,
): Json {
  const context = new Context(project, side);
  return format(context, new Extractor(recordsOf(context, store)).extract(value, template));
}

/** Casts JSON that uses client or Elixir names to a type or a record. Throws a `Refusal` if it does not fit. */
export function castValue(
  project: Project,
  side: Side,
  type: TypeRef | Resource,
  json: unknown,
): Value {
  const caster = new Caster(new Context(project, side, { usesClientNames: true }));
  const target = "fields" in type ? recordType(type) : type;
  const value = caster.cast(target, fromJavaScript(json), attributeAt());
  refuseAny(caster.problems);
  return value ?? null;
}

/** A value as it goes over the wire. */
export function formatValue(project: Project, side: Side, type: TypeRef, value: Value): Json {
  return formatTyped(new Context(project, side), type, value);
}
