import { type Shape } from "../introspection/shape";
import { shapeOf } from "../introspection/traversal";
import type { TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { clientNames, type ClientNames } from "../naming/client-names";
import { wireNames } from "../naming/wire-names";
import { type Dialect, PLAIN_DIALECT } from "../sides/dialect";
import type { Side } from "../sides/index";
import type { Capability } from "../sides/typescript/capabilities";
import { NeedsElixir } from "./errors";
import { Moment } from "./values/moment";
import { getPath, type Value } from "./values/value";

let serial = 1000;

interface Viewpoint {
  /** Seeds and handlers go by client names and plain replies, whichever server stands behind them. */
  isOwn?: boolean;
  /** It writes a request, and not a reply. */
  sends?: boolean;
  skipped?: Set<string>;
}

/** What every stage knows about the one request that it is working on. */
export class Context {
  readonly names: ClientNames;
  readonly now = new Moment("utc", Date.now(), 0);
  /** Sentences that say what the real server would have done, and this did not. */
  readonly skipped: Set<string>;
  readonly #shapes = new WeakMap<TypeRef, Shape>();
  tenant: Value = null;
  /** Absent unless a handler or the request says who is asking. Null is nobody. */
  actor: Value | undefined;
  /** Set when the actor is a stored record, whose relationships and calculations can be read too. */
  readActor: ((path: string[]) => Value) | undefined;

  readonly dialect: Dialect;

  constructor(
    readonly project: Project,
    side: Side,
    { isOwn = false, sends = false, skipped = new Set<string>() }: Viewpoint = {},
  ) {
    this.names = isOwn
      ? clientNames(project, side)
      : wireNames(project, side)[sends ? "sent" : "received"];
    this.skipped = skipped;
    this.dialect = isOwn ? PLAIN_DIALECT : project.library(side).dialect;
  }

  /** The same request, as a handler is to see it. */
  forHandlers(): Context {
    return new Context(this.project, this.names.side, { isOwn: true, skipped: this.skipped });
  }

  supports(capability: Capability): boolean {
    return this.project.supports(capability, this.names.side);
  }

  /** Remembered, since it is asked for every value. */
  shapeOf(type: TypeRef): Shape {
    let shape = this.#shapes.get(type);
    if (!shape) this.#shapes.set(type, (shape = shapeOf(this.project, type)));
    return shape;
  }

  skip(what: string, instead?: string): void {
    this.skipped.add(`Skipped ${what}${instead ? `; ${instead}` : ""}.`);
  }

  /** Runs something that may turn out to need Elixir, and if so says that it was skipped. */
  attempt<T>(what: string, run: () => T, instead?: string): T | undefined {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof NeedsElixir)) throw error;
      this.skip(`${what} (${error.message})`, instead);
      return undefined;
    }
  }

  /** What `^actor(path)` stands for. */
  actorField(path: string[]): Value {
    if (this.readActor) return this.readActor(path);
    // A handler is JavaScript, and names the actor's fields as the client does.
    const formatted = path.map((key) => this.names.format(key));
    return getPath(this.actor, path) ?? getPath(this.actor, formatted);
  }

  /** A number that no earlier call gave, for sample values that may have to be unique. */
  serial(): number {
    return ++serial;
  }
}
