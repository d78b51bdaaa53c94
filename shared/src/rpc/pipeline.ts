import { itemsOf, keyword } from "../elixir/term";
import { findUse } from "../model/expanded-module";
import type { Resource } from "../model/model";
import type { Project } from "../model/project";
import { sectionOf } from "../model/options";
import type { Side } from "../sides/index";
import { Context } from "./context";
import { formatVerdict } from "./envelope";
import { problem, Refusal, refuseAny } from "./errors";
import { execute, validateOnly } from "./execute/index";
import type { Outcome } from "./execute/outcome";
import { Records } from "./execute/records";
import { formatErrors } from "./envelope";
import { Handlers, inputFor, type HandlerCall } from "./handlers";
import { fromJavaScript, type Json, type JsonObject } from "./json";
import { parseRequest, type Request } from "./parse/request";
import type { Purpose } from "./paths";
import { formatResult, extractResult } from "./result";
import type { Store } from "./store/store";
import { toJson } from "./values/value";

export interface Reply {
  success: boolean;
  body: JsonObject;
  /** Sentences that say what the real server would have done, and this did not. */
  skipped: string[];
}

export interface Sending {
  side: Side;
  purpose: Purpose;
  headers?: HandlerCall["headers"];
  /** Undoes the request even if it succeeds. */
  rehearsal?: boolean;
}

/** Carries a successful body out of a transaction that is to be undone. */
class Rehearsed extends Error {
  constructor(readonly body: JsonObject) {
    super();
  }
}

/** What a validation found, as against what kept it from running. */
class Invalid extends Refusal {}

function hasPolicies(project: Project, resource: Resource): boolean {
  const module = project.module(resource.name);
  const authorizers = keyword(module && findUse(module, "Ash.Resource")?.options, "authorizers");
  return (
    itemsOf(authorizers).length > 0 ||
    ["policies", "field_policies"].some((name) => sectionOf(resource, name))
  );
}

/** The four stages, from a request's JSON to its response's. Requests must not overlap. */
export class Pipeline {
  constructor(
    private readonly project: Project,
    private readonly store: Store,
    private readonly handlers = new Handlers(),
    /** The request whose handler is making this one. */
    private readonly outer?: Context,
  ) {}

  async respond(json: Json, sending: Sending): Promise<Reply> {
    const context = new Context(this.project, sending.side, { isOwn: this.outer !== undefined });
    const reply = (success: boolean, body: JsonObject) => {
      for (const sentence of context.skipped) this.outer?.skipped.add(sentence);
      return { success, body, skipped: [...context.skipped] };
    };
    try {
      return await this.store.atomically(async () => {
        const body = await this.#stages(context, json, sending);
        if (sending.rehearsal) throw new Rehearsed(body);
        return reply(true, body);
      });
    } catch (error) {
      if (error instanceof Rehearsed) return reply(true, error.body);
      const errors =
        error instanceof Refusal
          ? error.problems
          : [problem("internal_error", `Ash Lens could not run this request: ${String(error)}`)];
      const format = error instanceof Invalid ? formatVerdict : formatErrors;
      const handled = this.handlers.errors(errors);
      return reply(false, (handled.length > 0 ? format : formatErrors)(context, handled));
    }
  }

  async #stages(context: Context, json: Json, sending: Sending): Promise<JsonObject> {
    const request = parseRequest(context, json, sending.purpose);
    const { endpoint, refusals } = request;
    if (refusals[0]) throw refusals[0];
    const records = new Records(context, this.store, this.handlers);

    const { call, settle } = this.#callFor(context, request, json, sending);
    let outcome: Outcome;
    try {
      if (this.outer) context.actor = this.outer.actor;
      else await this.handlers.authorize(context, call);
      if (!this.handlers.authorizes && hasPolicies(this.project, endpoint.resource))
        context.skip(`the policies of ${endpoint.resource.name}`, "everything is allowed");
      if (sending.purpose === "validate") {
        const faults = validateOnly(records, request);
        if (faults.length > 0) throw new Invalid(faults);
        return formatVerdict(context, []);
      }
      if (this.handlers.handles(endpoint)) refuseAny(request.input.problems);
      outcome = this.handlers.handles(endpoint)
        ? await this.handlers.act(context, endpoint, call)
        : execute(records, request);
    } finally {
      await settle();
    }
    return formatResult(context, request, extractResult(records, request, outcome, this.handlers));
  }

  /** A handler's own requests run one after another, and only while the handler's request lasts. */
  #callFor(context: Context, request: Request, json: Json, sending: Sending) {
    const inner = new Pipeline(this.project, this.store, this.handlers.nested(), context);
    let last: Promise<unknown> = Promise.resolve();
    let isOver = false;
    const call: HandlerCall = {
      action: request.endpoint.rpc.name,
      input: inputFor(context, request),
      request: json,
      headers: sending.headers ?? {},
      tenant: toJson(context.tenant),
      actor: null,
      async run(nested) {
        if (isOver) throw new Error("`run` was called after its request had ended.");
        const body = fromJavaScript(nested);
        const turn = last.then(() => inner.respond(body, { side: sending.side, purpose: "run" }));
        last = turn;
        return (await turn).body;
      },
    };
    return { call, settle: () => ((isOver = true), last) };
  }
}
