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
  /** Seeds and handlers use client names and the plain dialect, whatever the server's wire names are. */
  usesClientNames?: boolean;
  /** Uses the wire names of requests, and not those of replies. */
  sends?: boolean;
  skipped?: Set<string>;
}

/** The state of one request, which all four stages share. */
export class Context {
  readonly names: ClientNames;
  readonly now = new Moment("utc", Date.now(), 0);
  /** Sentences that each name something that the real server would do and the mock did not. */
  readonly skipped: Set<string>;
  readonly #shapes = new WeakMap<TypeRef, Shape>();
  tenant: Value = null;
  /** `undefined` unless a handler or the request gives an actor. `null` means an anonymous caller. */
  actor: Value | undefined;
  /** Set when the actor is a stored record, whose relationships and calculations can be read too. */
  readActor: ((path: string[]) => Value) | undefined;

  readonly dialect: Dialect;

  constructor(
    readonly project: Project,
    side: Side,
    { usesClientNames = false, sends = false, skipped = new Set<string>() }: Viewpoint = {},
  ) {
    this.names = usesClientNames
      ? clientNames(project, side)
      : wireNames(project, side)[sends ? "sent" : "received"];
    this.skipped = skipped;
    this.dialect = usesClientNames ? PLAIN_DIALECT : project.library(side).dialect;
  }

  /** The same request under the names that handlers use. */
  forHandlers(): Context {
    return new Context(this.project, this.names.side, {
      usesClientNames: true,
      skipped: this.skipped,
    });
  }

  supports(capability: Capability): boolean {
    return this.project.supports(capability, this.names.side);
  }

  /** Cached, since every value needs the shape of its type. */
  shapeOf(type: TypeRef): Shape {
    let shape = this.#shapes.get(type);
    if (!shape) this.#shapes.set(type, (shape = shapeOf(this.project, type)));
    return shape;
  }

  skip(what: string, instead?: string): void {
    this.skipped.add(`Skipped ${what}${instead ? `; ${instead}` : ""}.`);
  }

  /** Runs `run`. If it throws `NeedsElixir`, notes `what` as skipped and returns `undefined`. */
  attempt<T>(what: string, run: () => T, instead?: string): T | undefined {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof NeedsElixir)) throw error;
      this.skip(`${what} (${error.message})`, instead);
      return undefined;
    }
  }

  /** The value of `^actor(path)`. */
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
