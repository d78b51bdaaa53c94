import type { Statement } from "../../../shared/src/elixir/expand";
import { contains, innermost } from "../../../shared/src/elixir/span";
import type { Term } from "../../../shared/src/elixir/term";
import { declarationsIn } from "../../../shared/src/references/declarations";
import { referencesIn } from "../../../shared/src/references/in-dsl";
import type { Mention } from "../../../shared/src/references/symbols";
import type { DslModule } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { modulesNear, resourcesBuiltFrom } from "./modules-at";

/** The fields, actions and other resources that a module's DSL refers to. */
function usesIn(project: Project, name: string, module: DslModule | undefined): Mention[] {
  const uses = referencesIn(project, name).map(({ at, to }): Mention => ({ at, subject: to }));
  function inTerm(term: Term): void {
    if ("items" in term) term.items.forEach(inTerm);
    const declared = term.kind === "module" ? project.resource(term.name) : undefined;
    if (declared) uses.push({ at: term.at, subject: { kind: "resource", declared } });
  }
  function inStatement({ args, body }: Statement): void {
    args.forEach(inTerm);
    body.forEach(inStatement);
  }
  module?.sections.forEach(inStatement);
  return uses;
}

/** The subject that the DSL declares or uses at an offset. `nameAt` also covers DSL words and function bodies. */
export function subjectAt(project: Project, file: string, offset: number): Mention | undefined {
  const [module] = modulesNear(project, file, offset);
  if (!module || !contains(module.at, file, offset)) return undefined;
  const [resource] = resourcesBuiltFrom(project, module);
  const { name } = resource ?? module;
  // Spans leave out an atom's colon. A declaration that an extension adds has the span of the whole `use`.
  const text = project.sources.summary(file)?.text ?? "";
  const onName =
    text[offset] === ":" && !/[\w?!"]/.test(text[offset - 1] ?? "") ? offset + 1 : offset;
  const here = (mentions: Mention[]) =>
    mentions.filter(
      ({ at }) => contains(at, file, onName) && !/^use\b/.test(text.slice(at.start, at.end)),
    );
  const declared = innermost(here(declarationsIn(project, name)), file, onName);
  if (declared && /^[\w?!]+$/.test(text.slice(declared.at.start, declared.at.end))) return declared;
  const used = here(usesIn(project, name, resource ?? project.domain(name)));
  return innermost(declared ? [declared, ...used] : used, file, onName);
}
