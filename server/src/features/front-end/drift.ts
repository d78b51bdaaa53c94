import { posix } from "node:path";
import { byName, isPresent } from "../../../../shared/src/collections";
import { activeChannels } from "../../../../shared/src/contract/typescript/channels";
import { missingTypedModules } from "../../../../shared/src/contract/typescript/missing";
import { stringOf } from "../../../../shared/src/elixir/term";
import { clientProjects } from "../../../../shared/src/generators/client-projects";
import { SIGNATURE, type Placement } from "../../../../shared/src/generators/generator";
import { withValidators } from "../../../../shared/src/generators/typescript/chunk";
import { chunksOf } from "../../../../shared/src/generators/typescript/chunks";
import { assembleClient } from "../../../../shared/src/generators/typescript/files";
import { typescriptGenerator } from "../../../../shared/src/generators/typescript/index";
import { settingsOf } from "../../../../shared/src/generators/typescript/settings";
import { clientInPlace } from "../../../../shared/src/generators/typescript/traced";
import { discovery } from "../../../../shared/src/introspection/discovery";
import { unknownsOf } from "../../../../shared/src/introspection/unknowns";
import type { Project } from "../../../../shared/src/model/project";
import type { ClientDrift, NotCompared } from "../../../../shared/src/protocol";
import { LIBRARIES } from "../../../../shared/src/sides/index";
import {
  ENDPOINT_SETTINGS,
  type Certainty,
  type CompareRequest,
  type ClientDiff,
} from "../../script-checker/messages";
import { MAX_GENERATED_BYTES, readContent, type Content } from "../../workspace/decode";
import { inTurns } from "../in-turns";
import { compareTexts } from "./text-drift";
import { clientLabel, frontEndOf, type Codebase } from "./uses";

interface Drift extends ClientDiff {
  unit: ClientDrift["unit"];
  writtenByAshLens: boolean;
}

/** These declarations only repeat the field names of the schemas, so they are not compared. */
const REPETITION = /(Filter|Sort)Fields?$|AttributesOnlySchema$/;

function chunksFor(project: Project, name: string) {
  const chunks = chunksOf(project);
  return [
    ...[chunks.schema, chunks.inputSchema, chunks.filter].map((of) => of(name)),
    ...Object.values(chunks.validators(name)).filter(isPresent),
    ...withValidators(chunks.actions(name)),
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
  const areTypedKnown = missingTypedModules(project).length === 0;
  const channels = activeChannels(project).map(({ channel }) => channel.name);
  const { payloads, routes, channelTypes, channelFunctions } = chunksOf(project);
  const typed = [
    ...payloads(),
    ...channels.map(channelTypes),
    ...channels.map(channelFunctions),
    ...withValidators(routes()),
  ];
  for (const { declarations, needs } of areTypedKnown ? typed : [])
    for (const { name } of declarations)
      compared.push([name, { complete: true, known: needs.unknowns.length === 0 }]);
  // An endpoint that Elixir or the browser works out cannot be compared.
  for (const setting of Object.values(ENDPOINT_SETTINGS))
    if (stringOf(project.setting(LIBRARIES.typescript.app, setting)) !== undefined)
      compared.push([setting, { complete: true, known: true }]);
  // A gap in a resource may hide an exposed action that was not found.
  const isUnsure = (name: string) =>
    hasGaps(name) &&
    project
      .blocksExposing("typescript", name)
      .flatMap(({ actions, queries }) => [...actions, ...queries])
      .some(({ action }) => !byName(project.resource(name)?.actions, action.name));
  const complete =
    areTypedKnown &&
    project.domainsAreComplete() &&
    !project.exposedResourceNames.typescript().some(isUnsure);
  return { compared, complete };
}

const isOurs = ({ text }: Content) => text.split("\n", 1).join().includes(SIGNATURE);

/** Why a client cannot be compared. The user is told, so that no report is not mistaken for a match. */
function whyNotCompared(project: Project, main: Content): string | undefined {
  if (main.refusal) return main.refusal.message;
  if (isOurs(main)) return undefined;
  if (unknownsOf(project).some(({ subject }) => subject === "config"))
    return "Part of the config cannot be read, and could change any part of it.";
  return settingsOf(project).place.isSplit
    ? "Several applications of the umbrella have RPC actions, and Mix writes a client for each."
    : undefined;
}

const notCompared = (project: Project, why: string): NotCompared => ({
  isMissing: false,
  message: `The client at ${clientLabel(project)} is not compared. ${why}`,
});

/**
 * How the client on disk differs from the source, or `undefined` if it is current or the project has none.
 * Another tool's client is compared by its declarations. A client that Ash Lens wrote is out of date whenever
 * `generate` would change its text, as for `generate --check`. `place` overrides the configured paths.
 */
export async function driftOf(
  codebase: Codebase,
  project: Project,
  place?: Placement,
): Promise<Drift | NotCompared | undefined> {
  const clients = place
    ? [project]
    : clientProjects(project, typescriptGenerator, (one) => settingsOf(one).rpcFile);
  const drifts = [];
  for (const client of clients) drifts.push(await driftOfClient(codebase, client, place));
  // In an umbrella, an outdated client is reported before a missing client.
  return drifts.find((drift) => drift && !("message" in drift)) ?? drifts.find(isPresent);
}

async function driftOfClient(
  { workspace, frontEnd, signal }: Codebase,
  project: Project,
  place?: Placement,
): Promise<Drift | NotCompared | undefined> {
  if (!project.hasTypescriptClient()) return undefined;
  const read = (path: string) => readContent(workspace.fileSystem, path, MAX_GENERATED_BYTES);
  const main = read(place?.(settingsOf(project).rpcFile) ?? frontEndOf(project).clientFile);
  if (!main) return { isMissing: true, message: `No client was found at ${clientLabel(project)}.` };
  const obstacle = whyNotCompared(project, main);
  if (obstacle) return notCompared(project, obstacle);
  await inTurns(discovery(project).declared.typescript(), signal, (name) =>
    chunksFor(project, name),
  );
  const { root } = project.sources;
  const files = (place ? assembleClient(project, place).files : clientInPlace(project)).map(
    (file) => {
      const content = read(file.path);
      const onDisk = content?.text.replaceAll("\r\n", "\n") ?? "";
      return { ...file, name: posix.relative(root, file.path), onDisk, refusal: content?.refusal };
    },
  );
  const byText = compareTexts(files);
  if (byText.changed.length === 0) return undefined;
  const refusal = files.find((file) => file.refusal)?.refusal;
  if (refusal) return notCompared(project, refusal.message);
  const writtenByAshLens = isOurs(main);
  // A namespace file only re-exports the declarations of the other files.
  const declaring = files.filter(({ keepBelow }) => !keepBelow);
  const request = {
    root,
    ...whatIsCertain(project),
    onDisk: declaring.map(({ onDisk }) => onDisk),
    generated: declaring.map(({ text }) => text),
    namesOnly:
      !writtenByAshLens && (!project.supports("typedSorts") || project.supports("manifestTypes")),
  };
  const comparison = await frontEnd.run("compare", request, signal);
  if (comparison.changed.length > 0)
    return { ...comparison, unit: "declaration", writtenByAshLens };
  return writtenByAshLens ? { ...byText, unit: "file", writtenByAshLens } : undefined;
}
