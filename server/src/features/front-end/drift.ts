import { byName } from "../../../../shared/src/collections";
import { SIGNATURE } from "../../../../shared/src/generators/generator";
import { chunksOf } from "../../../../shared/src/generators/typescript/chunks";
import { clientInPlace } from "../../../../shared/src/generators/typescript/traced";
import { discovery } from "../../../../shared/src/introspection/discovery";
import { unknownsOf } from "../../../../shared/src/introspection/unknowns";
import type { Project } from "../../../../shared/src/model/project";
import type { Certainty, CompareRequest, Comparison } from "../../frontend/messages";
import { readContent } from "../../workspace/decode";
import { inTurns } from "../in-turns";
import { frontEndOf, type Codebase } from "./uses";

export interface Drift extends Comparison {
  writtenByAshLens: boolean;
}

/** Lists of field names, which repeat what the schemas say. */
const REPETITION = /(Filter|Sort)Fields?$|AttributesOnlySchema$/;

function chunksFor(project: Project, name: string) {
  const chunks = chunksOf(project);
  const actions = chunks.actions(name);
  return [
    ...[chunks.schema, chunks.inputSchema, chunks.filter, chunks.zod].map((of) => of(name)),
    ...actions.flatMap((action) => [action, ...(action.zod ? [action.zod] : [])]),
  ];
}

function whatIsCertain(project: Project): Pick<CompareRequest, "compared" | "complete"> {
  const doubtful = new Set(unknownsOf(project).map(({ subject }) => subject.split(" ")[0]));
  const hasGaps = (name: string) => project.resource(name)?.gaps.length !== 0;
  const compared = [...discovery(project).declared.typescript()].flatMap((resource) => {
    const certainty: Certainty = { complete: !hasGaps(resource), known: !doubtful.has(resource) };
    return chunksFor(project, resource)
      .flatMap(({ declarations }) => declarations)
      .filter(({ name }) => !REPETITION.test(name))
      .map(({ name }): [string, Certainty] => [name, certainty]);
  });
  // An action that is not found in a resource with gaps may be there all the same.
  const isUnsure = (name: string) =>
    hasGaps(name) &&
    project
      .blocksExposing("typescript", name)
      .flatMap(({ actions, queries }) => [...actions, ...queries])
      .some(({ action }) => !byName(project.resource(name)?.actions, action.name));
  const complete =
    project.domainsAreComplete() && !project.exposedResourceNames.typescript().some(isUnsure);
  return { compared, complete };
}

/** How the client on disk differs from the source. Nothing if it does not, or if there is none. */
export async function driftOf(
  { workspace, frontEnd, signal }: Codebase,
  project: Project,
): Promise<Drift | undefined> {
  const read = (path: string) => readContent(workspace.fileSystem, path);
  const main =
    project.exposedResourceNames.typescript().length > 0 && read(frontEndOf(project).clientFile);
  if (!main || main.refusal) return undefined;
  // Config that cannot be read could change any part of the client.
  if (unknownsOf(project).some(({ subject }) => subject === "config")) return undefined;
  await inTurns(discovery(project).declared.typescript(), signal, (name) =>
    chunksFor(project, name),
  );
  const files = clientInPlace(project).filter(({ keepBelow }) => !keepBelow);
  const onDisk = files.map(({ path }) => read(path));
  const isSame = files.every(
    ({ text }, index) => onDisk[index]?.text.replaceAll("\r\n", "\n") === text,
  );
  if (isSame || onDisk.some((content) => content?.refusal)) return undefined;
  const writtenByAshLens = main.text.split("\n", 1).join().includes(SIGNATURE);
  const request = {
    root: project.sources.root,
    ...whatIsCertain(project),
    onDisk: onDisk.map((content) => content?.text.replaceAll("\r\n", "\n") ?? ""),
    generated: files.map(({ text }) => text),
    namesOnly:
      !writtenByAshLens && (!project.supports("typedSorts") || project.supports("manifestTypes")),
  };
  const comparison = await frontEnd.run("compare", request, signal);
  return comparison.changed.length > 0 ? { ...comparison, writtenByAshLens } : undefined;
}
