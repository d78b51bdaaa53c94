import { activeContracts, type Contract } from "../../contract/contract";
import { activeQueries, endpointsOf } from "../../introspection/actions";
import { perOwner, queryBy } from "../../memo";
import type { Exposure, Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { writeFunction } from "./action-functions";
import { ActionTypes } from "./action-types";
import { writeAlias, writeAliasSchema } from "./aliases";
import type { Chunk } from "./chunk";
import { writeFilter } from "./filters";
import { writeInput, writeInputZod } from "./inputs";
import { isRestricted, writeRestrictedSchema } from "./restrictions";
import { writeInputSchema, writeSchema } from "./schemas";
import { writeTypedQuery } from "./typed-queries";
import { write, type Writer } from "./writer";
import { ZodWriter } from "./zod";

/** What one RPC action or typed query adds to the client. Its Zod schema goes to another file. */
export interface ActionChunk extends Chunk {
  rpc: Exposure & { namespace?: string | undefined };
  zod?: Chunk | undefined;
}

function actionChunk(project: Project, contract: Contract): ActionChunk {
  const chunk = write(project, (w) => {
    if (isRestricted(contract)) writeRestrictedSchema(w, contract);
    writeInput(w, contract);
    const types = new ActionTypes(w, contract);
    types.write();
    for (const transport of w.settings.transports) writeFunction(w, types, transport);
  });
  return { ...chunk, rpc: contract.rpc, zod: write(project, (w) => writeInputZod(w, contract)) };
}

function actionChunks(project: Project, resource: string): ActionChunk[] {
  const queries = activeQueries(project, "typescript", resource);
  return [
    ...activeContracts(project, "typescript", resource).map((one) => actionChunk(project, one)),
    ...endpointsOf(project, queries).map((query) => ({
      ...write(project, (w) => writeTypedQuery(w, query)),
      rpc: query.rpc,
    })),
  ];
}

/** The client in pieces. Each is a query by module, so an edit rewrites only the modules that it reaches. */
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
    actions: queryBy((resource) => actionChunks(project, resource)),
  };
});
