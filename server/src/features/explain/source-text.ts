import { entryOf, showTerm, type Term } from "../../../../shared/src/elixir/term";
import type { Project } from "../../../../shared/src/model/project";
import { sourceAt } from "../../../../shared/src/model/sources";
import { showCheck, showExpression, someTerm } from "../../../../shared/src/policies/expression";

const LONGEST = 140;

/** The arguments of a call. A keyword list at the end is written without its brackets. */
export function argumentsSource(args: Term[]): string {
  const isOptions = (arg: Term) =>
    arg.kind === "list" && arg.items.length > 0 && arg.items.every(entryOf);
  return args
    .map((arg) =>
      arg === args.at(-1) && isOptions(arg) ? showTerm(arg).slice(1, -1) : showExpression(arg),
    )
    .join(", ");
}

function shown(term: Term): string {
  const isCall = term.kind === "call" && !term.receiver && term.args.at(-1)?.kind === "list";
  return isCall && /^(?!in$|not in$)[a-z]/.test(term.name)
    ? `${term.name}(${argumentsSource(term.args)})`
    : showCheck(term);
}

/** A function, a sigil, an unknown value, or a range, which the model holds as the list of its numbers. */
function readsBetterAsWritten(term: Term): boolean {
  if (term.kind === "call") return term.name.startsWith("sigil_");
  if (term.kind === "list")
    return term.items.length > 2 && term.items.every(({ kind }) => kind === "number");
  return term.kind === "function" || term.kind === "unknown" || term.kind === "quoted";
}

/** A value as one line of Elixir, with its aliases and module attributes resolved where that is possible. */
export function termSource(project: Project, term: Term): string {
  const text = someTerm(term, readsBetterAsWritten)
    ? sourceAt(project, term.at)
        .replace(/^\s*#.*$/gm, "")
        .replace(/\s+/g, " ")
    : shown(term);
  return text.length > LONGEST ? `${text.slice(0, LONGEST).trimEnd()}…` : text;
}
