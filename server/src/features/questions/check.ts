/** A check in few words, for a caller that has just edited some files. */
import { posix } from "node:path";
import { plural, unique } from "../../../../shared/src/collections";
import { partlyChecked } from "../../../../shared/src/introspection/completeness";
import { resolvePath } from "../../../../shared/src/paths";
import { isInside } from "../../workspace/file-system";
import { runCheck } from "../check/index";
import type { Reported } from "../check/reported";
import { holdsProject, isInScope } from "../check/scope";
import { diagnosticsOf } from "../diagnostics";
import { labelOf, UnresolvedName, type Asker } from "./resolve";

const MOST_NAMED = 5;

function firstFew(names: string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + more;
}

/** Resolves a path from a question. It refuses a path outside the projects, and a symlink that leads out of them. */
export function pathInProject({ workspace, base }: Asker, given: string, from = base): string {
  const path = resolvePath(from, given);
  const { fileSystem } = workspace;
  const sources = workspace.projectOf(path)?.sources;
  const outside = new UnresolvedName(`${given} is outside the project.`);
  if (!sources && !(isInside(base, path) && holdsProject(workspace, path))) throw outside;
  if (!sources || path === sources.root || sources.files().includes(path)) return path;
  if (!sources.exists(path)) throw new UnresolvedName(`${given} does not exist.`);
  if (!isInside(fileSystem.realPath(sources.root), fileSystem.realPath(path))) throw outside;
  return path;
}

/** An edit can break a file that it does not touch, so other files with errors or warnings are named too. */
export async function checkInBrief(asker: Asker, given: string[], frontEnd?: boolean) {
  const { workspace, base } = asker;
  const paths = given.map((path) => pathInProject(asker, path));
  const projects = workspace.projects();
  const isSerious = ({ severity }: Reported) => severity === "error" || severity === "warning";
  // Checking every function would take too long, so only files with a fault in their DSL are added.
  const faulty = projects.flatMap((project) => diagnosticsOf(workspace, project)).filter(isSerious);
  const checked =
    paths.length > 0
      ? unique([...paths, ...faulty.map(({ file }) => file)])
      : projects.map(({ sources }) => sources.root);
  const { diagnostics, baselines, failures } = await runCheck(asker, { paths: checked, frontEnd });
  const isAsked = ({ file }: { file: string }) =>
    paths.length === 0 || isInScope(workspace, paths, file);
  const asked = diagnostics.filter(isAsked);
  const elsewhere = diagnostics.filter((one) => isSerious(one) && !isAsked(one));
  const files = unique(elsewhere.map(({ file }) => posix.relative(base, file)));
  const accepted = baselines.flatMap((one) => one.accepted).length;
  const partly = projects.flatMap((project) =>
    partlyChecked(project)
      .filter(({ resource }) => isAsked({ file: project.resource(resource)?.nameAt.file ?? base }))
      .map(({ resource, reasons }) => `${resource} (${reasons.join("; ")})`),
  );
  return [
    asked.length > 0 ? `${plural(asked.length, "finding")}:` : "No findings.",
    ...[...asked.filter(isSerious), ...asked.filter((one) => !isSerious(one))].map(
      (one) =>
        `${labelOf(asker, one)}: ${one.severity} ${one.finding.code}: ${one.finding.message}`,
    ),
    ...(files.length > 0 ? [`Other files have errors or warnings: ${firstFew(files)}.`] : []),
    ...(partly.length > 0 ? [`Only partly checked: ${firstFew(partly)}.`] : []),
    ...(accepted > 0 ? [`The baseline accepts ${plural(accepted, "older finding")}.`] : []),
    ...workspace
      .storedSettingsProblems()
      .map(({ file = base, message }) => `${posix.relative(base, file)}: ${message}`),
    ...failures,
  ].join("\n");
}
