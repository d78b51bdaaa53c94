import { groupBy, unique } from "../collections";
import { sameSpan, spanKey, type Span } from "../elixir/span";
import { membersIn } from "../introspection/shape";
import { shapeOf } from "../introspection/traversal";
import { queryFor, queryForBy } from "../memo";
import type { Domain, Resource, Typed, TypeRef } from "../model/model";
import type { Project } from "../model/project";
import { publicationsOf } from "../model/publications";
import { type TypedController, typedControllerOf } from "../model/typescript/typed-controller";
import { typedModuleNames } from "../model/typescript/typed-modules";
import { SIDES } from "../sides/index";
import { argumentSymbol, isNamed, type Mention, type Named } from "./symbols";

const declaration = (subject: Named): Mention => ({ at: subject.declared.nameAt, subject });

function* inType(project: Project, type: TypeRef, name: string): Generator<Mention> {
  yield { at: type.at, subject: { kind: "type", type, name } };
  yield* type.kind === "array" ? inType(project, type.item, name) : inMembers(project, type, 0);
}

/** The members of a type that are written at most `wrappers` NewTypes away. */
function* inMembers(project: Project, type: TypeRef, wrappers: number): Generator<Mention> {
  const shape = shapeOf(project, type);
  if (shape.wrappers.length > wrappers) return;
  for (const declared of membersIn(shape))
    yield* inTyped(project, { kind: "member", declared, shape });
}

function* inTyped(project: Project, named: Named & { declared: Typed }): Generator<Mention> {
  yield declaration(named);
  yield* inType(project, named.declared.type, named.declared.name);
}

function* inResource(project: Project, resource: Resource): Generator<Mention> {
  yield { at: resource.nameAt, subject: { kind: "resource", declared: resource } };
  for (const declared of resource.fields) {
    yield declaration({ kind: "field", declared, resource });
    if (declared.kind !== "relationship") yield* inType(project, declared.type, declared.name);
    for (const argument of declared.kind === "calculation" ? declared.arguments : [])
      yield* inTyped(project, { kind: "calculation argument", declared: argument, resource });
  }
  for (const declared of resource.identities)
    yield declaration({ kind: "identity", declared, resource });
  for (const declared of publicationsOf(project, resource.name).all) {
    yield declaration({ kind: "event", declared });
    if (declared.returns) yield* inType(project, declared.returns, declared.name);
  }
  for (const action of resource.actions) {
    yield declaration({ kind: "action", declared: action, resource });
    if (action.returns) yield* inType(project, action.returns, action.name);
    for (const declared of action.arguments)
      yield* inTyped(project, { kind: "argument", declared, resource, action });
    for (const declared of action.metadata)
      yield* inTyped(project, { kind: "metadata", declared, resource, action });
  }
}

function* inDomain(domain: Domain): Generator<Mention> {
  for (const { actions, queries } of SIDES.flatMap((side) => domain.exposed[side]))
    for (const declared of [...actions, ...queries]) yield declaration({ kind: "rpc", declared });
}

function* inController(project: Project, { routes }: TypedController): Generator<Mention> {
  for (const route of routes) {
    yield declaration({ kind: "route", declared: route });
    if (route.returns) yield* inType(project, route.returns, route.name);
    for (const declared of route.arguments)
      yield* inTyped(project, { kind: "route argument", declared, route });
  }
}

function* inTypeModule(project: Project, module: string): Generator<Mention> {
  const definition = project.typeDefinition(module);
  if (!definition || definition.form === "plain") return;
  const type: TypeRef = { kind: "named", module, constraints: undefined, at: definition.nameAt };
  yield { at: definition.nameAt, subject: { kind: "type", type, name: module } };
  yield* inMembers(project, type, 1);
}

/** The declarations of a resource, domain, typed controller or type module, and the type of each. */
export function declarationsIn(project: Project, module: string): Mention[] {
  const [resource, domain] = [project.resource(module), project.domain(module)];
  if (resource) return [...inResource(project, resource)];
  if (domain) return [...inDomain(domain)];
  const controller = typedControllerOf(project, module);
  return [...(controller ? inController(project, controller) : inTypeModule(project, module))];
}

export function symbolsIn(project: Project, module: string): Named[] {
  return declarationsIn(project, module)
    .map(({ subject }) => subject)
    .filter(isNamed);
}

/** The modules that declare or mention names: resources, domains, types, and typed channels and controllers. */
export function declaringModules(project: Project): string[] {
  const types = project.index.typeFiles().flatMap((file) => project.index.modulesIn(file));
  return unique([
    ...project.resourceNames(),
    ...project.domainNames(),
    ...types,
    ...typedModuleNames(project),
  ]);
}

export function allSymbols(project: Project): Named[] {
  return declaringModules(project).flatMap((module) => symbolsIn(project, module));
}

/** By `spanKey`. One written name may declare several: a `belongs_to` also declares its key. */
export const symbolsByPlace = queryFor((project: Project) =>
  groupBy(allSymbols(project), ({ declared }) => spanKey(declared.nameAt)),
);

/** A module's names may be written in its fragments and wrappers too. */
const filesDeclaring = queryForBy((project: Project, module) =>
  unique(symbolsIn(project, module).map(({ declared }) => declared.nameAt.file)),
);

/** The symbols declared at one span. A quick fix asks after each edit, so modules of other files are skipped. */
export function symbolsDeclaredAt(project: Project, nameAt: Span): Named[] {
  return declaringModules(project)
    .filter((module) => filesDeclaring(project, module).includes(nameAt.file))
    .flatMap((module) => symbolsIn(project, module))
    .filter(({ declared }) => sameSpan(declared.nameAt, nameAt));
}

/** Replaces an argument that `get_by` implies with the field that the argument is named after. */
export function canonical(symbol: Named): Named {
  if (symbol.kind !== "argument") return symbol;
  return argumentSymbol(symbol.resource, symbol.action, symbol.declared);
}

export function sameSymbol({ declared: a }: Named, { declared: b }: Named): boolean {
  return a.name === b.name && sameSpan(a.nameAt, b.nameAt);
}
