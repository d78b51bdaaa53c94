import { lastSegment } from "../../elixir/aliases";
import { underscore } from "../../elixir/inflection";
import type { Span } from "../../elixir/span";
import { activeBlocks, endpointsOf } from "../../introspection/actions";
import { discovery } from "../../introspection/discovery";
import type { Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { declaredAlias } from "../../naming/type-overrides";
import {
  endpointExports,
  queryExports,
  resourceExports,
  type Export,
} from "../../naming/typescript-exports";
import { surfaceOf } from "./client-surface";
import { optionOf } from "./exposures";
import { renameRpcFix } from "../fixes/rpc-name";
import { typeNameFix } from "../fixes/type-name";
import type { Problem } from "../rule";
import { code } from "./wording";

/** A top-level name of the TypeScript client, with the place in the DSL that decides it. */
export interface TopLevelName extends Export {
  at: Span;
  /** What it is the name of, for a message. */
  owner: string;
  /** Whether ash_typescript refuses it, if it cannot be declared. */
  isChecked: boolean;
  fixes: NonNullable<Problem["fixes"]>;
}

export function topLevelNamesOf(project: Project, resource: Resource | undefined): TopLevelName[] {
  if (!resource || !discovery(project).isDeclared(resource.name)) return [];
  const isChecked = project.supports("clientNameChecks");
  const blocks = activeBlocks(project, "typescript", resource.name);
  const { typeName } = resource.clients.typescript;
  const ofResource = {
    at: typeName?.at ?? resource.nameAt,
    owner: resource.name,
    isChecked: false,
    fixes: () => [typeName && typeNameFix(project, resource, "typescript")],
  };

  const aliases = (isChecked ? surfaceOf(project, resource).modules : []).flatMap(
    ({ shape }) => declaredAlias(shape) ?? [],
  );
  return [
    ...aliases.map(({ name, module, at }) => ({
      name,
      space: "type" as const,
      at,
      owner: module,
      isChecked,
      fixes: () => [],
    })),
    ...resourceExports(project, resource).map((one) => ({ ...one, ...ofResource })),
    ...endpointsOf(
      project,
      blocks.flatMap(({ actions }) => actions),
    ).flatMap((endpoint) => {
      const { rpc } = endpoint;
      const fixes = () => [
        renameRpcFix(
          project,
          rpc,
          /^\w+$/.test(rpc.name)
            ? `${rpc.name}_${underscore(lastSegment(resource.name))}`
            : rpc.name,
        ),
      ];
      return endpointExports(project, endpoint).map((one) => ({
        ...one,
        at: rpc.nameAt,
        isChecked,
        owner: `RPC action ${code(rpc.name)}`,
        fixes,
      }));
    }),
    ...blocks
      .flatMap(({ queries }) => queries)
      .flatMap((query) =>
        queryExports(project, query).map((one) => {
          const given = optionOf(
            query,
            one.space === "type" ? "ts_result_type_name" : "ts_fields_const_name",
          )?.value;
          const fixes = () => [
            given ? undefined : renameRpcFix(project, query, `${query.name}_query`),
          ];
          return {
            ...one,
            at: given?.at ?? query.nameAt,
            isChecked,
            owner: `typed query ${code(query.name)}`,
            fixes,
          };
        }),
      ),
  ];
}
