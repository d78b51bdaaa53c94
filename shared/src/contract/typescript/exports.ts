import { isPresent } from "../../collections";
import { queryFor } from "../../memo";
import type { Resource, TypedQuery } from "../../model/model";
import type { Project } from "../../model/project";
import { clientNames } from "../../naming/client-names";
import { lowerFirst } from "../../naming/formatters";
import type { Contract } from "../contract";

/** A top-level name of the TypeScript client. Types and values do not clash with each other. */
export interface Export {
  name: string;
  space: "type" | "value";
}

const types = (...names: (string | false)[]) =>
  names.filter(isPresent).map((name): Export => ({ name, space: "type" }));
const values = (...names: string[]) => names.map((name): Export => ({ name, space: "value" }));

/** The kinds of function that each RPC action has. */
const variants = queryFor((project: Project) => {
  const withAndWithout = (key: string) =>
    project.flag("ash_typescript", key, false) ? [false, true] : [false];
  return withAndWithout("generate_phx_channel_rpc_actions").flatMap((channel) =>
    withAndWithout("generate_validation_functions").map((validates) => ({ channel, validates })),
  );
});

/** The names that every client exports, whatever its resources. */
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
    ...types(`${name}ResourceSchema`, `${name}AttributesOnlySchema`),
    ...types(`${name}FilterInput`, `${name}FilterField`, `${name}SortField`),
    ...types(resource.embedded && `${name}InputSchema`),
    ...values(`${lowerFirst(name)}FilterFields`, `${lowerFirst(name)}SortFields`),
  ];
}

export function endpointExports(project: Project, contract: Contract): Export[] {
  const { rpc, action, inputs, fields, metadata, pagination } = contract;
  const names = clientNames(project, "typescript");
  const prefix = names.typePrefix(rpc.name);
  return [
    ...values(...variants(project).map((variant) => names.functionName(rpc.name, variant))),
    ...types(
      `${prefix}Result`,
      (action.type !== "destroy" || metadata.length > 0) && `Infer${prefix}Result`,
      inputs.length > 0 && `${prefix}Input`,
      fields !== "none" && `${prefix}Fields`,
      metadata.length > 0 && `${prefix}Metadata`,
      pagination?.required === false && `${prefix}Config`,
    ),
  ];
}

export function queryExports(project: Project, typedQuery: TypedQuery): Export[] {
  const { type, constant } = clientNames(project, "typescript").typedQuery(typedQuery);
  return [...values(constant), ...types(type)];
}
