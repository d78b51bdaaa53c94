import { existsSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import { groupBy, plural } from "../../../shared/src/collections";
import { SIGNATURE, type GeneratedFile } from "../../../shared/src/generators/generator";
import type { Project } from "../../../shared/src/model/project";
import { DEFAULT_SIDE, LIBRARIES, SIDES } from "../../../shared/src/sides/index";
import { diagnosticsOf } from "../features/diagnostics";
import { normalizePath } from "../workspace/file-system";
import {
  EXIT,
  fromCurrentFolder,
  print,
  UsageError,
  type CommandContext,
  type ExitStatus,
} from "./context";
import { loadGenerator } from "./load-generator";
import { asText } from "./report";
import { warnOfSkippedDump } from "./skipped-input";
import { isReadOnly, writeFile } from "./write-file";

export interface GenerateOptions {
  /** A built-in language, or the path of a module that exports a generator. */
  target: string;
  out?: string;
  check?: boolean;
  force?: boolean;
}

interface Planned {
  path: string;
  text: string;
  existing: string | undefined;
}

function projectsWithClient(context: CommandContext, { target, out }: GenerateOptions): Project[] {
  // A user's own generator may call the actions of any side.
  const own = SIDES.find((side) => side === target);
  const sides = !own
    ? SIDES.toReversed()
    : LIBRARIES[own].borrowsEndpoints
      ? [own, DEFAULT_SIDE]
      : [own];
  const projects = context.workspace
    .projects()
    .filter((project) => sides.some((side) => project.exposedResourceNames[side]().length > 0));
  const sections = sides.map((side) => `\`${LIBRARIES[side].rpcSection}\``).join(" or ");
  if (projects.length === 0)
    throw new UsageError(
      `There is nothing to generate: no domain in \`ash_domains\` lists a resource in ${sections}.`,
    );
  if (projects.length > 1 && out !== undefined) {
    const roots = projects.map(({ sources }) => context.relative(sources.root)).join(", ");
    throw new UsageError(`--out takes the client of one project, and there are several: ${roots}.`);
  }
  return projects;
}

function plan({ path, text, keepBelow }: GeneratedFile): Planned {
  const existing = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  const marker = keepBelow ? (existing?.indexOf(keepBelow) ?? -1) : -1;
  return {
    path,
    existing,
    text:
      existing && keepBelow && marker >= 0
        ? text.slice(0, text.indexOf(keepBelow)) + existing.slice(marker)
        : text,
  };
}

/** Git may have changed the line endings on checkout. */
function isCurrent({ text, existing }: Planned): boolean {
  return existing?.replaceAll("\r\n", "\n") === text.replaceAll("\r\n", "\n");
}

function refuseClashes(files: Planned[], { out, force }: GenerateOptions): void {
  const shared = [...groupBy(files, ({ path }) => path)].find(([, group]) => group.length > 1);
  if (shared)
    throw new UsageError(
      `Two of the client's files would both be ${fromCurrentFolder(shared[0])}.`,
    );
  const foreign = files.filter(
    ({ existing }) => existing?.trim() && !existing.split("\n", 1)[0]?.includes(SIGNATURE),
  );
  if (foreign.length === 0 || out !== undefined || force) return;
  const names = foreign.map(({ path }) => fromCurrentFolder(path)).join(", ");
  throw new UsageError(
    `Ash Lens did not write ${names}. Pass --force to replace, or --out to write elsewhere.`,
  );
}

export async function generate(
  context: CommandContext,
  options: GenerateOptions,
): Promise<ExitStatus> {
  warnOfSkippedDump(context);
  const { out, target } = options;
  const generator = await loadGenerator(target);
  const errors = context.workspace
    .projects()
    .flatMap((project) => diagnosticsOf(context.workspace, project))
    .filter(({ severity }) => severity === "error");
  if (errors.length > 0) {
    for (const error of errors) print(asText(context, error), process.stderr);
    print(
      `Nothing was written, because of ${plural(errors.length, "error")} in the source.`,
      process.stderr,
    );
    return EXIT.errorsFound;
  }

  const clients = projectsWithClient(context, options).map((project) =>
    generator.generate(project, (configured) =>
      normalizePath(
        out === undefined
          ? resolve(generator.baseFolder?.(project) ?? project.sources.root, configured)
          : resolve(out, posix.basename(configured)),
      ),
    ),
  );
  const files = clients.flatMap((client) => client.files).map(plan);
  const outdated = files.filter((file) => !isCurrent(file));
  if (options.check) {
    for (const { path, existing } of outdated)
      print(`${fromCurrentFolder(path)} is ${existing === undefined ? "missing" : "out of date"}.`);
    if (outdated.length === 0) print("The client is up to date.");
    return outdated.length > 0 ? EXIT.errorsFound : EXIT.fine;
  }

  refuseClashes(files, options);
  const locked = outdated.find(({ path }) => isReadOnly(path));
  if (locked)
    throw new UsageError(
      `Nothing was written, because ${fromCurrentFolder(locked.path)} is read-only.`,
    );
  for (const file of files) {
    if (outdated.includes(file)) writeFile(file.path, file.text);
    print(`${outdated.includes(file) ? "Wrote" : "Unchanged:"} ${fromCurrentFolder(file.path)}`);
  }
  const unknown = clients.reduce((sum, { unknownTypes }) => sum + unknownTypes, 0);
  if (unknown > 0)
    print(`${plural(unknown, "type")} could not be worked out. A comment on each says why.`);
  return EXIT.fine;
}
