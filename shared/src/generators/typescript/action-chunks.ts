import {
  activeEndpoints,
  endpointOf,
  identitiesOf,
  type Endpoint,
} from "../../introspection/actions";
import { comparedQueryBy, queryBy } from "../../memo";
import type { Exposure, Field } from "../../model/model";
import type { Project } from "../../model/project";
import { movedMarks, onlyMoved, type Moves } from "../moved";
import { writeFunction } from "./action-functions";
import { ActionTypes } from "./action-types";
import { isRestricted, writeRestrictedSchema } from "./restrictions";
import { write, type Chunk } from "./writer";
import { ZodWriter } from "./zod";

export interface ActionChunk extends Chunk {
  rpc: Exposure & { namespace?: string | undefined };
  zod?: Chunk;
}

/** An endpoint with no more of its resource than its part of the client is written from. */
function essentials(endpoint: Endpoint): Endpoint {
  const { rpc, resource, action } = endpoint;
  const keys = [...rpc.getBy, ...identitiesOf(endpoint).flatMap((identity) => identity.keys)];
  const named = [...action.accept, ...keys.map(({ name }) => name)];
  const isNeeded = ({ name }: Field) => named.includes(name);
  return {
    rpc,
    action: { ...action, steps: [], written: [] },
    resource: {
      ...resource,
      fields: resource.fields.filter(isNeeded),
      actions: [],
      sections: [],
      gaps: [],
    },
  };
}

function moved(chunk: Chunk, moves: Moves | undefined): Chunk {
  if (!moves?.size) return chunk;
  const { declarations, shared, zodSchemas, aliases, unknowns } = chunk;
  return {
    declarations: declarations.map(({ name, exported, text, marks }) => ({
      name,
      exported,
      text,
      marks: movedMarks(marks, moves),
    })),
    shared,
    zodSchemas,
    aliases,
    unknowns: unknowns.map((at) => moves.get(at) ?? at),
  };
}

function joined(first: Chunk, second: Chunk): Chunk {
  const both = (of: "shared" | "zodSchemas" | "aliases") => new Set([...first[of], ...second[of]]);
  return {
    declarations: [...first.declarations, ...second.declarations],
    shared: both("shared"),
    zodSchemas: both("zodSchemas"),
    aliases: both("aliases"),
    unknowns: [...first.unknowns, ...second.unknowns],
  };
}

/** The RPC actions of a resource. One that an edit has only moved keeps its text. */
export function actionChunks(project: Project): (resource: string) => ActionChunk[] {
  const endpoints = queryBy((name) => activeEndpoints(project, "typescript", name).map(essentials));
  const movesTo = new WeakMap<Endpoint, Moves>();
  const lastChanged = comparedQueryBy(
    (key) => {
      const [name = "", index] = key.split(" ");
      return endpoints(name)[Number(index)];
    },
    (old, now) => {
      const moves: Moves = new Map();
      if (now) movesTo.set(now, moves);
      return onlyMoved(old, now, moves);
    },
  );

  const written = queryBy((key) => {
    const endpoint = lastChanged(key);
    if (!endpoint) return undefined;
    const calls = write(project, (w) => {
      const types = new ActionTypes(w, endpoint);
      types.write();
      for (const transport of w.settings.transports) writeFunction(w, types, transport);
    });
    const zod = write(
      project,
      (w) => w.settings.zod && new ZodWriter(w, w.settings.zod.suffix).writeAction(endpoint),
    );
    return { endpoint, calls, zod };
  });

  return (name) =>
    endpoints(name).flatMap((now, index) => {
      const chunks = written(`${name} ${index}`);
      if (!chunks) return [];
      const moves = chunks.endpoint === now ? undefined : movesTo.get(now);
      const calls = moved(chunks.calls, moves);
      // This part follows every field of the resource, so it is written anew.
      const whole = isRestricted(now) && endpointOf(project, now.rpc);
      const schema = whole && write(project, (w) => writeRestrictedSchema(w, whole));
      return {
        rpc: now.rpc,
        zod: moved(chunks.zod, moves),
        ...(schema ? joined(schema, calls) : calls),
      };
    });
}
