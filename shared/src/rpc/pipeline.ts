import type { Resource } from "../model/model";
import type { Project } from "../model/project";
import { declaredPolicies } from "../policies/read";
import type { Side } from "../sides/index";
import { actAs, type Actor } from "./authorize/actor";
import { Authorizer, type PolicyTrace } from "./authorize/authorizer";
import { Context } from "./context";
import { formatErrors, formatVerdict } from "./envelope";
import { problem, Refusal } from "./errors";
import { execute, executeHandled, validateOnly } from "./execute/index";
import type { Outcome } from "./execute/outcome";
import { Records } from "./execute/records";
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
  /** Sentences that each name something that the real server would do and the mock did not. */
  skipped: string[];
  /** With policies enforced, each authorization that the request went through. */
  trace?: PolicyTrace[];
}

export interface Sending {
  side: Side;
  purpose: Purpose;
  headers?: HandlerCall["headers"];
  /** Undoes the request even if it succeeds. */
  rehearsal?: boolean;
  /** Enforces policies, for the actor that the handlers give. */
  policies?: boolean | undefined;
  /** Enforces policies for this actor, and does not ask the handlers for one. */
  actor?: Actor | undefined;
}

/** Carries a successful body out of a transaction that is to be undone. */
class Rehearsed extends Error {
  constructor(readonly body: JsonObject) {
    super();
  }
}

/** The faults that a validation found. A plain `Refusal` means that the validation could not run. */
class Invalid extends Refusal {}

function hasPolicies(project: Project, { name }: Resource): boolean {
  const { hasAuthorizer, otherAuthorizers, actions, fields } = declaredPolicies(project, name);
  return hasAuthorizer || [otherAuthorizers, actions.policies, fields.policies].flat().length > 0;
}

/** One request on its way through the stages. */
interface RequestRun {
  context: Context;
  /** The Ash context that the `context` handler returned. */
  actionContext?: JsonObject;
  authorizer?: Authorizer;
}

/** The four stages, from a request's JSON to its response's. Requests must not overlap. */
export class Pipeline {
  constructor(
    private readonly project: Project,
    private readonly store: Store,
    private readonly handlers = new Handlers(),
    /** Set for a request from `call.run`: the request whose handler made the call. */
    private readonly outer?: RequestRun,
  ) {}

  async respond(json: Json, sending: Sending): Promise<Reply> {
    const context = new Context(this.project, sending.side, {
      usesClientNames: this.outer !== undefined,
    });
    const run: RequestRun = { context };
    const reply = (success: boolean, body: JsonObject): Reply => {
      const trace = run.authorizer?.trace();
      for (const name of trace?.flatMap(({ dependsOn }) => dependsOn) ?? [])
        context.skipped.add(
          `The answer depends on ${name}, which needs Elixir and was taken as false.`,
        );
      for (const sentence of context.skipped) this.outer?.context.skipped.add(sentence);
      return { success, body, skipped: [...context.skipped], ...(trace && { trace }) };
    };
    try {
      return await this.store.atomically(async () => {
        const body = await this.#stages(run, json, sending);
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

  /** Sets the actor, and returns the records as that actor may see them. */
  async #admit(
    run: RequestRun,
    request: Request,
    call: HandlerCall,
    sending: Sending,
  ): Promise<Records> {
    const { context } = run;
    const { outer, handlers } = this;
    const { resource } = request.endpoint;
    const unguarded = new Records(context, this.store, handlers);
    if (outer) [context.actor, context.readActor] = [outer.context.actor, outer.context.readActor];
    else if (sending.actor) actAs(unguarded, sending.actor);
    else await handlers.authorize(context, call);

    if (!sending.policies && !sending.actor) {
      if (!handlers.authorizes && hasPolicies(this.project, resource))
        context.skip(`the policies of ${resource.name}`, "everything is allowed");
      return unguarded;
    }
    call.actor = toJson((context.actor ??= null));
    run.actionContext = outer?.actionContext ?? (await handlers.context(call));
    run.authorizer = new Authorizer(unguarded, request, handlers, call, run.actionContext);
    return new Records(context, this.store, handlers, run.authorizer);
  }

  async #stages(run: RequestRun, json: Json, sending: Sending): Promise<JsonObject> {
    const { context } = run;
    const request = parseRequest(context, json, sending.purpose);
    const { endpoint, refusals } = request;
    if (refusals[0]) throw refusals[0];

    const { call, settle } = this.#callFor(run, request, json, sending);
    let records: Records;
    let outcome: Outcome;
    try {
      records = await this.#admit(run, request, call, sending);
      if (sending.purpose === "validate") {
        const faults = validateOnly(records, request);
        if (faults.length > 0) throw new Invalid(faults);
        return formatVerdict(context, []);
      }
      outcome = this.handlers.handles(endpoint)
        ? await executeHandled(records, request, () => this.handlers.act(context, endpoint, call))
        : execute(records, request);
    } finally {
      await settle();
    }
    return formatResult(context, request, extractResult(records, request, outcome, this.handlers));
  }

  /** A handler's own requests run one after another, and only while the handler's request lasts. */
  #callFor(outer: RequestRun, request: Request, json: Json, sending: Sending) {
    const { context } = outer;
    const { side, policies, actor } = sending;
    const inner = new Pipeline(this.project, this.store, this.handlers.nested(), outer);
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
        const turn = last.then(() =>
          inner.respond(body, { side, purpose: "run", policies, actor }),
        );
        last = turn;
        return (await turn).body;
      },
    };
    return { call, settle: () => ((isOver = true), last) };
  }
}
