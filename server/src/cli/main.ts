import { Command, CommanderError, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { version } from "../../../package.json";
import { SIDES, type Side } from "../../../shared/src/sides/index";
import { isVersion } from "../../../shared/src/sides/typescript/capabilities";
import { loadParser } from "../workspace/load-parser";
import { MIX_ENVS } from "../workspace/settings";
import { check } from "./check";
import { CommandContext, EXIT, print, UsageError } from "./context";
import { diff } from "./diff";
import { generate } from "./generate";
import { inspect } from "./inspect";
import { loadGenerator, loadOwnGenerator, TARGETS } from "./load-generator";
import { GeneratorFault } from "../own-generators/checked";
import { messageOf, stackOf } from "../thrown";

const program = new Command("ash-lens")
  .description("Checks Ash resources and generates their clients, from source and without Elixir.")
  .version(version)
  .exitOverride();

function libraryVersion(text: string): string {
  if (isVersion(text)) return text;
  throw new InvalidArgumentError("It must be a version, such as 0.17.3 or 0.20.");
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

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
    )
    .option(
      "--ash-typescript <version>",
      "go by this version of ash_typescript, in place of the project's own",
      libraryVersion,
    )
    .option("--ash-kotlin <version>", "the same for ash_kotlin_multiplatform", libraryVersion)
    .option(
      "--generator <file>",
      "load this generator module, for the side that it brings",
      collect,
    )
    .hook("preAction", async (command) => {
      for (const file of command.opts().generator ?? []) await loadOwnGenerator(file);
    });
}

projectCommand("check", "report what the Ash client libraries would refuse")
  .addOption(
    new Option("--format <format>")
      .choices(["text", "json", "github"] as const)
      .default("text" as const),
  )
  .option("--fix", "apply the preferred fixes")
  .option("--front-end", "also check the calls in the project's TypeScript")
  .action(async (path, options) => {
    process.exitCode = await check(await CommandContext.open(path, options), options);
  });

projectCommand("inspect", "print the model, and what is unknown in it")
  .addOption(
    new Option("--format <format>").choices(["text", "json"] as const).default("text" as const),
  )
  .action(async (path, options) => {
    process.exitCode = inspect(await CommandContext.open(path, options), options);
  });

projectCommand("generate", "write a client")
  .requiredOption("--target <language>", TARGETS)
  .option("--out <folder>", "write here instead of to the configured paths")
  .option("--check", "write nothing, and exit 1 if the files are out of date")
  .option("--force", "also replace files that Ash Lens did not write")
  .option("--allow-partial", "accept a client that lacks what could not be read")
  .action(async (path, options) => {
    const generator = await loadGenerator(options.target);
    process.exitCode = await generate(await CommandContext.open(path, options), generator, options);
  });

projectCommand("diff", "list the API's changes since a git revision, and exit 1 on a breaking one")
  .option("--against <revision>", "a branch, tag or commit", "HEAD")
  .addOption(
    new Option("--format <format>").choices(["text", "json"] as const).default("text" as const),
  )
  .action(async (path, options) => {
    process.exitCode = await diff(await CommandContext.open(path, options), options);
  });

function wholeNumber(most: number) {
  return (text: string) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 0 to ${most}.`);
  };
}

/** A generator may have brought a side since the arguments were read. */
function sideNamed(name: string | undefined): Side | undefined {
  const side = SIDES.find((known) => known === name);
  if (name !== undefined && !side)
    throw new UsageError(`--target takes ${SIDES.join(", ")}, and not ${name}.`);
  return side;
}

projectCommand("mock", "serve the RPC endpoints from an in-memory store")
  .option(
    "--port <number>",
    "the port on 127.0.0.1, or 0 for any free one",
    wholeNumber(65_535),
    4000,
  )
  .addOption(
    new Option("--seed <file>", "start with the records in this JSON file").conflicts("sample"),
  )
  .option(
    "--sample <count>",
    "start with this many sample rows of each resource",
    wholeNumber(1_000_000),
  )
  .option("--handlers <file>", "a JavaScript module that stands in for Elixir functions")
  .option(
    "--target <language>",
    `whose actions to serve, where several have one of a name: ${SIDES.join(", ")} or a generator's side`,
  )
  .option("--allow-origin <origin>", "let pages from this origin call too", collect)
  .option("--allow-host <name>", "answer to this Host header too", collect)
  .action(async (path, options) => {
    const { mock } = await import("./mock");
    await mock(path, { ...options, target: sideNamed(options.target) });
  });

program
  .command("lsp")
  .description("run the language server")
  .option("--stdio", "speak over standard input and output, which is the only transport")
  .addOption(new Option("--clientProcessId <pid>").hideHelp())
  .action(async () => {
    // The protocol's library starts a timer as it loads, which would keep a failed server from exiting.
    const parse = await loadParser();
    const { startServer } = await import("../lsp/server");
    startServer(parse, version);
  });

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
    error instanceof GeneratorFault ||
    (error instanceof Error && "syscall" in error);
  print(`ash-lens: ${isExpected ? messageOf(error) : stackOf(error)}`, process.stderr);
});
