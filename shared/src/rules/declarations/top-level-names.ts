import {
  endpointExports,
  queryExports,
  resourceExports,
  type Export,
} from "../../contract/typescript/exports";
import { lastSegment } from "../../elixir/aliases";
import { underscore } from "../../elixir/inflection";
import type { Span } from "../../elixir/span";
import { activeQueries } from "../../introspection/actions";
import { discovery } from "../../introspection/discovery";
import { queryForBy, transient } from "../../memo";
import type { Project } from "../../model/project";
import { declaredAlias } from "../../naming/type-overrides";
import { renameRpcFix } from "../names/fixes/rpc-name";
import { typeNameFix } from "../names/fixes/type-name";
import type { Problem } from "../rule";
import { surfaceOf, contractsOf } from "../support/client-surface";
import { writtenOption } from "../support/exposures";
import { code } from "../support/wording";

/** A top-level name of the TypeScript client, with the place in the DSL that decides it. */
export interface TopLevelName extends Export {
  at: Span;
  /** The declaration that has the name, in words for a message. */
  owner: string;
  /** Whether a verifier of ash_typescript checks that the name can be declared. */
  isChecked: boolean;
  fixes: NonNullable<Problem["fixes"]>;
}

function named(
  exported: Export[],
  { at, owner, isChecked, fixes }: Omit<TopLevelName, keyof Export>,
): TopLevelName[] {
  return exported.map(({ name, space }) => ({ name, space, at, owner, isChecked, fixes }));
}

export const topLevelNamesOf = queryForBy((project: Project, module): TopLevelName[] => {
  const resource = project.resource(module);
  if (!resource || !discovery(project).isDeclared(resource.name)) return [];
  const isChecked = project.supports("clientNameChecks");
  const { typeName } = resource.clients.typescript;

  const typeModules = isChecked ? surfaceOf(project, resource.name).modules : [];
  const ofAliases = typeModules
    .flatMap(({ shape }) => declaredAlias(shape) ?? [])
    .flatMap(({ name, module, at }) =>
      named([{ name, space: "type" }], { at, owner: module, isChecked, fixes: () => [] }),
    );
  const ofResource = named(resourceExports(project, resource), {
    at: typeName?.at ?? resource.nameAt,
    owner: resource.name,
    isChecked: false,
    fixes: () => [typeName && typeNameFix(project, resource, "typescript")],
  });
  const ofActions = contractsOf(project, module).map((contract) => {
    const { rpc } = contract;
    const better = () =>
      /^\w+$/.test(rpc.name) ? `${rpc.name}_${underscore(lastSegment(resource.name))}` : rpc.name;
    const fixes = () => [renameRpcFix(project, rpc, better())];
    return named(endpointExports(project, contract), {
      at: rpc.nameAt,
      owner: `RPC action ${code(rpc.name)}`,
      isChecked,
      fixes,
    });
  });
  const ofQueries = activeQueries(project, "typescript", resource.name).flatMap((query) =>
    queryExports(project, query).flatMap((one) => {
      const given = writtenOption(
        query,
        one.space === "type" ? "ts_result_type_name" : "ts_fields_const_name",
      )?.value;
      const fixes = () => [given ? undefined : renameRpcFix(project, query, `${query.name}_query`)];
      return named([one], {
        at: given?.at ?? query.nameAt,
        owner: `typed query ${code(query.name)}`,
        isChecked,
        fixes,
      });
    }),
  );
  return ofAliases.concat(ofResource, ...ofActions, ofQueries);
}, transient);
