import type { Given } from "../../dsl/binding";
import { atomOf, entriesOf, isNil, showTerm } from "../../elixir/term";
import { findField } from "../../introspection/fields";
import type { Project } from "../../model/project";
import { typeSource } from "../../model/type-ref";
import { refusesValue } from "../dsl/defaults";
import type { Problem, Rule } from "../rule";
import { isOfAsh, settingsWithCodeIn, type BuiltInCall } from "../support/statements";
import { misfitProblems } from "./misfits";

const NAMES = "atom | list(atom)";

/** The types of the built-ins' arguments, by parameter name. */
const ARGUMENT_TYPES: Partial<Record<string, string>> = {
  action: NAMES,
  action_type: NAMES,
  argument: "atom",
  attribute: "atom",
  confirmation: "atom",
  input: "atom",
  inputs: NAMES,
  managed: "atom",
  path: NAMES,
  relationship: NAMES,
  stored: "atom",
  pattern: "String.t | map | {String.t, String.t} | mfa",
  validations: "list(module | (any, any -> any))",
};

const COUNT = "non_neg_integer";

const OPTION_TYPES: Partial<Record<string, string>> = {
  at_least: COUNT,
  at_most: COUNT,
  exactly: COUNT,
  exact: COUNT,
  max: COUNT,
  min: COUNT,
  limit: COUNT,
  offset: COUNT,
  is_nil: "boolean",
  message: "String.t",
  use_identities: "list(atom)",
};

/** What `manage_relationship` may do in each case, where no action is named. */
const INSTRUCTIONS: Partial<Record<string, string>> = {
  on_lookup: ":ignore | :relate | :relate_and_update",
  on_no_match: ":ignore | :match | :create | :error",
  on_match:
    ":ignore | :update | :update_join | :destroy | :unrelate | :error | :no_match | :missing",
  on_missing: ":ignore | :destroy | :error | :unrelate",
};

/** These built-ins read their options only when they run. The others change their options at compile time. */
const READS_OPTIONS_LATER = ["build", "get_and_lock_for_update", "manage_relationship"];

function optionProblems(project: Project, { call }: BuiltInCall, options: Given): Problem[] {
  const severity = READS_OPTIONS_LATER.includes(call.name) ? "warning" : "error";
  const ofList = misfitProblems(project, { name: "options", type: "keyword" }, options.value);
  if (ofList.length > 0) {
    const message = `The last argument of \`${call.name}\` is a keyword list of options.`;
    return ofList.map((problem) => ({ ...problem, severity, message }));
  }
  return entriesOf(options.value).flatMap(({ key: { name }, value }) => {
    const instruction = value.kind === "atom" || value.kind === "string" ? INSTRUCTIONS[name] : "";
    const type = instruction || (name.endsWith("?") ? "boolean" : OPTION_TYPES[name]);
    // A template such as `{:_arg, :size}` stands for a value of any type.
    if (typeof type !== "string" || value.kind === "tuple" || value.kind === "call") return [];
    return misfitProblems(project, { name, type }, value);
  });
}

function argumentProblems(project: Project, found: BuiltInCall): Problem[] {
  return found.given.flatMap((given) => {
    if (given.name === "options") return optionProblems(project, found, given);
    const type = ARGUMENT_TYPES[given.name];
    if (!type || isNil(given.value) || given.value.kind === "tuple") return [];
    return misfitProblems(project, { name: found.call.name, type }, given.value).map((problem) => ({
      ...problem,
      // `action_type` looks at its argument as the resource compiles.
      severity: given.name === "action_type" ? "error" : undefined,
      message: `\`${found.call.name}\` takes \`${type}\` here.`,
    }));
  });
}

/** A literal that `set_attribute` gives, and that the attribute's type cannot cast. */
function castProblems(project: Project, module: string, { call, given }: BuiltInCall): Problem[] {
  if (!/^set_(new_)?attribute$/.test(call.name)) return [];
  const [named, value] = given.map((one) => one.value);
  const field = findField(project.resource(module), atomOf(named)?.name);
  if (field?.kind !== "attribute" || !value || !refusesValue(field.type, value)) return [];
  const message = `\`${showTerm(value)}\` cannot be cast to \`${typeSource(field.type)}\`.`;
  return [{ at: value.at, message }];
}

export const invalidArgument: Rule = {
  code: "invalid-argument",
  severity: "warning",
  documentation: `An argument or option of a built-in change, validation, preparation or check has the wrong type. Ash validates most of
them only when the action runs. Options that are no keyword list are mostly an error.`,
  example: {
    resource: `validations do\n  validate present(:id, at_least: "1")\nend`,
  },

  module: (name, project) =>
    settingsWithCodeIn(project.dsl(name))
      .flatMap(({ builtIns }) => builtIns.filter(isOfAsh))
      .flatMap((found) => [
        ...argumentProblems(project, found),
        ...castProblems(project, name, found),
      ]),
};
