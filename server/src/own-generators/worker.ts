/** The thread that runs one workspace generator. It reads the workspace into a model of its own. */
import { isDeepStrictEqual } from "node:util";
import { parentPort, workerData } from "node:worker_threads";
import { defineSide } from "../../../shared/src/sides/define";
import { hoverIn } from "../features/hover";
import { preview, previewDefinition, type Previewable } from "../features/preview";
import { nodeFileSystem } from "../workspace/file-system";
import { loadParser } from "../workspace/load-parser";
import { Workspace } from "../workspace/workspace";
import { checkedGenerator, GeneratorFault } from "./checked";
import type {
  WorkerReply,
  GeneratorFacts,
  GeneratorJob,
  WorkerRequest,
  WorkspaceState,
} from "./messages";
import { lendCoreTo, withFreshProjects } from "./one-core";
import { importModule } from "../import-module";
import { stackOf } from "../thrown";

const file = workerData as string;
const opening = loadParser().then((parse) => new Workspace(nodeFileSystem, parse));
const usesThisCore = lendCoreTo(file);
let loading: Promise<Previewable> | undefined;
let known: WorkspaceState | undefined;

function catchUp(workspace: Workspace, state: WorkspaceState): void {
  if (isDeepStrictEqual(state, known)) return;
  workspace.folders.set(state.folders);
  workspace.settings.set(state.settings);
  if (known && state.diskChanges !== known.diskChanges)
    workspace.changedOnDisk(state.folders.map((path) => ({ path: `${path}/`, kind: "created" })));
  for (const open of workspace.files.openFiles.get())
    if (!state.buffers.has(open)) workspace.files.close(open);
  for (const [open, text] of state.buffers)
    if (known?.buffers.get(open) !== text) workspace.files.open(open, text);
  if (!isDeepStrictEqual(state.sides, known?.sides)) {
    state.sides.forEach(defineSide);
    workspace.renewProjects();
  }
  known = state;
}

/** The id and the name end up in Markdown and in the name of a pane. */
function factsOf({ id, name, lineComment, side }: Partial<Previewable>): GeneratorFacts {
  if (typeof id !== "string" || !/^[\w-]+$/.test(id))
    throw new GeneratorFault(`${file} needs an \`id\` of letters, digits and dashes.`);
  if (typeof name !== "string" || !/^\p{L}[\p{L}\p{N} #+.-]{0,39}$/u.test(name))
    throw new GeneratorFault(`${file} needs a short \`name\`, such as "Python".`);
  return { id, name, lineComment: typeof lineComment === "string" ? lineComment : "//", side };
}

function run(
  workspace: Workspace,
  generator: Previewable,
  { kind, params }: GeneratorJob,
): unknown {
  switch (kind) {
    case "facts":
      return factsOf(generator);
    case "preview":
      return preview(workspace, params, generator);
    case "definition":
      return previewDefinition(workspace, params, params.inPreview, generator);
    case "hover":
      return (
        (generator as Partial<Previewable>).describe &&
        hoverIn(workspace, params.file, params.position, generator)
      );
  }
}

const tell = (answer: WorkerReply) => parentPort?.postMessage(answer);

async function answer({ job, state }: WorkerRequest): Promise<void> {
  try {
    const workspace = await opening;
    catchUp(workspace, state);
    if (job.params) workspace.projectOf(job.params.file)?.resourceNames();
    tell({ started: true });
    loading ??= importModule(file).then((exported) => checkedGenerator(exported, file));
    const loaded = await loading;
    const generator = usesThisCore() ? loaded : withFreshProjects(loaded);
    tell({ result: run(workspace, generator, job) });
  } catch (error) {
    tell({ failure: error instanceof GeneratorFault ? error.message : stackOf(error) });
  }
}

parentPort?.on("message", (question: WorkerRequest) => void answer(question));
