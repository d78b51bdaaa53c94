import { isPresent } from "../../collections";
import { stringOf } from "../../elixir/term";
import {
  exposedMetadata,
  inputsOf,
  readsMany,
  selectsFields,
  type Endpoint,
} from "../../introspection/actions";
import type { Resource, TypedQuery } from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { lowerFirst } from "../../naming/formatters";

/** A top-level name of the TypeScript client. Types and values do not clash with each other. */
export interface Export {
  name: string;
  space: "type" | "value";
}

const types = (...names: (string | false)[]) =>
  names.filter(isPresent).map((name): Export => ({ name, space: "type" }));
const values = (...names: string[]) => names.map((name): Export => ({ name, space: "value" }));

/** The functions that each RPC action has, besides or instead of the plain one. */
function variants(project: Project): { channel: boolean; validates: boolean }[] {
  const withAndWithout = (key: string) =>
    project.flag("ash_typescript", key, false) ? [false, true] : [false];
  return withAndWithout("generate_phx_channel_rpc_actions").flatMap((channel) =>
    withAndWithout("generate_validation_functions").map((validates) => ({ channel, validates })),
  );
}

/** What every client has, whatever its resources. */
export function fixedExports(project: Project): Export[] {
  const validates = variants(project).some((variant) => variant.validates);
  return [
    ...types("AshRpcError", "InferResult", "UnifiedFieldSelection", "SortString", "ActionConfig"),
    ...(validates ? types("ValidationResult", "ValidationConfig") : []),
    ...values("getPhoenixCSRFToken", "buildCSRFHeaders", "executeActionRpcRequest"),
  ];
}

export function resourceExports(project: Project, resource: Resource): Export[] {
  const name = clientNames(project, "typescript").resourceType(resource);
  return [
    ...types(
      ...["ResourceSchema", "AttributesOnlySchema", "FilterInput", "FilterField", "SortField"].map(
        (suffix) => name + suffix,
      ),
    ),
    ...types(resource.embedded && `${name}InputSchema`),
    ...values(`${lowerFirst(name)}FilterFields`, `${lowerFirst(name)}SortFields`),
  ];
}

/** Which of the types that an RPC action may have it does have. Few edits change that. */
export function exportsPlanOf(project: Project, endpoint: Endpoint) {
  const { rpc, resource, action } = endpoint;
  const metadata = exposedMetadata(endpoint).length > 0;
  return {
    rpcName: rpc.name,
    inferred: action.type !== "destroy" || metadata,
    input: inputsOf(resource, action).length > 0,
    fields: selectsFields(project, action),
    metadata,
    config: readsMany(endpoint) && action.pagination?.required === false,
  };
}

export function endpointExports(project: Project, has: ReturnType<typeof exportsPlanOf>): Export[] {
  const names = clientNames(project, "typescript");
  const prefix = names.typePrefix(has.rpcName);
  return [
    ...values(...variants(project).map((variant) => names.functionName(has.rpcName, variant))),
    ...types(
      `${prefix}Result`,
      has.inferred && `Infer${prefix}Result`,
      has.input && `${prefix}Input`,
      has.fields && `${prefix}Fields`,
      has.metadata && `${prefix}Metadata`,
      has.config && `${prefix}Config`,
    ),
  ];
}

export function queryExports(project: Project, typedQuery: TypedQuery): Export[] {
  const { type, constant } = clientNames(project, "typescript").typedQuery(typedQuery);
  return [...values(constant), ...types(type)];
}

/** The name of the Zod schema for an RPC action's input, where the client has such schemas. */
export function zodSchemaName(project: Project, rpcName: string): string | undefined {
  if (!project.flag("ash_typescript", "generate_zod_schemas", false)) return undefined;
  const suffix = stringOf(project.setting("ash_typescript", "zod_schema_suffix")) ?? "ZodSchema";
  return clientNames(project, "typescript").format(rpcName + suffix);
}
