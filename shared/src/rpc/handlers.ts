import { keyedInputs, type Contract } from "../contract/contract";
import { type Endpoint } from "../introspection/actions";
import type { Calculation, Resource, Typed, TypeRef } from "../model/model";
import { recordType } from "../model/type-ref";
import type { Context } from "./context";
import { describeProblem, problem, Refusal, refuse, type RpcError } from "./errors";
import type { Outcome } from "./execute/outcome";
import { formatMembers, formatRecord, formatValue } from "./format";
import { dictionary, fromJavaScript, isObject, type Json, type JsonObject } from "./json";
import type { Request } from "./parse/request";
import { attributeAt, Caster } from "./values/cast";
import { toJson, type Fields, type Value } from "./values/value";

/** The argument of a handler. All names in it are client names. */
export interface HandlerCall {
  action: string;
  /** The cast input, with the defaults of arguments filled in. */
  input: JsonObject;
  /** The request as it was sent, for its `identity`, `filter` and so on. */
  request: Json;
  headers: Record<string, string | string[] | undefined>;
  tenant: Json;
  actor: Json;
  /** Runs another request on the store, without handlers for actions, and returns its response. */
  run(request: unknown): Promise<Json>;
}

/** The argument of a handler that stands in for a custom check. */
export interface CheckCall extends Omit<HandlerCall, "run"> {
  /** The options in `{MyCheck, roles: [:admin]}`, by their Elixir names. */
  options: Json;
  /** The module and the action that are being authorized, which may be those of a related record. */
  subject: { resource: string; action: string; type: string };
}

/** A user's JavaScript functions, which stand in for Elixir code that the mock cannot run. */
export interface UserHandlers {
  /** Returns false to refuse the request, or an object to be its actor. */
  authorize?(call: HandlerCall): unknown;
  /** With policies enforced: the context of the request, by its Elixir names. */
  context?(call: HandlerCall): unknown;
  /**
   * With policies enforced: by the module of a custom check. A handler with a `record` parameter
   * runs for each record.
   */
  checks?: Record<string, (call: CheckCall, record: JsonObject) => unknown>;
  /** By RPC name. */
  actions?: Record<string, (call: HandlerCall) => unknown>;
  /** By `TypeName.fieldName`. */
  calculations?: Record<string, (record: JsonObject, args: JsonObject) => unknown>;
  /** By RPC name. */
  metadata?: Record<string, (record: JsonObject) => unknown>;
  /** Returns the error to send instead, or null to drop the error. */
  error?(error: RpcError): unknown;
}

const TIMEOUT_MS = 10_000;

function own<T>(table: Record<string, T> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

function errorFrom(json: JsonObject, fallback: RpcError): RpcError {
  const text = (key: "type" | "message" | "shortMessage") =>
    typeof json[key] === "string" ? json[key] : fallback[key];
  const items = (key: string) => (Array.isArray(json[key]) ? json[key] : []);
  return {
    type: text("type"),
    isFromHandler: text("type") !== fallback.type || !!fallback.isFromHandler,
    message: text("message"),
    shortMessage: text("shortMessage"),
    vars: isObject(json.vars) ? json.vars : {},
    fields: items("fields").filter((item) => typeof item === "string"),
    path: items("path").filter((item) => typeof item === "string" || typeof item === "number"),
  };
}

/** A handler refuses a request by throwing an object with a `type`. Any other throw gives `handler_failed`. */
function refusalFor(name: string, thrown: unknown): Refusal {
  if (thrown instanceof Refusal) return thrown;
  const json = thrown instanceof Error ? null : fromJavaScript(thrown);
  if (isObject(json) && typeof json.type === "string") {
    const fallback = problem(json.type, json.type, { isFromHandler: true });
    return new Refusal([{ ...fallback, ...errorFrom(json, fallback) }]);
  }
  return new Refusal([
    problem("handler_failed", `The handler for ${name} failed: ${String(thrown)}`),
  ]);
}

/** Calls a user's handlers, and casts their results to the declared types. */
export class Handlers {
  constructor(private readonly user: UserHandlers = {}) {}

  get authorizes(): boolean {
    return this.user.authorize !== undefined;
  }

  /** The handlers for a request from `call.run`. They lack `actions`, so that a handler cannot call itself. */
  nested(): Handlers {
    return new Handlers({ ...this.user, actions: {} });
  }

  #callSync(name: string, run: () => unknown): Json {
    try {
      const result = run();
      if (!(result instanceof Promise)) return fromJavaScript(result);
      result.catch(() => undefined);
      throw new Error("it may not be async.");
    } catch (thrown) {
      throw refusalFor(name, thrown);
    }
  }

  async #callAsync(name: string, run: () => unknown): Promise<Json> {
    let timer;
    const tooSlow = new Promise((_, reject) => {
      timer = setTimeout(
        () => reject(new Error(`it took more than ${TIMEOUT_MS / 1000} seconds.`)),
        TIMEOUT_MS,
      );
    });
    try {
      return fromJavaScript(await Promise.race([run(), tooSlow]));
    } catch (thrown) {
      throw refusalFor(name, thrown);
    } finally {
      clearTimeout(timer);
    }
  }

  #cast(context: Context, name: string, type: TypeRef, json: Json): Value {
    const caster = new Caster(context.forHandlers());
    const value = caster.cast(type, json, attributeAt("result"));
    const faults = caster.problems.map((one) =>
      describeProblem({ ...one, fields: [one.pointer.slice(1).join(".")] }),
    );
    return value === undefined
      ? refuse(
          "handler_failed",
          `The handler for ${name} returned a value of the wrong type: ${faults.join(" ")}`,
        )
      : value;
  }

  /** Sets the context's actor, or refuses. */
  async authorize(context: Context, call: HandlerCall): Promise<void> {
    if (!this.authorizes) return;
    const verdict = await this.#callAsync("authorize", () => this.user.authorize?.(call));
    if (verdict === false) refuse("forbidden", "forbidden");
    context.actor = call.actor = isObject(verdict) ? verdict : null;
  }

  async context(call: HandlerCall): Promise<JsonObject> {
    const given = await this.#callAsync("context", () => this.user.context?.(call));
    return isObject(given) ? given : dictionary();
  }

  /** A handler's answer to a custom check, or `undefined` if the check has no handler. */
  check(
    context: Context,
    name: string,
    { run, ...call }: HandlerCall,
    { resource, action }: Pick<Endpoint, "resource" | "action">,
    options: Value,
  ): boolean | ((row: Fields) => boolean) | undefined {
    const handler = own(this.user.checks, name);
    if (!handler) return undefined;
    const subject = { resource: resource.name, action: action.name, type: action.type };
    const ask = (record: JsonObject) => {
      const answer = this.#callSync(name, () =>
        handler({ ...call, options: toJson(options), subject }, record),
      );
      return typeof answer === "boolean"
        ? answer
        : refuse("handler_failed", `The handler for ${name} must return true or false.`);
    };
    if (handler.length < 2) return ask(dictionary());
    const seen = context.forHandlers();
    return (row) => ask(formatRecord(seen, resource, row, { withPrivate: true }));
  }

  handles({ rpc }: Endpoint): boolean {
    return own(this.user.actions, rpc.name) !== undefined;
  }

  async act(context: Context, endpoint: Contract, call: HandlerCall): Promise<Outcome> {
    const { rpc, action, resource } = endpoint;
    const result = await this.#callAsync(rpc.name, () => own(this.user.actions, rpc.name)?.(call));
    const record = recordType(resource);
    const list: TypeRef = { kind: "array", item: record, constraints: undefined, at: resource.at };
    const records = endpoint.result.kind === "list" ? list : record;
    const type = action.type === "action" ? action.returns : records;
    if (!type || (result === null && action.type === "destroy")) return {};
    return { value: this.#cast(context, rpc.name, type, result) };
  }

  calculate(
    context: Context,
    resource: Resource,
    calculation: Calculation,
    row: Fields,
    args: Fields = {},
  ): Value | undefined {
    if (!this.user.calculations) return undefined;
    const seen = context.forHandlers();
    const { names } = seen;
    const name = `${names.resourceType(resource)}.${names.field(resource, calculation.name)}`;
    const handler = own(this.user.calculations, name);
    if (!handler) return undefined;
    const record = formatRecord(seen, resource, row, { withPrivate: true });
    const given = formatMembers(seen, calculation.arguments, args, (argument) =>
      names.format(argument),
    );
    const result = this.#callSync(name, () => handler(record, given));
    return this.#cast(context, name, calculation.type, result);
  }

  metadata(
    context: Context,
    { rpc, resource }: Endpoint,
    wanted: Typed[],
    row: Fields,
  ): Fields | undefined {
    const handler = own(this.user.metadata, rpc.name);
    if (!handler) return undefined;
    const seen = context.forHandlers();
    const name = `the metadata of ${rpc.name}`;
    const result = this.#callSync(name, () =>
      handler(formatRecord(seen, resource, row, { withPrivate: true })),
    );
    const sent = (field: Typed) =>
      (isObject(result) ? result[seen.names.metadata(rpc, field.name)] : null) ?? null;
    return dictionary(
      wanted.map((field) => [field.name, this.#cast(context, name, field.type, sent(field))]),
    );
  }

  errors(errors: RpcError[]): RpcError[] {
    if (!this.user.error) return errors;
    return errors.flatMap((original) => {
      const { type, message, shortMessage, vars, fields, path } = original;
      const error = { type, message, shortMessage, vars, fields, path };
      try {
        const replaced = this.#callSync("error", () => this.user.error?.(error));
        return isObject(replaced) ? errorFrom(replaced, original) : [];
      } catch (failure) {
        return [error, ...refusalFor("error", failure).problems];
      }
    });
  }
}

/** A request's input as a handler gets it. */
export function inputFor(context: Context, { endpoint, input }: Request): JsonObject {
  const seen = context.forHandlers();
  return dictionary(
    keyedInputs(seen.names, endpoint.resource, endpoint.action).flatMap((one) => {
      const value = (one.source === "argument" ? input.args : input.attributes)[one.declared.name];
      return value === undefined
        ? []
        : [[one.key, formatValue(seen, one.declared.type, value)] as const];
    }),
  );
}
