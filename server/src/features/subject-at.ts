import type { Statement } from "../../../shared/src/elixir/expand";
import { contains, innermost } from "../../../shared/src/elixir/span";
import type { Term } from "../../../shared/src/elixir/term";
import { declarationsIn } from "../../../shared/src/introspection/references/declarations";
import { referencesIn } from "../../../shared/src/introspection/references/in-dsl";
import type { Mention } from "../../../shared/src/introspection/references/symbols";

import type { DslModule } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";

import { modulesNear, resourcesBuiltFrom } from "./modules-at";

/** Names that are used rather than declared: fields, actions and other resources. */
function* usesIn(
  project: Project,
  name: string,
  module: DslModule | undefined,
): Generator<Mention> {
  for (const { at, to } of referencesIn(project, name)) yield { at, subject: to };
  const termsOf = (statement: Statement): Term[] => [
    ...statement.args,
    ...statement.body.flatMap(termsOf),
  ];
  const flatten = (term: Term): Term[] => ("items" in term ? term.items.flatMap(flatten) : [term]);
  for (const term of (module?.sections ?? []).flatMap(termsOf).flatMap(flatten)) {
    const declared = term.kind === "module" ? project.resource(term.name) : undefined;
    if (declared) yield { at: term.at, subject: { kind: "resource", declared } };
  }
}

/** What the name at an offset stands for. */
export function subjectAt(project: Project, file: string, offset: number): Mention | undefined {
  const [module] = modulesNear(project, file, offset);
  if (!module || !contains(module.at, file, offset)) return undefined;
  const [resource] = resourcesBuiltFrom(project, module);
  const { name } = resource ?? module;
  const mentions = [
    ...declarationsIn(project, name),
    ...usesIn(project, name, resource ?? project.domain(name)),
  ];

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
