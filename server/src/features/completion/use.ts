import type { Project } from "../../../../shared/src/model/project";
import type { Completion } from "../requests/completion";
import { BEHAVIOURS, usesAsh, wrapperModules } from "./behaviours";
import type { Typing } from "./typing";

/** `Ash.DataLayer` is adopted with `@behaviour`, and the Elixir language server completes other libraries. */
const NOT_OFFERED = /^(?!Ash\.|Spark\.)|^Ash\.DataLayer$/;

/** The required option of modules whose `use` the schema does not describe, as a snippet. */
const FIRST_OPTIONS = new Map([
  ["Ash.Type.Enum", { label: "values", snippet: "values: [$0]" }],
  ["Spark.Dsl.Fragment", { label: "of", snippet: "of: ${1|Ash.Resource,Ash.Domain|}" }],
]);

/** The atoms that an option of `use` takes. The schema completes the options that take modules. */
function atomsFor({ sources }: Project, option: string, written: string): string[] | undefined {
  if (option === "otp_app")
    return sources.mixProjects().flatMap(({ app }) => (app ? `:${app}` : []));
  if (option === "data_layer" && written.startsWith(":")) return [":embedded"];
  return option.endsWith("?") ? ["false", "true"] : undefined;
}

/** Completes the module after `use`, and the options and values of `use` that the schema lacks. */
export function useCompletions(project: Project, typing: Typing): Completion[] | undefined {
  const [statement, bracket] = typing.cursor.frames;
  if (statement?.opener !== "use" || bracket || !usesAsh(project)) return undefined;
  const item = (label: string, kind: Completion["kind"], detail: string): Completion => ({
    label,
    kind,
    detail,
    snippet: label,
    filterText: label,
    ...typing.word,
  });
  if (statement.key)
    return atomsFor(project, statement.key, typing.written)?.map((atom) => item(atom, "value", ""));
  if (statement.commas > 0) {
    const first = statement.commas === 1 && FIRST_OPTIONS.get(statement.values[0] ?? "");
    return first ? [{ ...item(first.label, "option", ""), ...first }] : undefined;
  }
  if (statement.values.length > 0) return [];
  return [
    ...Object.entries(BEHAVIOURS).flatMap(([role, modules]) =>
      modules.filter((name) => !NOT_OFFERED.test(name)).map((name) => item(name, "module", role)),
    ),
    ...wrapperModules(project).map((name) => item(name, "module", "wrapper")),
  ];
}
