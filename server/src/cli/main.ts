import { Command, CommanderError } from "@commander-js/extra-typings";
import { version } from "../../../package.json";
import { BaselineError } from "../features/check/baseline-file";
import { GeneratorFault } from "../own-generators/checked";
import { messageOf, stackOf } from "../thrown";
import { RevisionError } from "../workspace/git";
import { WriteError } from "../workspace/write-files";
import { addCheckCommand } from "./check";
import { EXIT, print, UsageError } from "./context";
import { addDiffCommand } from "./diff";
import { addGenerateCommand } from "./generate";
import { addInspectCommand } from "./inspect";
import { addLspCommand } from "./lsp";
import { addMcpCommand } from "./mcp";
import { addMockCommand } from "./mock-command";
import { addQuestionCommands } from "./question-commands";

const program = new Command("ash-lens")
  .description("Checks Ash resources and generates their clients, from source and without Elixir.")
  .version(version)
  .exitOverride();

addCheckCommand(program);
addInspectCommand(program);
addGenerateCommand(program);
addDiffCommand(program);
addQuestionCommands(program);
addMockCommand(program);
addMcpCommand(program);
addLspCommand(program);

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// Desktop VS Code runs this on Electron, where commander would guess that no script name comes first.
program.parseAsync(process.argv, { from: "node" }).catch((error: unknown) => {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  process.exitCode = EXIT.wrongCall;
  if (error instanceof CommanderError) return;
  const isExpected =
    error instanceof UsageError ||
    error instanceof BaselineError ||
    error instanceof WriteError ||
    error instanceof RevisionError ||
    error instanceof GeneratorFault ||
    (error instanceof Error && "syscall" in error);
  print(`ash-lens: ${isExpected ? messageOf(error) : stackOf(error)}`, process.stderr);
});
