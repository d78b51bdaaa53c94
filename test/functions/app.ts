import { checkFunctions } from "../../shared/src/rules/functions/check";
import { conformanceApp, openWorkspace, ROOT } from "../support/workspace";

export const LEND = conformanceApp("lend");

/** A plain module with `body` in a function that is given a book, a member and a loan. */
export const caller = (body, functions = "") => `defmodule Lend.Caller do
  require Ash.Query
  require Ash.Expr
  alias Lend.{Book, Catalog, Loan, Member}

  def run(%Book{} = book, %Member{} = member, %Loan{} = loan, other) do
    ${body}
  end

  ${functions}
end
`;

export function openLend(more = {}) {
  const app = openWorkspace({ ...LEND, ...more });
  return Object.assign(app, {
    /** Types a text into a file, and returns the findings in its functions. */
    check(text, file = "lib/caller.ex") {
      app.type(file, text);
      const { problem } = app.workspace.files.parse(file, text);
      const { findings, failures } = checkFunctions(app.project, `${ROOT}/${file}`);
      if (problem ?? failures[0]) throw new Error(problem?.message ?? failures[0]);
      return findings;
    },
  });
}
