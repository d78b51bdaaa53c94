import { byName } from "../collections";
import { flattenSelection, SelectionReader } from "../contract/selection";
import { endpointOf } from "../introspection/actions";
import { shapeOf } from "../introspection/traversal";
import { queryForBy } from "../memo";
import type { RpcAction, TypeDefinition, TypedQuery } from "../model/model";
import type { Project } from "../model/project";
import { typedModuleNames } from "../model/typescript/typed-modules";
import { clientNames } from "../naming/client-names";
import { SIDES } from "../sides/index";
import { actorPathsOf, fieldsOnActor } from "./actor-keys";
import { declaringModules } from "./declarations";
import { sitesIn } from "./sites/index";
import type { Reference } from "./symbols";
import { referencesInTypedModule } from "./typescript/in-typed-modules";

/** Every RPC action that shares a client with the given one. */
export function allRpcActions(project: Project, { side }: Pick<RpcAction, "side">): RpcAction[] {
  return project
    .domainNames()
    .flatMap((name) => project.domain(name)?.exposed[side] ?? [])
    .flatMap(({ actions }) => actions);
}

function inSee(project: Project, rpc: RpcAction): Reference[] {
  return rpc.see.flatMap(({ name, at }) => {
    const declared = byName(allRpcActions(project, rpc), name);
    return declared ? [{ at, to: { kind: "rpc", declared } }] : [];
  });
}

/** A typed query selects fields as a client does, so the contract's `SelectionReader` reads its `fields`. */
function inSelection(project: Project, query: TypedQuery): Reference[] {
  const endpoint = endpointOf(project, query);
  if (!endpoint || !query.fields) return [];
  const reader = new SelectionReader(project, clientNames(project, query.side));
  return flattenSelection(reader.read(endpoint.resource, endpoint.action, query.fields)).flatMap(
    ({ declared, resource, at }): Reference[] => {
      if ("options" in declared)
        return [{ at, to: { kind: "member", declared, shape: undefined } }];
      return resource ? [{ at, to: { kind: "field", declared, resource } }] : [];
    },
  );
}

/** The members that a type maps in a callback such as `typescript_field_names/0`. */
function inCallbacks(
  project: Project,
  { name: module, nameAt: at, clients }: TypeDefinition,
): Reference[] {
  const shape = shapeOf(project, { kind: "named", module, constraints: undefined, at });
  return SIDES.flatMap((side) => clients[side].fieldNames?.entries ?? []).flatMap(({ key }) => {
    const declared = shape.kind === "fields" ? byName(shape.fields, key.name) : undefined;
    return declared ? [{ at: key.at, to: { kind: "member", declared, shape } }] : [];
  });
}

/** The keys that the DSL reads from the actor, as in `actor(:role)`, where they are proved to be fields. */
function onActor(project: Project, module: string): Reference[] {
  return actorPathsOf(project, module)
    .flatMap((path) => fieldsOnActor(project, path))
    .flatMap(({ key, symbols, isProved }) =>
      isProved ? symbols.map((to) => ({ at: key.at, to })) : [],
    );
}

/** The names that the DSL of one resource, domain or type mentions. Function bodies are not DSL. */
export const referencesIn = queryForBy((project: Project, module): Reference[] => {
  if (!project.dsl(module) && typedModuleNames(project).includes(module))
    return referencesInTypedModule(project, module);
  const type = project.dsl(module) ? undefined : project.typeDefinition(module);
  if (type) return inCallbacks(project, type);
  const blocks = SIDES.flatMap((side) => project.domain(module)?.exposed[side] ?? []);
  return [
    ...sitesIn(project, module).flatMap(({ at, meant, implied, isGuess }): Reference[] => {
      if (implied || !meant) return [];
      if (meant.among) return meant.among.map((to) => ({ at, to, doubt: "shared" }));
      return meant.symbol ? [{ at, to: meant.symbol, doubt: isGuess ? "guess" : undefined }] : [];
    }),
    ...onActor(project, module),
    ...blocks.flatMap(({ actions }) => actions).flatMap((rpc) => inSee(project, rpc)),
    ...blocks.flatMap(({ queries }) => queries).flatMap((query) => inSelection(project, query)),
  ];
});

export function allReferences(project: Project): Reference[] {
  return declaringModules(project).flatMap((module) => referencesIn(project, module));
}
