import type { Command } from "@commander-js/extra-typings";
import { isPresent, plural } from "../../../shared/src/collections";
import type { Declared } from "../../../shared/src/model/model";
import type { Project } from "../../../shared/src/model/project";
import { describeVersion } from "../../../shared/src/model/library-version";
import { SIDES } from "../../../shared/src/sides/index";
import { describeDomain, describeResource } from "../features/inspect";
import { allDomains, allResources } from "../features/modules-at";
import { locatedUnknowns } from "../features/unknowns";
import { print, printJson, CommandContext } from "./context";
import { placeLabel } from "./report";
import { warnOfSkippedInput } from "./skipped-input";
import { formatOption, projectCommand } from "./options";

function modelOf(context: CommandContext) {
  const projects = context.workspace.projects();
  function entries<M extends Declared, V>(
    modulesOf: (project: Project) => M[],
    describe: (project: Project, module: M) => V,
  ) {
    const described = new Map<string, V & { project: string; file: string }>();
    for (const project of projects)
      for (const module of modulesOf(project).filter(({ at }) => context.covers(at.file))) {
        const where = {
          project: context.relative(project.sources.root),
          file: context.relative(module.at.file),
        };
        // Two projects of one workspace may use the same module name.
        described.set(
          described.has(module.name) ? `${module.name} (${where.project})` : module.name,
          { ...where, ...describe(project, module) },
        );
      }
    return Object.fromEntries(described);
  }
  return {
    projects: projects.map(({ sources, version, versions, exposedResourceNames }) => ({
      path: context.relative(sources.root),
      env: sources.mixEnv,
      ashTypescript: { version: version().number, from: version().from },
      ...(exposedResourceNames.kotlin().length > 0 && {
        ashKotlin: { version: versions.kotlin().number, from: versions.kotlin().from },
      }),
      apps: sources.mixProjects().flatMap(({ app }) => app ?? []),
    })),
    domains: entries(allDomains, describeDomain),
    resources: entries(allResources, describeResource),
  };
}

function table(rows: string[][]): string[] {
  const widths =
    rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ")}`.trimEnd(),
  );
}

const notes = (...parts: (string | false | undefined)[]) => parts.filter(isPresent).join(", ");

function inspect(context: CommandContext, { format }: { format: "text" | "json" }): void {
  warnOfSkippedInput(context);
  const model = modelOf(context);
  const unknowns = locatedUnknowns(context.workspace);
  if (format === "json")
    return printJson({
      ...model,
      unknowns: unknowns.map(({ subject, reason, ...place }) => ({
        ...context.place(place),
        subject,
        reason,
      })),
    });

  for (const { sources, version } of context.workspace.projects())
    print(`${context.relative(sources.root)} (project, ${describeVersion(version())})\n`);

  for (const [name, domain] of Object.entries(model.domains)) {
    const rows = SIDES.flatMap((side) =>
      Object.entries(domain.rpcActions[side]).map(([rpc, to]) => [
        rpc,
        side,
        `${to.resource} ${to.action}`,
      ]),
    );
    const about = notes("domain", !domain.configured && "not in ash_domains", domain.file);
    print([`${name} (${about})`, ...table(rows), ""].join("\n"));
  }
  for (const [name, resource] of Object.entries(model.resources)) {
    const fields = Object.entries(resource.fields).map(
      ([field, { kind, type, allowNil, public: isPublic, addedBy }]) => [
        field,
        kind,
        type,
        notes(
          !isPublic && "private",
          allowNil === false && "not nil",
          addedBy && `from ${addedBy}`,
        ),
      ],
    );
    const actions = Object.entries(resource.actions).map(
      ([action, { type, requiredInputs, optionalInputs, pagination }]) => {
        const inputs = [...requiredInputs, ...optionalInputs.map((input) => `[${input}]`)];
        const kind = notes(type === "action" ? "generic" : type, !!pagination && "paginated");
        return `  ${action}(${inputs.join(", ")}): ${kind}`;
      },
    );
    const kind = resource.embedded ? "embedded resource" : "resource";
    const about = notes(kind, !resource.complete && "possibly incomplete", resource.file);
    print([`${name} (${about})`, ...table(fields), ...actions, ""].join("\n"));
  }
  for (const unknown of unknowns)
    print(`${placeLabel(unknown)}: unknown in ${unknown.subject}: ${unknown.reason}`);
  const counts = [
    plural(Object.keys(model.resources).length, "resource"),
    plural(Object.keys(model.domains).length, "domain"),
    plural(unknowns.length, "unknown"),
  ];
  print(`${counts.join(", ")}.`);
}

export function addInspectCommand(program: Command): void {
  projectCommand(program, "inspect", "print the model, and what is unknown in it")
    .addOption(formatOption(["text", "json"]))
    .action(async (path, options) => inspect(await CommandContext.open(path, options), options));
}
