import {
  activeEndpoints,
  endpointOf,
  identitiesOf,
  type Endpoint,
} from "../../introspection/actions";
import type { Exposure, Field } from "../../model/model";
import type { Project } from "../../model/project";
import { keptWhileMoved, movedSnippet, type Moves } from "../moved";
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

function moved(chunk: Chunk, moves: Moves): Chunk {
  if (moves.size === 0) return chunk;
  const { declarations, shared, zodSchemas, aliases, unknowns } = chunk;
  return {
    declarations: declarations.map((declaration) => ({
      name: declaration.name,
      exported: declaration.exported,
      ...movedSnippet(declaration, moves),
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
  const kept = keptWhileMoved(
    (name) => activeEndpoints(project, "typescript", name).map(essentials),
    (endpoint) => ({
      calls: write(project, (w) => {
        const types = new ActionTypes(w, endpoint);
        types.write();
        for (const transport of w.settings.transports) writeFunction(w, types, transport);
      }),
      zod: write(
        project,
        (w) => w.settings.zod && new ZodWriter(w, w.settings.zod.suffix).writeAction(endpoint),
      ),
    }),
  );

  return (name) =>
    kept(name).map(({ piece: endpoint, written, moves }) => {
      const calls = moved(written.calls, moves);
      // This part follows every field of the resource, so it is written anew.
      const whole = isRestricted(endpoint) && endpointOf(project, endpoint.rpc);
      const schema = whole && write(project, (w) => writeRestrictedSchema(w, whole));
      return {
        rpc: endpoint.rpc,
        zod: moved(written.zod, moves),
        ...(schema ? joined(schema, calls) : calls),
      };
    });
}
