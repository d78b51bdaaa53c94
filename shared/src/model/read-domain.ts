import { atomsOf, isKnown, unknown, type Unknown } from "../elixir/term";
import { bySide, LIBRARIES, type Side } from "../sides/index";
import type { Domain, DslModule, ExposedResource, Exposure, RpcAction, TypedQuery } from "./model";
import { sectionOf, type Options } from "./options";

export function readDomain(module: DslModule): Domain {
  const dsl = { ...module, gaps: [...module.gaps] };
  const section = (name: string) => sectionOf(dsl, name, dsl.gaps);
  const resourcesOf = (options: Options | undefined) => options?.nested("resource") ?? [];
  return {
    resources: resourcesOf(section("resources")).flatMap((entry) => entry.module("resource") ?? []),
    ...dsl,
    exposed: bySide((side) => {
      const rpc = section(LIBRARIES[side].rpcSection);
      return resourcesOf(rpc).flatMap((block) =>
        readExposedResource(block, { side, domain: dsl.name }, rpc?.string("namespace"), dsl.gaps),
      );
    }),
  };
}

function readExposedResource(
  block: Options,
  owner: { side: Side; domain: string },
  domainNamespace: string | undefined,
  gaps: Unknown[],
): ExposedResource[] {
  const resource = block.known("resource");
  if (resource?.kind !== "module") return [];
  for (const { name, at } of block.statement.body)
    if (!["rpc_action", "typed_query", "namespace"].includes(name))
      gaps.push(unknown(`the macro \`${name}\` was not found`, at));

  function entities<T>(entity: string, read: (options: Options, common: Exposure) => T): T[] {
    return block.nested(entity).flatMap((options) => {
      const [declared, action] = [options.declared(), options.atom("action")];
      if (!declared || !action || resource?.kind !== "module") return [];
      return read(options, {
        resource: resource.name,
        ...declared,
        ...owner,
        action,
        options: options.statement.given,
      });
    });
  }
  const namespace = block.string("namespace") ?? domainNamespace;
  return [
    {
      name: resource.name,
      ...owner,
      nameAt: resource.at,
      at: block.statement.at,
      actions: entities("rpc_action", (options, common) =>
        readRpcAction(options, common, namespace),
      ),
      queries: entities("typed_query", readTypedQuery),
    },
  ];
}

function readRpcAction(
  options: Options,
  common: Exposure,
  namespace: string | undefined,
): RpcAction {
  const shown = options.known("show_metadata");
  const identities = options.known("identities");
  const showsAll = !shown || (shown.kind === "atom" && shown.name === "true");
  return {
    kind: "rpc_action",
    ...common,
    namespace: options.string("namespace") ?? namespace,
    deprecated: options.string("deprecated") ?? options.flag("deprecated", false),
    see: options.atoms("see"),
    readAction: options.atom("read_action"),
    showMetadata: showsAll ? "all" : shown.kind === "list" ? atomsOf(shown) : [],
    metadataNames: options.mapping("metadata_field_names"),
    get: options.flag("get?", false),
    getBy: options.atoms("get_by"),
    notFoundError: options.term("not_found_error?") && options.flag("not_found_error?", true),
    identities: identities && (isKnown(identities) ? atomsOf(identities) : []),
    enableFilter: options.flag("enable_filter?", true),
    enableSort: options.flag("enable_sort?", true),
    allowedLoads: options.known("allowed_loads"),
    deniedLoads: options.known("denied_loads"),
  };
}

function readTypedQuery(options: Options, common: Exposure): TypedQuery {
  const prefix = LIBRARIES[common.side].queryOptionPrefix;
  return {
    kind: "typed_query",
    ...common,
    resultTypeName: options.string(`${prefix}_result_type_name`),
    fieldsConstName: options.string(`${prefix}_fields_const_name`),
    fields: options.known("fields"),
  };
}
