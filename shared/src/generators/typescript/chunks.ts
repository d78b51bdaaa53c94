import {
  activeChannels,
  activeContracts,
  activeQueries,
  activeRoutes,
  channelContract,
  compareText,
  endpointsOf,
  perOwner,
  query,
  queryBy,
  routeNames,
  uniqueBy,
  validatorsOf,
  type Contract,
  type Exposure,
  type Project,
  type Resource,
  type Route,
  type RouteContract,
  type Validator,
} from "../../api/index";
import { writeFunction } from "./action-functions";
import { ActionTypes } from "./action-types";
import { writeAlias, writeAliasValidator } from "./aliases";
import { writeChannelFunctions, writeChannelTypes, writePayload } from "./channels";
import type { CallChunk } from "./chunk";
import { writeFilter } from "./filters";
import { writeInput, writeInputValidator } from "./inputs";
import { isRestricted, writeRestrictedSchema } from "./restrictions";
import { writeRoute } from "./routes";
import { writeInputSchema, writeSchema } from "./schemas";
import { writeTypedQuery } from "./typed-queries";
import { SchemaWriter } from "./validators/index";
import { write, type Writer } from "./writer";

/** The chunk of one RPC action or typed query. */
export interface ActionChunk extends CallChunk {
  rpc: Exposure;
}

function byLibrary(
  project: Project,
  run: (w: Writer, validator: Validator) => void,
): CallChunk["validators"] {
  return Object.fromEntries(
    validatorsOf(project).map((one) => [one.library, write(project, (w) => run(w, one))]),
  );
}

function actionChunk(project: Project, contract: Contract): ActionChunk {
  const { rpc } = contract;
  const chunk = write(project, (w) => {
    if (isRestricted(contract)) writeRestrictedSchema(w, contract);
    writeInput(w, contract);
    const types = new ActionTypes(w, contract);
    types.write();
    for (const transport of w.settings.transports) writeFunction(w, types, transport);
  });
  const validators = byLibrary(project, (w, validator) =>
    writeInputValidator(w, contract, validator),
  );
  return { ...chunk, rpc, namespace: rpc.namespace, validators };
}

function actionChunks(project: Project, resource: string): ActionChunk[] {
  const queries = activeQueries(project, "typescript", resource);
  return [
    ...activeContracts(project, "typescript", resource).map((one) => actionChunk(project, one)),
    ...endpointsOf(project, queries).map((one) => ({
      ...write(project, (w) => writeTypedQuery(w, one)),
      rpc: one.rpc,
      namespace: undefined,
      validators: {},
    })),
  ];
}

function routeChunk(project: Project, contract: RouteContract): CallChunk & { route: Route } {
  const { route, inputs } = contract;
  const { schemas } = routeNames(project, contract);
  const validators = byLibrary(project, (w, validator) => {
    const schema = schemas.find((one) => one.validator.library === validator.library);
    if (schema) new SchemaWriter(w, validator).writeInputs(schema.name, route, inputs);
  });
  return {
    ...write(project, (w) => writeRoute(w, contract)),
    route,
    namespace: route.namespace,
    validators,
  };
}

/** Channels that have an event in common share the type of its payload. */
function payloadChunks(project: Project) {
  const events = uniqueBy(
    activeChannels(project).flatMap((one) => one.events),
    ({ payloadName }) => payloadName,
  );
  return events
    .sort((a, b) => compareText(a.payloadName, b.payloadName))
    .map((event) => ({ ...write(project, (w) => writePayload(w, event)), event }));
}

/** The client in chunks. Each chunk is a query by module, so an edit rewrites only the modules that it reaches. */
export const chunksOf = perOwner((project: Project) => {
  const perResource = (run: (w: Writer, resource: Resource) => void) =>
    queryBy((name) => {
      const resource = project.resource(name);
      return write(project, (w) => resource && run(w, resource));
    });
  const perChannel = (run: typeof writeChannelTypes) =>
    queryBy((name) => {
      const contract = channelContract(project, name);
      return write(project, (w) => contract && run(w, contract));
    });

  return {
    schema: perResource((w, resource) => writeSchema(w, resource, "ResourceSchema")),
    attributesOnly: perResource((w, resource) => writeSchema(w, resource, "AttributesOnlySchema")),
    inputSchema: perResource(writeInputSchema),
    filter: perResource(writeFilter),
    alias: queryBy((module) => write(project, (w) => writeAlias(w, module))),
    aliasValidators: queryBy((module) =>
      byLibrary(project, (w, one) => writeAliasValidator(w, module, one)),
    ),
    validators: queryBy((name) => {
      const resource = project.resource(name);
      return byLibrary(
        project,
        (w, one) => resource && new SchemaWriter(w, one).writeResource(resource),
      );
    }),
    actions: queryBy((resource) => actionChunks(project, resource)),
    routes: query(() => activeRoutes(project).map((one) => routeChunk(project, one))),
    payloads: query(() => payloadChunks(project)),
    channelTypes: perChannel(writeChannelTypes),
    channelFunctions: perChannel(writeChannelFunctions),
  };
});
