/** Reads `@actor` and `@seed`, the keys of a request that only Ash Lens understands. */
import { actorQuery, type Actor } from "../../../../shared/src/rpc/authorize/actor";
import type { Context } from "../../../../shared/src/rpc/context";
import { problem, Refusal, type Fault } from "../../../../shared/src/rpc/errors";
import {
  dictionary,
  isObject,
  membersOf,
  stringifyJson,
  type Json,
  type Pointer,
} from "../../../../shared/src/rpc/json";

export const [ACTOR_KEY, SEED_KEY] = ["@actor", "@seed"];

export interface Staging {
  /** The request without `@actor` and `@seed`, as a client would post it. */
  posted: Json;
  /** The request has `@actor` or `@seed`, so it runs only on the built-in store. */
  isLocal: boolean;
  actor: Actor | undefined;
  seed: string | undefined;
  faults: Fault[];
}

const FORMS =
  'An actor is `null`, the name of a resource, `{ "record": …, "where": … }` or `{ "literal": … }`.';

const fault = (message: string, ...pointer: Pointer): Fault =>
  problem("invalid_actor", message, { pointer: [ACTOR_KEY, ...pointer] });

const strayKey = (message: string, ...pointer: Pointer): Fault => ({
  ...fault(message, ...pointer),
  type: "unknown_actor_key",
});

function readActor(json: Json): Actor | Fault {
  if (json === null) return { kind: "nobody" };
  if (typeof json === "string") return { kind: "record", resource: json };
  if (!isObject(json)) return fault(FORMS);
  const { literal, record, where = {} } = json;
  const allowed = literal === undefined ? ["record", "where"] : ["literal"];
  const stray = Object.keys(json).find((key) => !allowed.includes(key));
  if (stray !== undefined) return strayKey(FORMS, stray);
  if (literal !== undefined)
    return isObject(literal)
      ? { kind: "literal", fields: literal }
      : fault("`literal` is an object of the actor's fields.", "literal");
  if (typeof record !== "string")
    return fault("`record` is the module or type name of a resource.", "record");
  return isObject(where)
    ? { kind: "record", resource: record, where }
    : fault("`where` is an object of attributes and their values.", "where");
}

export function stagingOf(json: Json): Staging {
  const { [ACTOR_KEY]: written, [SEED_KEY]: seed, ...rest } = isObject(json) ? json : {};
  const isLocal = written !== undefined || seed !== undefined;
  const read = written === undefined ? undefined : readActor(written);
  const faults = read && !("kind" in read) ? [read] : [];
  if (seed !== undefined && typeof seed !== "string")
    faults.push(
      problem("invalid_seed", `\`${SEED_KEY}\` is the path of a seed file.`, {
        pointer: [SEED_KEY],
      }),
    );
  return {
    posted: isLocal ? dictionary(membersOf(rest)) : json,
    isLocal,
    actor: read && "kind" in read ? read : undefined,
    seed: typeof seed === "string" ? seed : undefined,
    faults,
  };
}

/** The faults in an actor's resource and attribute names. Whether the record exists shows only in a run. */
export function actorFaults(context: Context, actor: Actor | undefined): Fault[] {
  try {
    if (actor?.kind === "record") actorQuery(context, actor.resource, actor.where);
    return [];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.problems.map(({ message, pointer }) =>
      (pointer[0] === "where" ? strayKey : fault)(message, ...pointer),
    );
  }
}

export function describeActor(actor: Actor): string {
  if (actor.kind === "nobody") return "nobody";
  if (actor.kind === "literal") return stringifyJson(actor.fields);
  const where = actor.where && stringifyJson(actor.where);
  return `the first ${actor.resource}${where && where !== "{}" ? ` with ${where}` : ""}`;
}
