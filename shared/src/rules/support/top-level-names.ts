import { lastSegment } from "../../elixir/aliases";
import { underscore } from "../../elixir/inflection";
import type { Span } from "../../elixir/span";
import { activeBlocks, endpointsOf } from "../../introspection/actions";
import { discovery } from "../../introspection/discovery";
import { perOwner, stableQueryBy } from "../../memo";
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

type Origin = Omit<TopLevelName, keyof Export>;

function named(exported: Export[], { at, owner, isChecked, fixes }: Origin): TopLevelName[] {
  return exported.map(({ name, space }) => ({ name, space, at, owner, isChecked, fixes }));
}

export function topLevelNamesOf(project: Project, resource: Resource | undefined): TopLevelName[] {
  if (!resource || !discovery(project).isDeclared(resource.name)) return [];
  const isChecked = project.supports("clientNameChecks");
  const blocks = activeBlocks(project, "typescript", resource.name);
  const { typeName } = resource.clients.typescript;
  const aliases = (isChecked ? surfaceOf(project, resource).modules : []).flatMap(
    ({ shape }) => declaredAlias(shape) ?? [],
  );

  const ofAliases = aliases.flatMap(({ name, module, at }) =>
    named([{ name, space: "type" }], { at, owner: module, isChecked, fixes: () => [] }),
  );
  const ofResource = named(resourceExports(project, resource), {
    at: typeName?.at ?? resource.nameAt,
    owner: resource.name,
    isChecked: false,
    fixes: () => [typeName && typeNameFix(project, resource, "typescript")],
  });
  const ofActions = endpointsOf(
    project,
    blocks.flatMap(({ actions }) => actions),
  ).map((endpoint) => {
    const { rpc } = endpoint;
    const better = () =>
      /^\w+$/.test(rpc.name) ? `${rpc.name}_${underscore(lastSegment(resource.name))}` : rpc.name;
    const fixes = () => [renameRpcFix(project, rpc, better())];
    return named(endpointExports(project, endpoint), {
      at: rpc.nameAt,
      owner: `RPC action ${code(rpc.name)}`,
      isChecked,
      fixes,
    });
  });
  const ofQueries = blocks
    .flatMap(({ queries }) => queries)
    .flatMap((query) =>
      queryExports(project, query).flatMap((one) => {
        const given = optionOf(
          query,
          one.space === "type" ? "ts_result_type_name" : "ts_fields_const_name",
        )?.value;
        const fixes = () => [
          given ? undefined : renameRpcFix(project, query, `${query.name}_query`),
        ];
        return named([one], {
          at: given?.at ?? query.nameAt,
          owner: `typed query ${code(query.name)}`,
          isChecked,
          fixes,
        });
      }),
    );
  return ofAliases.concat(ofResource, ...ofActions, ofQueries);
}

const bareNames = perOwner((project: Project) =>
  stableQueryBy((module) =>
    topLevelNamesOf(project, project.resource(module)).map(({ name }) => name),
  ),
);

/** The names alone, which few edits change. */
export function bareTopLevelNames(project: Project, module: string): string[] {
  return bareNames(project)(module);
}

/** Those that pass a test. Nearly always none does, and then their places are not worked out. */
export function topLevelNamesWhere(
  project: Project,
  resource: Resource,
  test: (name: string) => boolean,
): TopLevelName[] {
  const anyPasses = bareTopLevelNames(project, resource.name).some(test);
  return anyPasses ? topLevelNamesOf(project, resource).filter(({ name }) => test(name)) : [];
}
