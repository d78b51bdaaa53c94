import type { Project } from "../../../../shared/src/model/project";
import type { Completion } from "../requests/completion";
import { BEHAVIOURS, usesAsh, wrapperModules } from "./behaviours";
import type { Typing } from "./typing";

/** These are taken on with `@behaviour`, or belong to libraries that the Elixir server completes. */
const NOT_OFFERED = /^(?!Ash\.|Spark\.)|^Ash\.DataLayer$/;

/** What the option at the cursor takes, for the options of `use` whose value is no module. */
function atomsFor({ sources }: Project, option: string): string[] | undefined {
  if (option === "otp_app")
    return sources.mixProjects().flatMap(({ app }) => (app ? `:${app}` : []));
  return option.endsWith("?") ? ["false", "true"] : undefined;
}

/** The module after `use`, and the plain values of its options. The schema has the options themselves. */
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
  if (statement.commas > 0)
    return atomsFor(project, statement.key ?? "")?.map((atom) => item(atom, "value", ""));
  if (statement.values.length > 0) return [];
  return [
    ...Object.entries(BEHAVIOURS).flatMap(([role, modules]) =>
      modules.filter((name) => !NOT_OFFERED.test(name)).map((name) => item(name, "module", role)),
    ),
    ...wrapperModules(project).map((name) => item(name, "module", "wrapper")),
  ];
}
