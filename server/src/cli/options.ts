import { InvalidArgumentError, Option, type Command } from "@commander-js/extra-typings";
import { isVersion } from "../../../shared/src/sides/typescript/capabilities";
import { MIX_ENVS } from "../workspace/settings";
import { loadOwnGenerator } from "./load-generator";

function libraryVersion(text: string): string {
  if (isVersion(text)) return text;
  throw new InvalidArgumentError("It must be a version, such as 0.17.3 or 0.20.");
}

/** Parses an option that may be repeated. */
export const collect = (value: string, earlier: string[] = []) => [...earlier, value];

/** `--format`, whose default is the first choice. */
export function formatOption<const Formats extends readonly [string, ...string[]]>(
  formats: Formats,
) {
  return new Option("--format <format>", "how to print the result")
    .choices(formats)
    .default<Formats[number]>(formats[0]);
}

/** Adds a command with the options that say how to read a project, and no arguments yet. */
export function commandWithReadingOptions(program: Command, name: string, description: string) {
  return program
    .command(name)
    .description(description)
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
    .option("--ash-kotlin <version>", "the same for ash_kotlin_multiplatform", libraryVersion);
}

/** Adds a command with the reading options and `--generator`, which runs the user's code. */
export function commandWithProjectOptions(program: Command, name: string, description: string) {
  return commandWithReadingOptions(program, name, description)
    .option(
      "--generator <file>",
      "load this generator module, for the side that it brings",
      collect,
    )
    .hook("preAction", async (command) => {
      for (const file of command.opts().generator ?? []) await loadOwnGenerator(file);
    });
}

/** Adds a command that takes one PATH. */
export function projectCommand(program: Command, name: string, description: string) {
  return commandWithProjectOptions(program, name, description).argument(
    "[path]",
    "a mix project, or a folder that holds some",
    ".",
  );
}
