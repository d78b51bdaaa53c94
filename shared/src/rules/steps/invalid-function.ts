import { byName, plural } from "../../collections";
import { optionType } from "../../dsl/option-types";
import { atomOf, itemsOf, type Closure, type Term } from "../../elixir/term";
import type { Problem, Rule, Severity } from "../rule";
import { isOfAsh, settingsWithCodeIn, type Setting } from "../support/statements";
import { code, listOf } from "../support/wording";

/** The built-ins that are macros, and so can take a `fn`, with the arity that they call it with. */
const CALLBACK_ARITIES: Partial<Record<string, number>> = {
  after_action: 3,
  after_transaction: 3,
  before_action: 2,
  before_transaction: 2,
  matches: 2,
  update_change: 1,
};

const isClosure = (term: Term): term is Closure => term.kind === "function";

function arityProblems(word: string, value: Term, wanted: number[], severity: Severity): Problem[] {
  const arity = isClosure(value) ? value.clauses[0]?.params.length : undefined;
  if (arity === undefined || wanted.length === 0 || wanted.includes(arity)) return [];
  const counts = listOf(
    wanted.map((count) => plural(count, "argument")),
    "or",
  );
  const message = `${code(word)} takes a function of ${counts}, and this one has ${arity}.`;
  return [{ at: value.at, severity, message }];
}

/** The `fn`s among literal values. A capture such as `&Date.utc_today/0` has a clause that spans all of it. */
function anonymousIn(term: Term): Term[] {
  if (isClosure(term)) return term.clauses[0]?.at.start === term.at.start ? [] : [term];
  return "items" in term ? term.items.flatMap(anonymousIn) : [];
}

const unstorable = (term: Term): Problem[] =>
  anonymousIn(term).map(({ at }) => ({
    at,
    message: `An anonymous function cannot be compiled into the DSL here. Use a capture such as ${code("&MyModule.name/0")}.`,
  }));

function ofOption({ statement, block, option, value }: Setting): Problem[] {
  if (option.name === "default" || option.name === "update_default") {
    const type = atomOf(byName(statement.given, "type")?.value)?.name;
    const isCalled = block.app === "ash" && type !== "function" && type !== "term";
    return isCalled ? arityProblems(option.name, value, [0], "warning") : [];
  }
  const { arities, isOpen, items } = optionType(option.type);
  // A calculation takes any expression, and still refuses a function of another arity.
  if (isOpen && option.name !== "calculation") return [];
  const severity = block.isComplete || block.app === "ash" ? "error" : "warning";
  const word =
    option.name === "validation" || option.name === "preparation" ? block.name : option.name;
  return value.kind === "list"
    ? value.items.flatMap((item) => arityProblems(word, item, items?.arities ?? [], severity))
    : arityProblems(word, value, arities, severity);
}

function ofStep(setting: Setting): Problem[] {
  if (setting.option.meaning?.kind !== "step") return [];
  const inBuiltIns = setting.builtIns.filter(isOfAsh).flatMap(({ call: { name }, given }) =>
    given.flatMap(({ name: parameter, value }) => {
      const arity = CALLBACK_ARITIES[name];
      if (arity !== undefined) return arityProblems(name, value, [arity], "warning");
      const stored = unstorable(value);
      const isCalled = parameter === "value" && /^set_(new_)?attribute$/.test(name);
      return stored.length === 0 && isCalled ? arityProblems(name, value, [0], "warning") : stored;
    }),
  );
  const inOptions = itemsOf(setting.value)
    .filter((item) => item.kind === "tuple" && item.items[0]?.kind === "module")
    .flatMap(unstorable);
  return [...inBuiltIns, ...inOptions];
}

export const invalidFunction: Rule = {
  code: "invalid-function",
  severity: "error",
  documentation: `A function in the DSL has the wrong arity, or an anonymous function stands where Spark cannot compile it: among the
arguments of most built-ins, or in a module's options. The wrong arity of a default or of a hook's callback is a warning.`,
  example: {
    resource: `actions do\n  defaults [:read]\n\n  create :add do\n    change fn changeset -> changeset end\n  end\nend`,
    remedy: "Give the function the arguments that the message counts.",
  },

  module: (name, project) =>
    settingsWithCodeIn(project.dsl(name)).flatMap((setting) => [
      ...ofOption(setting),
      ...ofStep(setting),
    ]),
};
