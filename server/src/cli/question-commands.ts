import type { Command } from "@commander-js/extra-typings";
import { commandWithProjectOptions, formatOption } from "./options";

const NAME_HELP = `
NAME is a whole name such as Lend.Loan.bring_back, or its end, such as Loan.bring_back.
A kind may come first, as in field:Loan.status. FILE:LINE:COLUMN names what is at that place.
A name that is unknown or ambiguous exits 2, and lists the candidates.`;

function questionCommand(program: Command, name: string, description: string) {
  return commandWithProjectOptions(program, name, description)
    .argument("<name>", "a declaration, such as Lend.Loan.bring_back")
    .option("--project <path>", "a mix project, or a folder in one or above some", ".")
    .addHelpText("after", NAME_HELP);
}

/** Declared outside `questions.ts`, so that other commands do not load the features behind these. */
export function addQuestionCommands(program: Command): void {
  const load = () => import("./questions");
  questionCommand(program, "describe", "explain a domain, resource, field or action")
    .addOption(formatOption(["text", "json", "mermaid"]))
    .action(async (name, options) => (await load()).describe(name, options));
  questionCommand(program, "references", "list the places that use a name")
    .addOption(formatOption(["text", "json"]))
    .action(async (name, options) => (await load()).references(name, options));
  questionCommand(program, "rename", "print the diff, the offers and the warnings of a rename")
    .argument("<new>", "the new name, such as hand_in")
    .addOption(formatOption(["text", "json"]))
    .option("--write", "apply the diff, which holds only the proved edits")
    .action(async (name, newName, options) => (await load()).rename(name, newName, options));
}
