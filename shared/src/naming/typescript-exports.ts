import { isPresent } from "../collections";
import { stringOf } from "../elixir/term";
import {
  exposedMetadata,
  inputsOf,
  readsMany,
  selectsFields,
  type Endpoint,
} from "../introspection/actions";
import { perOwner, query } from "../memo";
import type { Resource, TypedQuery } from "../model/model";
import type { Project } from "../model/project";
import { clientNames } from "./client-names";
import { lowerFirst } from "./formatters";

/** A top-level name of the TypeScript client. Types and values do not clash with each other. */
export interface Export {
  name: string;
  space: "type" | "value";
}

const types = (...names: (string | false)[]) =>
  names.filter(isPresent).map((name): Export => ({ name, space: "type" }));
const values = (...names: string[]) => names.map((name): Export => ({ name, space: "value" }));

const variantsOf = perOwner((project: Project) =>
  query(() => {
    const withAndWithout = (key: string) =>
      project.flag("ash_typescript", key, false) ? [false, true] : [false];
    return withAndWithout("generate_phx_channel_rpc_actions").flatMap((channel) =>
      withAndWithout("generate_validation_functions").map((validates) => ({ channel, validates })),
    );
  }),
);

const variants = (project: Project) => variantsOf(project)();

/** What every client has, whatever its resources. */
export function fixedExports(project: Project): Export[] {
  const validates = variants(project).some((variant) => variant.validates);
  return [
    ...types(
      "AshRpcError",
      "InferResult",
      "UnifiedFieldSelection",
      "SortString",
      "ActionConfig",
      validates && "ValidationResult",
      validates && "ValidationConfig",
    ),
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

export function endpointExports(project: Project, endpoint: Endpoint): Export[] {
  const { rpc, resource, action } = endpoint;
  const names = clientNames(project, "typescript");
  const prefix = names.typePrefix(rpc.name);
  const hasMetadata = exposedMetadata(endpoint).length > 0;
  return [
    ...values(...variants(project).map((variant) => names.functionName(rpc.name, variant))),
    ...types(
      `${prefix}Result`,
      (action.type !== "destroy" || hasMetadata) && `Infer${prefix}Result`,
      inputsOf(resource, action).length > 0 && `${prefix}Input`,
      selectsFields(project, action) && `${prefix}Fields`,
      hasMetadata && `${prefix}Metadata`,
      readsMany(endpoint) && action.pagination?.required === false && `${prefix}Config`,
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
