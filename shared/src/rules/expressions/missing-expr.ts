import { EXPRESSION_FUNCTIONS, TEMPLATES } from "../../dsl/meanings/expressions";
import { KERNEL_NAMES } from "../../elixir/kernel";
import { encloses } from "../../elixir/span";
import type { Symbolic, Term } from "../../elixir/term";
import { builtInsNamed } from "../../extensions";
import { findField } from "../../introspection/fields";
import type { Dsl } from "../../model/dsl-module";
import type { Project } from "../../model/project";
import { sourceAt } from "../../model/sources";
import { isBoundSomewhere } from "../../references/sites/variables";
import type { Problem, Rule } from "../rule";
import { replaceFix } from "../support/fixes";
import { settingsWithCodeIn, type Setting } from "../support/statements";
import { code } from "../support/wording";

/** The parts of a literal value that are not literal themselves. */
function leavesOf(term: Term): Term[] {
  if ("items" in term) return term.items.flatMap(leavesOf);
  return term.kind === "call" || term.kind === "variable" ? [term] : [];
}

function pinProblem(project: Project, { at }: Symbolic): Problem {
  const pin = { ...at, end: at.start + 1 };
  return {
    at,
    message: `A pin works only inside ${code("expr")}.`,
    fixes: () => (sourceAt(project, pin) === "^" ? [replaceFix(pin, "", "Remove the pin")] : []),
  };
}

/** `isArgument` says that a built-in takes the term. Elsewhere, `unknown-word` reports a variable. */
function problemsOf(project: Project, dsl: Dsl, term: Term, isArgument: boolean): Problem[] {
  if (term.kind === "call" && term.name === "^") return [pinProblem(project, term)];
  if (term.kind !== "call" && term.kind !== "variable") return [];
  const { name, at } = term;
  const { vocabulary, module } = dsl;
  if (vocabulary.imports(name) || !encloses(module.at, at)) return [];
  const isBuiltIn = builtInsNamed(name).length > 0;
  if (term.kind === "variable") {
    const isFunction = TEMPLATES.includes(name) || isBuiltIn;
    if (!isArgument || isFunction || vocabulary.mayHaveMore.statements) return [];
    if (isBoundSomewhere(project, module.name, name, at)) return [];
    const advice = findField(project.resource(module.name), name)
      ? ` Write ${code(`:${name}`)} for the field's name, or use ${code("expr")} for its value.`
      : "";
    return [{ at, message: `${code(name)} is not a variable here.${advice}` }];
  }
  // Elixir has functions such as `is_nil` too, so `is_nil(title)` fails only on the unbound variable.
  const isUndefined = KERNEL_NAMES.has(name)
    ? term.args.some(
        (arg) =>
          arg.kind === "variable" && !isBoundSomewhere(project, module.name, arg.name, arg.at),
      )
    : !vocabulary.mayHaveMore.calls && !isBuiltIn;
  if (term.receiver || !EXPRESSION_FUNCTIONS.includes(name) || !isUndefined) return [];
  return [
    {
      at: term.nameAt,
      message: `${code(name)} works only inside ${code("expr")}.`,
      fixes: () => [replaceFix(at, `expr(${sourceAt(project, at)})`, "Wrap it in `expr`")],
    },
  ];
}

function ofSetting(project: Project, dsl: Dsl, setting: Setting): Problem[] {
  const { block, option, value } = setting;
  const kind = option.meaning?.kind;
  // An extension may keep the value of an option as quoted code.
  if (block.app !== "ash" && kind !== "filter") return [];
  const inArguments = setting.builtIns
    .flatMap(({ given }) => given.flatMap((one) => leavesOf(one.value)))
    .flatMap((leaf) => problemsOf(project, dsl, leaf, true));
  const inValue = leavesOf(value)
    .filter((leaf) => kind === "filter" || (leaf.kind === "call" && leaf.name === "^"))
    .flatMap((leaf) => problemsOf(project, dsl, leaf, false));
  return [...inArguments, ...inValue];
}

export const missingExpr: Rule = {
  code: "missing-expr",
  severity: "error",
  documentation: `The syntax of an expression stands outside \`expr\`, where Elixir compiles it: a pin, a field's bare name, or a
function such as \`contains\`.`,
  example: {
    resource: `actions do\n  defaults [:read]\n\n  create :add do\n    argument :key, :uuid\n    change set_attribute(:id, ^arg(:key))\n  end\nend`,
  },

  module(name, project) {
    const dsl = project.dsl(name);
    return dsl
      ? settingsWithCodeIn(dsl).flatMap((setting) => ofSetting(project, dsl, setting))
      : [];
  },
};
