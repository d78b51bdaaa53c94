import { Command, CommanderError, Option } from "@commander-js/extra-typings";
import { version } from "../../../package.json";
import { SIDES } from "../../../shared/src/model/sides";
import { loadParser } from "../workspace/load-parser";
import { MIX_ENVS } from "../workspace/settings";
import { check } from "./check";
import { Context, EXIT, print, UsageError } from "./context";
import { generate } from "./generate";
import { inspect } from "./inspect";

const program = new Command("ash-lens")
  .description("Checks Ash resources and generates their clients, from source and without Elixir.")
  .version(version)
  .exitOverride();

function projectCommand(name: string, description: string) {
  return program
    .command(name)
    .description(description)
    .argument("[path]", "a mix project, or a folder that holds some", ".")
    .addOption(
      new Option(
        "--env <env>",
        "the Mix environment for config and elixirc_paths (default: dev)",
      ).choices(MIX_ENVS),
    )
    .option(
      "--manifest <file>",
      "a dump from mix ash.manifest.dump, to fill in what source cannot show",
    );
}

projectCommand("check", "report what the Ash client libraries would refuse")
  .addOption(
    new Option("--format <format>")
      .choices(["text", "json", "github"] as const)
      .default("text" as const),
  )
  .option("--fix", "apply the preferred fixes")
  .action(async (path, options) => {
    process.exitCode = check(await Context.open(path, options), options);
  });

projectCommand("inspect", "print the model, and what is unknown in it")
  .addOption(
    new Option("--format <format>").choices(["text", "json"] as const).default("text" as const),
  )
  .action(async (path, options) => {
    process.exitCode = inspect(await Context.open(path, options), options);
  });

projectCommand("generate", "write a client")
  .addOption(new Option("--target <language>").choices(SIDES).makeOptionMandatory())
  .option("--out <folder>", "write here instead of to the configured paths")
  .option("--check", "write nothing, and exit 1 if the files are out of date")
  .option("--force", "also replace files that Ash Lens did not write")
  .action(async (path, options) => {
    process.exitCode = generate(await Context.open(path, options), options);
  });

program
  .command("lsp")
  .description("run the language server")
  .option("--stdio", "speak over standard input and output, which is the only transport")
  .addOption(new Option("--clientProcessId <pid>").hideHelp())
  .action(async () => {
    const [{ startServer }, parse] = await Promise.all([import("../lsp/server"), loadParser()]);
    startServer(parse, version);
  });

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  process.exitCode = EXIT.wrongCall;
  if (error instanceof CommanderError) return;
  const isExpected = error instanceof UsageError || (error instanceof Error && "syscall" in error);
  print(
    `ash-lens: ${error instanceof Error ? (isExpected ? error.message : (error.stack ?? "")) : String(error)}`,
    process.stderr,
  );
});
