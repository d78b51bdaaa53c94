import { perOwner, stableQuery } from "../../memo";
import type { ModuleSignature } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import type { Problem, Rule } from "../rule";
import { code } from "../support/wording";
import {
  callbacksOf,
  declaredRole,
  definesCallback,
  isFullyRead,
  ROLES,
  type ModuleRole,
} from "./roles";

const BEHAVIOURS = new Set(Object.values(ROLES).flatMap(({ uses }) => uses));

const modulesWithRoles = perOwner((project: Project) =>
  stableQuery(() =>
    project.sources
      .files()
      .filter((file) => project.sources.outline(file)?.uses.some((name) => BEHAVIOURS.has(name)))
      .flatMap((file) => project.index.modulesIn(file)),
  ),
);

/** Reports an optional callback with the wrong arity, such as `load/2`, which Ash never calls. */
function ignoredCallbacks(
  project: Project,
  name: string,
  source: ModuleSignature,
  role: ModuleRole,
): Problem[] {
  const callback = role === ROLES.calculation ? "load" : role.callbacks[1]?.[0];
  if (callback !== "load" && callback !== "atomic") return [];
  const clause = source.expansion.functions.get(callback)?.[0];
  if (!clause || definesCallback(source, { callbacks: [[callback, 3]] })) return [];
  // A signature does not tell a private helper of that name from a public function.
  const at = project.module(name)?.expansion.functions.get(callback)?.[0]?.at;
  if (!at || !sourceAt(project, at).startsWith("def ")) return [];
  const message = `${name} defines ${code(`${callback}/${clause.params.length}`)}, and Ash calls ${code(`${callback}/3`)}.`;
  return [{ at: source.syntax.nameAt, message }];
}

function problemsOf(project: Project, name: string): Problem[] {
  const source = project.signature(name);
  const role = source && declaredRole(source);
  if (!role) return [];
  if (definesCallback(source, role)) return ignoredCallbacks(project, name, source, role);
  if (!isFullyRead(source)) return [];
  const { functions } = source.expansion;
  const [near, arity] = role.callbacks.find(([callback]) => functions.has(callback)) ?? [];
  const found = functions.get(near ?? "")?.[0]?.params.length;
  return [
    {
      at: source.syntax.nameAt,
      // Only `use Ash.Resource.Change` raises on a missing callback, and only from Ash 3.6.
      severity:
        role === ROLES.change && project.packages.hasVersionFrom("ash", "3.6.0")
          ? "error"
          : "warning",
      message: near
        ? `${name} defines ${code(`${near}/${found}`)}, and Ash calls ${code(`${near}/${arity}`)}.`
        : `${name} is ${role.noun}, so it has to define ${callbacksOf(role)}.`,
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
