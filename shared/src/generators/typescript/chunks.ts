import {
  activeBlocks,
  activeEndpoints,
  endpointsOf,
  type Endpoint,
} from "../../introspection/actions";
import { perOwner, queryBy } from "../../memo";
import type { Exposure, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { writeFunction } from "./action-functions";
import { ActionTypes } from "./action-types";
import { writeAlias, writeAliasSchema } from "./aliases";
import { writeFilter } from "./filters";
import { writeInputSchema, writeSchema } from "./schemas";
import { writeTypedQuery } from "./typed-queries";
import { Writer, type Chunk } from "./writer";
import { ZodWriter } from "./zod";

export interface ActionChunk extends Chunk {
  rpc: Exposure & { namespace?: string | undefined };
  zod?: Chunk;
}

export function write(project: Project, run: (w: Writer) => void): Chunk {
  const writer = new Writer(project);
  run(writer);
  // Some types are written only to be looked at, and must not be imported for that.
  const words = new Set(
    writer.chunk.declarations.flatMap(({ text }) => text.match(/[\p{ID_Continue}$]+/gu) ?? []),
  );
  return {
    ...writer.chunk,
    shared: new Set([...writer.chunk.shared].filter((name) => words.has(name))),
  };
}

function writeAction(project: Project, endpoint: Endpoint): ActionChunk {
  const chunk = write(project, (w) => {
    const types = new ActionTypes(w, endpoint);
    types.write();
    for (const transport of w.settings.transports) writeFunction(w, types, transport);
  });
  const zod = write(
    project,
    (w) => w.settings.zod && new ZodWriter(w, w.settings.zod.suffix).writeAction(endpoint),
  );
  return { ...chunk, rpc: endpoint.rpc, zod };
}

/** The client in pieces, each memoised for its resource, so that an edit rewrites only those it touches. */
export const chunksOf = perOwner((project: Project) => {
  const perResource = (run: (w: Writer, resource: Resource) => void) =>
    queryBy((name) => {
      const resource = project.resource(name);
      return write(project, (w) => resource && run(w, resource));
    });
  return {
    schema: perResource((w, resource) => writeSchema(w, resource, "ResourceSchema")),
    attributesOnly: perResource((w, resource) => writeSchema(w, resource, "AttributesOnlySchema")),
    inputSchema: perResource(writeInputSchema),
    filter: perResource(writeFilter),
    alias: queryBy((module) => write(project, (w) => writeAlias(w, module))),
    aliasSchema: queryBy((module) => write(project, (w) => writeAliasSchema(w, module))),
    zod: perResource(
      (w, resource) =>
        w.settings.zod &&
        new ZodWriter(w, w.settings.zod.suffix, resource.name).writeResource(resource),
    ),
    actions: queryBy((name): ActionChunk[] => {
      const queries = endpointsOf(
        project,
        activeBlocks(project, "typescript", name).flatMap((block) => block.queries),
      );
      return [
        ...activeEndpoints(project, "typescript", name).map((endpoint) =>
          writeAction(project, endpoint),
        ),
        ...queries.map((query) => ({
          ...write(project, (w) => writeTypedQuery(w, query)),
          rpc: query.rpc,
        })),
      ];
    }),
  };
});
