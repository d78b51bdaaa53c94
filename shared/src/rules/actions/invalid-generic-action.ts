import { byName } from "../../collections";
import type { Node } from "../../elixir/syntax";
import { atomOf, isNil, moduleOf, type Term } from "../../elixir/term";
import { isComplete } from "../../introspection/completeness";
import { findUse } from "../../model/expanded-module";
import type { Action } from "../../model/model";
import type { Project } from "../../model/project";
import type { Problem, Rule } from "../rule";
import { statementsIn } from "../support/statements";
import { code, listOf } from "../support/wording";

const isOk = (node: Node | undefined) => node?.kind === "atom" && node.name === "ok";

/** The expressions that a function may end with, through the branches of `if`, `case` and `with`. */
function resultsOf(body: Node[] | undefined): Node[] {
  if (body?.[0]?.kind === "clause")
    return body.flatMap((clause) => (clause.kind === "clause" ? resultsOf(clause.body) : []));
  const last = body?.at(-1);
  if (last?.kind !== "call" || last.receiver || !/^(if|unless|case|cond|with)$/.test(last.name))
    return last ? [last] : [];
  return [last.blocks?.do, last.blocks?.else].flatMap(resultsOf);
}

function resultProblems({ name, nameAt: at, returns }: Action, run: Term): Problem[] {
  const results = run.kind === "function" ? resultsOf(run.clauses) : [];
  const wrong = results.find((result) =>
    returns
      ? isOk(result)
      : result.kind === "tuple" && result.items.length === 2 && isOk(result.items[0]),
  );
  if (!wrong) return [];
  const message = returns
    ? `${code(name)} has a return type, so it has to return ${code("{:ok, value}")} and not ${code(":ok")}.`
    : `${code(name)} returns ${code("{:ok, value}")}, so it needs a return type after its name.`;
  return [{ at, message, related: [{ at: wrong.at, message: "It returns here." }] }];
}

function reactorProblems(project: Project, action: Action, run: Term): Problem[] {
  const name = moduleOf(run.kind === "tuple" ? run.items[0] : run) ?? "";
  const source = project.signature(name);
  if (!source || !(findUse(source, "Reactor") ?? findUse(source, "Ash.Reactor"))) return [];
  const missing = source.expansion.body
    .flatMap((statement) => (statement.name === "input" && atomOf(statement.args[0])?.name) || [])
    .filter((input) => !byName(action.arguments, input));
  const message = `${code(action.name)} needs an argument for each input of ${name}, and lacks ${listOf(missing.map(code))}.`;
  return missing.length > 0 ? [{ at: action.nameAt, message }] : [];
}

export const invalidGenericAction: Rule = {
  code: "invalid-generic-action",
  severity: "warning",
  documentation: `A generic action fails whenever it is called: it has no \`run\`, its function returns a value without a return type or
\`:ok\` with one, or it lacks an argument for an input of its Reactor.`,
  example: {
    resource: `actions do\n  defaults [:read]\n  action :ping, :string\nend`,
    remedy: "Add what the message names.",
  },

  resource(resource, project) {
    const generic = resource.actions.filter(({ type, addedBy }) => type === "action" && !addedBy);
    if (generic.length === 0 || !isComplete(project, resource)) return [];
    // `run` is read from the DSL, because the model may hold an older body of the function.
    const statements = statementsIn(project.dsl(resource.name)).filter(
      ({ section, block }) => section === "actions" && block.name === "action",
    );
    return statements.flatMap(({ statement: { given } }) => {
      const action = byName(generic, atomOf(byName(given, "name")?.value)?.name);
      const run = byName(given, "run")?.value;
      if (!action) return [];
      if (!run || isNil(run))
        return {
          at: action.nameAt,
          message: `${code(action.name)} needs ${code("run")}, to say what it does.`,
        };
      return [...resultProblems(action, run), ...reactorProblems(project, action, run)];
    });
  },
};
