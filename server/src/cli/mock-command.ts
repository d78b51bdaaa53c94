import { InvalidArgumentError, Option, type Command } from "@commander-js/extra-typings";
import { SIDES, type Side } from "../../../shared/src/sides/index";
import { UsageError } from "./context";
import { collect, projectCommand } from "./options";

function wholeNumber(most: number) {
  return (text: string) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 0 to ${most}.`);
  };
}

/** Commander cannot check `--target`, because `--generator` may add a side after the arguments are parsed. */
function sideNamed(name: string | undefined): Side | undefined {
  const side = SIDES.find((known) => known === name);
  if (name !== undefined && !side)
    throw new UsageError(`--target takes ${SIDES.join(", ")}, and not ${name}.`);
  return side;
}

/** Declared outside `mock.ts`, so that other commands do not load the RPC pipeline. */
export function addMockCommand(program: Command): void {
  projectCommand(program, "mock", "serve the RPC endpoints from an in-memory store")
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
    .option("--policies", "enforce policies, for the actor that the `authorize` handler returns")
    .option(
      "--target <language>",
      `whose actions to serve, where several have one of a name: ${SIDES.join(", ")} or a generator's side`,
    )
    .option("--allow-origin <origin>", "let pages from this origin call too", collect)
    .option("--allow-host <name>", "answer to this Host header too", collect)
    .action(async (path, { target, ...options }) => {
      const { mock } = await import("./mock");
      await mock(path, { ...options, target: sideNamed(target) });
    });
}
