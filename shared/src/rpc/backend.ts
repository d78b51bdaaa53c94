import { contractsByName } from "../contract/contract";
import type { Project } from "../model/project";
import { DEFAULT_SIDE, SIDES, type Side } from "../sides/index";
import { Context } from "./context";
import { Handlers, type UserHandlers } from "./handlers";
import type { Json } from "./json";
import { parametersOf } from "./parse/request";
import { Pipeline, type Reply, type Sending } from "./pipeline";
import { MemoryStore } from "./store/memory-store";
import { Refitter } from "./store/refit";
import { SampleRows, storedResources } from "./store/sample-rows";
import { plant } from "./store/seed";
import type { Store } from "./store/store";

/** The first of `sides` that has the action which a request names. */
export function sideHaving(
  project: Project,
  json: Json,
  sides: readonly Side[] = SIDES,
): Side | undefined {
  const { action } = parametersOf(json);
  return sides.find(
    (side) => typeof action === "string" && contractsByName(project, side).has(action),
  );
}

export function mainSide(project: Project): Side {
  return SIDES.find((side) => contractsByName(project, side).size > 0) ?? DEFAULT_SIDE;
}

/** A stand-in for a project's server. Its store outlives edits, and its requests run one at a time. */
export class Backend {
  readonly store: Store = new MemoryStore();
  readonly #refitter: Refitter;
  readonly #sampled = new Set<string>();
  readonly #handlers: Handlers;
  #lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    public project: Project,
    handlers?: UserHandlers,
  ) {
    this.#refitter = new Refitter(this.store, project.resourceNames());
    this.#handlers = new Handlers(handlers);
  }

  #inTurn<T>(run: () => T | Promise<T>): Promise<T> {
    const turn = this.#lastTurn.then(run);
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  context(): Context {
    return new Context(this.project, mainSide(this.project), { usesClientNames: true });
  }

  respond(json: Json, sending: Sending): Promise<Reply> {
    return this.#inTurn(() =>
      new Pipeline(this.project, this.store, this.#handlers).respond(json, sending),
    );
  }

  /** Inserts the rows of a seed, and returns the seed's faults. */
  plant(seed: Json): Promise<string[]> {
    return this.#inTurn(() => plant(this.context(), this.store, seed));
  }

  /** Adds sample rows to each resource that has not had them yet. */
  sample(count: number): Promise<void> {
    return this.#inTurn(() => {
      const rows = new SampleRows(this.context(), count);
      for (const resource of storedResources(this.project))
        if (this.#sampled.size < this.#sampled.add(resource.name).size)
          rows.fill(this.store, resource);
    });
  }

  /**
   * Switches to a changed project. Returns how many rows of each resource are set aside, because
   * they no longer fit or their resource is gone. A renamed module keeps its rows.
   */
  reload(project: Project): Promise<Map<string, number>> {
    return this.#inTurn(() => {
      this.project = project;
      const context = this.context();
      const resources = storedResources(project);
      for (const [name, old] of this.#refitter.followRenames(resources))
        if (this.#sampled.delete(old)) this.#sampled.add(name);
      const counts = resources.map(
        (resource) => [resource.name, this.#refitter.refit(context, resource)] as const,
      );
      return new Map([
        ...counts.filter(([, count]) => count > 0),
        ...this.#refitter.orphans(resources),
      ]);
    });
  }
}
