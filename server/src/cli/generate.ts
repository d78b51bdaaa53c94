import type { Command } from "@commander-js/extra-typings";
import { plural } from "../../../shared/src/collections";
import { missingFromClient } from "../../../shared/src/contract/missing";
import {
  sideCalled,
  type Generator,
  type Placement,
} from "../../../shared/src/generators/generator";
import { generatorFor } from "../../../shared/src/generators/index";
import type { Project } from "../../../shared/src/model/project";
import { DEFAULT_SIDE } from "../../../shared/src/sides/index";
import { errorsStopping } from "../features/codegen-errors";
import { driftOf } from "../features/front-end/drift";
import { isReadOnly, writeFiles } from "../workspace/write-files";
import {
  isCurrent,
  isForeign,
  lostExports,
  plan,
  refuseSharedPaths,
  type PlannedFile,
} from "./client-files";
import {
  EXIT,
  fromCurrentFolder,
  print,
  UsageError,
  CommandContext,
  type ExitStatus,
} from "./context";
import { plannedClients } from "./generated-projects";
import { asText } from "./report";
import { warnOfSkippedDump } from "./skipped-input";
import { loadGenerator, TARGETS } from "./load-generator";
import { projectCommand } from "./options";

interface GenerateOptions {
  out?: string;
  check?: boolean;
  force?: boolean;
  allowPartial?: boolean;
}

interface Client {
  project: Project;
  place: Placement;
  files: PlannedFile[];
  unknownTypes: number;
}

/** Prints the errors in the source that stop the generator, and returns their number. */
function reportErrors(context: CommandContext): number {
  const { workspace } = context;
  const errors = workspace
    .projects()
    .flatMap((project) => errorsStopping("ash-lens", workspace, project));
  for (const error of errors) context.note(asText(context, error));
  return errors.length;
}

/** Prints each part that the client would lack, and returns whether any is missing. */
function reportMissing(context: CommandContext, generator: Generator): boolean {
  const missing = context.workspace
    .projects()
    .flatMap((project) => missingFromClient(project, sideCalled(project, generator)));
  for (const { message, at } of missing) {
    const place = at && context.workspace.positions.locate(at);
    const where = place ? `${fromCurrentFolder(place.file)}:${place.range.start.line + 1}: ` : "";
    context.note(where + message);
  }
  return missing.length > 0;
}

/** Messages on the outdated files. Another tool's client has another layout, so its declarations are compared. */
async function stalenessOf(
  context: CommandContext,
  generator: Generator,
  { project, place, files }: Client,
): Promise<string[]> {
  const outdated = files.filter((file) => !isCurrent(file));
  const byText = outdated.map(
    ({ path, existing }) =>
      `${fromCurrentFolder(path)} is ${existing === undefined ? "missing" : "out of date"}.`,
  );
  if (generator !== generatorFor(DEFAULT_SIDE) || !outdated.some(isForeign)) return byText;
  const drift = await driftOf(context, project, place);
  if (!drift) return [];
  if ("message" in drift) return drift.isMissing ? byText : [drift.message];
  const names = outdated.filter(isForeign).map(({ path }) => fromCurrentFolder(path));
  return [
    `The client in ${names.join(", ")} is out of date. These differ: ${drift.changed.join(", ")}.`,
  ];
}

function write(generator: Generator, files: PlannedFile[], { out, force }: GenerateOptions): void {
  refuseSharedPaths(files);
  for (const line of lostExports(generator, files)) print(line, process.stderr);
  const foreign = files.filter(isForeign).map(({ path }) => fromCurrentFolder(path));
  if (foreign.length > 0 && out === undefined && !force)
    throw new UsageError(
      `Ash Lens did not write ${foreign.join(", ")}. Pass --force to replace, or --out to write elsewhere.`,
    );
  const outdated = files.filter((file) => !isCurrent(file));
  const locked = outdated.find(({ path }) => isReadOnly(path));
  if (locked)
    throw new UsageError(
      `Nothing was written, because ${fromCurrentFolder(locked.path)} is read-only.`,
    );
  writeFiles(new Map(outdated.map(({ path, text }) => [path, text])));
  for (const file of files)
    print(`${outdated.includes(file) ? "Wrote" : "Unchanged:"} ${fromCurrentFolder(file.path)}`);
}

async function generate(
  context: CommandContext,
  generator: Generator,
  options: GenerateOptions,
): Promise<ExitStatus> {
  warnOfSkippedDump(context);
  const errors = reportErrors(context);
  if (errors > 0) {
    context.note(`Nothing was written, because of ${plural(errors, "error")} in the source.`);
    return EXIT.errorsFound;
  }

  const isPartial = reportMissing(context, generator) && !options.allowPartial;
  const clients = plannedClients(context, generator, options).map(({ project, place }): Client => {
    const { files, unknownTypes } = generator.generate(project, place);
    return { project, place, files: files.map(plan), unknownTypes };
  });
  const files = clients.flatMap((client) => client.files);

  if (options.check) {
    const stale: string[] = [];
    for (const client of clients) stale.push(...(await stalenessOf(context, generator, client)));
    for (const line of stale) print(line);
    if (stale.length === 0)
      print(isPartial ? "The client cannot be checked whole." : "The client is up to date.");
    return stale.length > 0 || isPartial ? EXIT.errorsFound : EXIT.fine;
  }
  if (isPartial && files.some((file) => file.existing?.trim() && !isCurrent(file))) {
    context.note(
      "Nothing was written, because the new client would be partial. Pass --allow-partial to replace it all the same.",
    );
    return EXIT.errorsFound;
  }

  write(generator, files, options);
  const unknown = clients.reduce((sum, { unknownTypes }) => sum + unknownTypes, 0);
  if (unknown > 0)
    print(`${plural(unknown, "type")} could not be worked out. A comment on each says why.`);
  if (isPartial) context.note("The client is partial.");
  return isPartial ? EXIT.errorsFound : EXIT.fine;
}

export function addGenerateCommand(program: Command): void {
  projectCommand(program, "generate", "write a client")
    .requiredOption("--target <language>", TARGETS)
    .option("--out <folder>", "write here instead of to the configured paths")
    .option("--check", "write nothing, and exit 1 if the files are out of date")
    .option("--force", "also replace files that Ash Lens did not write")
    .option("--allow-partial", "accept a client that lacks what could not be read")
    .action(async (path, options) => {
      const generator = await loadGenerator(options.target);
      const context = await CommandContext.open(path, options);
      process.exitCode = await generate(context, generator, options);
    });
}
