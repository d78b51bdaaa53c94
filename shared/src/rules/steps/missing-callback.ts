import { perOwner, stableQuery } from "../../memo";
import { topLevelGaps } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import type { Problem, Rule } from "../rule";
import { code, listOf } from "../support/wording";
import { declaredRole, definesCallback, ROLES } from "./roles";

const BEHAVIOURS = new Set(Object.values(ROLES).flatMap(({ uses }) => uses));

const modulesWithRoles = perOwner((project: Project) =>
  stableQuery(() =>
    project.sources
      .files()
      .filter((file) => project.sources.outline(file)?.uses.some((name) => BEHAVIOURS.has(name)))
      .flatMap((file) => project.index.modulesIn(file)),
  ),
);

function problemsOf(project: Project, name: string): Problem[] {
  const source = project.signature(name);
  const role = source && declaredRole(source);
  if (!role || definesCallback(source, role)) return [];
  if (source.expansion.hasUnknownFunctions || topLevelGaps(source).length > 0) return [];
  const { functions } = source.expansion;
  const [near, arity] = role.callbacks.find(([callback]) => functions.has(callback)) ?? [];
  const wanted = role.callbacks.map((callback) => code(callback.join("/")));
  const found = functions.get(near ?? "")?.[0]?.params.length;
  return [
    {
      at: source.syntax.nameAt,
      // Only `use Ash.Resource.Change` raises, and it has since this version.
      severity:
        role === ROLES.change && project.packages.hasVersionFrom("ash", "3.6.0")
          ? "error"
          : "warning",
      message: near
        ? `${name} defines ${code(`${near}/${found}`)}, and Ash calls ${code(`${near}/${arity}`)}.`
        : `${name} is ${role.noun}, so it has to define ${listOf(wanted, "or")}.`,
    },
  ];
}

export const missingCallback: Rule = {
  code: "missing-callback",
  severity: "warning",
  documentation: `A change, validation, preparation, calculation, check, notifier or manual action lacks the function that Ash calls, or
has it with another arity. For a change it is an error.`,
  example: {
    files: {
      "lib/in_stock.ex": `defmodule App.InStock do\n  use Ash.Resource.Validation\n\n  def validate(_changeset, _opts), do: :ok\nend\n`,
    },
    remedy: "Define the function that the message names.",
  },

  project: (project) =>
    project.packages.hasKnownAsh()
      ? modulesWithRoles(project)().flatMap((name) => problemsOf(project, name))
      : [],
};
