import { entriesOf, itemsOf, keyword, type Term } from "../../elixir/term";
import { sourceAt } from "../../model/sources";
import type { Rule } from "../rule";
import { code } from "../support/wording";

export const unresolvedAutoType: Rule = {
  code: "unresolved-auto-type",
  severity: "error",
  documentation: `Ash takes the type of an \`:auto\` calculation from the fields and functions in it, never from a literal. So
it does not compile if the expression is a literal, an \`if\` or \`cond\` that gives only literals, or a map that holds
one of those. This is reported for the versions of Ash that are known to refuse it.`,
  example: {
    resource: `calculations do\n  calculate :band, :auto, expr(if(is_nil(id), do: "new", else: "old"))\nend`,
    files: { "mix.lock": `%{"ash": {:hex, :ash, "3.32.0"}}` },
    remedy: "Name the type in place of `:auto`, or put `type(…)` around a literal.",
  },

  resource: (resource, project) =>
    resource.fields.flatMap((field) => {
      if (field.kind !== "calculation" || field.implementation?.kind !== "call") return [];
      const { name, args } = field.implementation;
      if (name !== "expr" || !isUntyped(args[0])) return [];
      const isAuto = sourceAt(project, field.type.at) === "auto";
      if (!isAuto || !project.packages.isKnownVersion("ash")) return [];
      return {
        at: field.type.at,
        message: `Ash cannot work out the type of ${code(field.name)} from a literal. Name the type in place of ${code(":auto")}.`,
      };
    }),
};

function branchesOf(term: Term): Term[] {
  if (term.kind !== "call" || term.receiver) return [];
  const [first, second] = term.args;
  if (term.name === "cond")
    return itemsOf(keyword(first, "do")).flatMap((clause) =>
      clause.kind === "tuple" ? clause.items.slice(-1) : [clause],
    );
  if (term.name !== "if") return [];
  return keyword(second, "do") ? entriesOf(second).map(({ value }) => value) : term.args.slice(1);
}

function isUntyped(term: Term | undefined): boolean {
  if (!term) return false;
  if (term.kind === "map")
    return !term.struct && entriesOf(term).some(({ value }) => isUntyped(value));
  const branches = branchesOf(term);
  return branches.length > 0
    ? branches.every(isUntyped)
    : ["string", "number", "atom"].includes(term.kind);
}
