import type { Statement } from "../../../shared/src/elixir/expand";
import { contains, innermost, type Span } from "../../../shared/src/elixir/span";
import type { Term } from "../../../shared/src/elixir/term";
import { referencesIn } from "../../../shared/src/introspection/references/in-dsl";
import type { Named, Subject } from "../../../shared/src/introspection/references/symbols";
import { shapeOf } from "../../../shared/src/introspection/shape";
import type { Domain, DslModule, Resource, Typed, TypeRef } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { SIDES } from "../../../shared/src/model/sides";
import { modulesNear, resourcesBuiltFrom } from "./modules-at";

export interface Mention {
  at: Span;
  subject: Subject;
}

const declaration = (subject: Named): Mention => ({ at: subject.declared.nameAt, subject });

function* inType(project: Project, type: TypeRef, name: string): Generator<Mention> {
  yield { at: type.at, subject: { kind: "type", type, name } };
  yield* type.kind === "array" ? inType(project, type.item, name) : inMembers(project, type, 0);
}

/** The members of a type that are written at most `wrappers` NewTypes away. */
function* inMembers(project: Project, type: TypeRef, wrappers: number): Generator<Mention> {
  const shape = shapeOf(project, type);
  if (shape.wrappers.length > wrappers) return;
  for (const declared of shape.kind === "fields"
    ? shape.fields
    : shape.kind === "union"
      ? shape.members
      : [])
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

/** Names that are used rather than declared: fields, actions and other resources. */
function* usesIn(project: Project, module: DslModule): Generator<Mention> {
  for (const { at, to } of referencesIn(project, module.name)) yield { at, subject: to };
  const termsOf = (statement: Statement): Term[] => [
    ...statement.args,
    ...statement.body.flatMap(termsOf),
  ];
  const flatten = (term: Term): Term[] => ("items" in term ? term.items.flatMap(flatten) : [term]);
  for (const term of module.sections.flatMap(termsOf).flatMap(flatten)) {
    const declared = term.kind === "module" ? project.resource(term.name) : undefined;
    if (declared) yield { at: term.at, subject: { kind: "resource", declared } };
  }
}

function* inTypeModule(project: Project, module: string): Generator<Mention> {
  const definition = project.typeDefinition(module);
  if (!definition || definition.form === "plain") return;
  const type: TypeRef = { kind: "named", module, constraints: undefined, at: definition.nameAt };
  yield { at: definition.nameAt, subject: { kind: "type", type, name: module } };
  yield* inMembers(project, type, 1);
}

/** What the name at an offset stands for. */
export function subjectAt(project: Project, file: string, offset: number): Mention | undefined {
  const [module] = modulesNear(project, file, offset);
  if (!module || !contains(module.at, file, offset)) return undefined;
  const [resource] = resourcesBuiltFrom(project, module);
  const domain = project.domain(module.name);
  const mentions = resource
    ? [...inResource(project, resource), ...usesIn(project, resource)]
    : domain
      ? [...inDomain(domain), ...usesIn(project, domain)]
      : [...inTypeModule(project, module.name)];

  // Spans leave out an atom's colon, and what an extension adds borrows the span of a whole line.
  const text = project.sources.summary(file)?.text ?? "";
  const names = mentions.filter(
    ({ at }) => at.file === file && !/^use\b/.test(text.slice(at.start, at.end)),
  );
  return innermost(
    names,
    file,
    text[offset] === ":" && !/[\w?!"]/.test(text[offset - 1] ?? "") ? offset + 1 : offset,
  );
}
