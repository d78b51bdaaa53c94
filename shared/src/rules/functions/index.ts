import type { SiteKind } from "../../references/code/code-site";
import type { Example, Rule } from "../rule";

/** An example in which a plain module makes one call on a small resource. */
function calling(code: string, remedy?: string): Example {
  return {
    resource: `attributes do
  uuid_primary_key :id
  attribute :title, :string, allow_nil?: false, public?: true
end

actions do
  defaults [:read, create: [:title]]
end

code_interface do
  define :list, action: :read
end`,
    files: {
      "lib/shelf.ex": `defmodule App.Shelf do\n  def run do\n    ${code}\n  end\nend\n`,
    },
    ...(remedy && { remedy }),
  };
}

const common = { severity: "warning", sparesOurClient: true } as const;

const unknownName: Rule = {
  ...common,
  code: "unknown-name-in-function",
  documentation: `A function names a field, action or argument that the resource does not have. It is checked in filters, sorts,
loads and the other calls of Ash, in change, validation, preparation and calculation modules, and in \`record.field\`. The build passes,
and the line fails when it runs, or gives \`nil\`.`,
  example: calling("Ash.Query.sort(App.Item, :titel)"),
};

const invalidInput: Rule = {
  ...common,
  code: "invalid-input",
  documentation: `A call gives an action an input that it does not take, or a literal that the input's type refuses. Ash returns an
error when the line runs. A test that expects that error is left alone.`,
  example: calling('Ash.create!(App.Item, %{titel: "Dune"})'),
};

const missingInput: Rule = {
  ...common,
  code: "missing-input",
  documentation: `A call lacks an input that its action requires. Only a call whose inputs and options are all written out is
checked, and an attribute only if no change could set it.`,
  example: calling("Ash.create!(App.Item, %{})", 'Give the input, as in `%{title: "Dune"}`.'),
};

const unknownFunction: Rule = {
  ...common,
  code: "unknown-interface-function",
  documentation: `A resource or domain has no such function, or its \`define\` takes another number of arguments.`,
  example: calling("App.Item.lsit!()"),
};

const unknownOption: Rule = {
  ...common,
  code: "unknown-call-option",
  documentation: `A function of Ash or of a code interface is given an option that it does not have. With a newer Ash than Ash Lens
knows, only a near miss of a known option is reported.`,
  example: calling("Ash.read!(App.Item, authorise?: false)"),
};

/** These rules have no check of their own: `check.ts` reads a file once for all of them. */
export const FUNCTION_RULES = [
  unknownName,
  invalidInput,
  missingInput,
  unknownFunction,
  unknownOption,
];

export const RULE_OF_SITE: Record<SiteKind, Rule> = {
  name: unknownName,
  "record key": unknownName,
  input: invalidInput,
  value: invalidInput,
  "missing input": missingInput,
  function: unknownFunction,
  option: unknownOption,
};

export const isAboutFunctions = (code: string) => FUNCTION_RULES.some((rule) => rule.code === code);
