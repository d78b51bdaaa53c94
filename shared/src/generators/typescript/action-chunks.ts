import { unique } from "../../collections";
import { onlyMoved } from "../../elixir/moves";
import {
  activeBlocks,
  activeEndpoints,
  endpointsOf,
  identitiesOf,
  inputNeed,
  inputsOf,
  type Endpoint,
} from "../../introspection/actions";
import { findAttribute } from "../../introspection/fields";
import { comparedQueryBy } from "../../memo";
import type { Exposure } from "../../model/model";
import type { Project } from "../../model/project";
import { keptWhileMoved } from "../moved";
import { writeFunction } from "./action-functions";
import { ActionTypes } from "./action-types";
import { joinChunks, movedChunk, type Chunk } from "./chunk";
import { inputChunks } from "./inputs";
import { isRestricted, restrictionOf, writeRestrictedSchema } from "./restrictions";
import { resolveQuery, writeTypedQuery } from "./typed-queries";
import { write, Writer } from "./writer";

export interface ActionChunk extends Chunk {
  rpc: Exposure & { namespace?: string | undefined };
  zod?: Chunk | undefined;
}

/** As much of an endpoint as its functions and result types are written from. */
function essentials(endpoint: Endpoint) {
  const { rpc, resource, action } = endpoint;
  const getBy = rpc.getBy.flatMap(({ name }) => findAttribute(resource, name) ?? []);
  return {
    rpc,
    action: { ...action, accept: [], arguments: [], steps: [], written: [] },
    input: inputNeed(inputsOf(resource, action)),
    keys: unique(getBy.concat(...identitiesOf(endpoint).map(({ keys }) => keys))),
  };
}

/** One chunk for each piece of a resource, by the piece's RPC action or typed query. */
function keptChunks<Piece extends { rpc: Exposure }>(
  project: Project,
  piecesOf: (w: Writer, resource: string) => Piece[],
  writePiece: (w: Writer, piece: Piece) => void,
): (resource: string) => ActionChunk[] {
  const kept = keptWhileMoved(
    (name) => piecesOf(new Writer(project), name),
    (piece) => write(project, (w) => writePiece(w, piece)),
  );
  return (name) =>
    kept(name).map(({ piece: { rpc }, written, moves }) => {
      const { declarations, needs } = movedChunk(written, moves);
      return { rpc, declarations, needs };
    });
}

/** The RPC actions and typed queries of a resource. What an edit has only moved keeps its text. */
export function actionChunks(project: Project): (resource: string) => ActionChunk[] {
  const endpoints = (name: string) => activeEndpoints(project, "typescript", name);
  // Its places may be out of date, and nothing that is written from it points at them.
  const bareResource = comparedQueryBy((name) => {
    const resource = project.resource(name);
    return resource && { ...resource, fields: [], actions: [], sections: [], gaps: [] };
  }, onlyMoved);

  const callsOf = keptChunks(
    project,
    (_, name) => endpoints(name).map(essentials),
    (w, { rpc, action, input, keys }) => {
      const resource = bareResource(rpc.resource);
      if (!resource) return;
      const endpoint = { rpc, action, resource: { ...resource, fields: keys } };
      const types = new ActionTypes(w, endpoint, input);
      types.write();
      for (const transport of w.settings.transports) writeFunction(w, types, transport);
    },
  );
  const inputsOfEach = inputChunks(project);
  const schemasOf = keptChunks(
    project,
    (w, name) =>
      endpoints(name)
        .filter(isRestricted)
        .map((endpoint) => restrictionOf(w, endpoint)),
    writeRestrictedSchema,
  );
  const queriesOf = keptChunks(
    project,
    (w, name) => {
      const queries = activeBlocks(project, "typescript", name).flatMap((block) => block.queries);
      return endpointsOf(project, queries).map((query) => resolveQuery(w, query));
    },
    writeTypedQuery,
  );

  return (name) => {
    const [schemas, inputs] = [schemasOf(name), inputsOfEach(name)];
    const actions = callsOf(name).map((calls, index): ActionChunk => {
      const [schema, input] = [schemas.find(({ rpc }) => rpc === calls.rpc), inputs.get(index)];
      if (!schema && !input) return calls;
      return { rpc: calls.rpc, zod: input?.zod, ...joinChunks(schema, input?.type, calls) };
    });
    return [...actions, ...queriesOf(name)];
  };
}
