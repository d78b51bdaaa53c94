import { posix } from "node:path";
import { contractsByName } from "../../../../shared/src/contract/contract";
import type { Project } from "../../../../shared/src/model/project";
import { comments, type Outgoing } from "../../../../shared/src/protocol";
import { Backend, mainSide, sideHaving } from "../../../../shared/src/rpc/backend";
import { exampleRequest } from "../../../../shared/src/rpc/example-request";
import { JsonError, stringifyJson, type Json } from "../../../../shared/src/rpc/json";
import { parametersOf } from "../../../../shared/src/rpc/parse/request";
import { endpointPath, type Purpose } from "../../../../shared/src/rpc/paths";
import { SIDES, type Side } from "../../../../shared/src/sides/index";
import type { FileRange } from "../../workspace/positions";
import type { Workspace } from "../../workspace/workspace";
import { startOf } from "../places";
import { describeActor, stagingOf, type Staging } from "./actor";
import { readRequest, requestAt, requestsIn } from "./document";
import { traceLines, type TraceLine } from "./policy-trace";
import { SeededStores } from "./seeded-stores";

const SAMPLE_ROWS = 10;

/** The project that a request is for, and the side whose names the request uses. */
export interface Recipient {
  project: Project;
  side: Side;
}

/** A position in an `.ashrpc` document. An untitled document has no `file`. */
export interface RequestCursor {
  file: string | undefined;
  text: string;
  offset: number;
}

/** The parameters that an example fills in from a sample row. An input may hold a foreign key. */
const SAMPLED = ["identity", "get_by", "tenant", "input"];

function sampleValuesNote(request: Json, server: string | undefined): string[] {
  const parameters = parametersOf(request);
  return server && SAMPLED.some((name) => name in parameters)
    ? [
        `⚠ The values below come from the built-in sample rows, not from ${server}.`,
        "  Replace each id, key and tenant with one that your server has.",
      ]
    : [];
}

/** Runs the editor's requests. Each project has a store of sample rows, which lasts until it is reset. */
export class Playground {
  readonly #backends = new Map<string, Backend>();
  readonly #seeded = new SeededStores();
  #lastTried: Recipient | undefined;
  /** The places that the latest reply cites, by their labels, such as `lib/post.ex:12`. */
  readonly citedPlaces = new Map<string, FileRange>();

  constructor(private readonly workspace: Workspace) {}

  /** The first project that has the request's action: the file's own, the one last tried, or any other. */
  recipientOf(file: string | undefined, json: Json): Recipient | undefined {
    const projects = this.workspace.projects();
    const tried = this.#lastTried;
    const around = file === undefined ? undefined : this.workspace.projectOf(file);
    const likely = [around, projects.find((one) => one === tried?.project), ...projects].filter(
      (one) => typeof one === "object",
    );
    for (const project of likely) {
      const side = sideHaving(project, json, !around && tried ? [tried.side, ...SIDES] : SIDES);
      if (side) return { project, side };
    }
    const project = likely.find((one) => contractsByName(one, mainSide(one)).size > 0);
    return project && { project, side: mainSide(project) };
  }

  async #backendOf(project: Project): Promise<{ backend: Backend; notes: string[] }> {
    const { root } = project.sources;
    const backend = this.#backends.get(root) ?? new Backend(project);
    this.#backends.set(root, backend);
    const aside = await backend.reload(project);
    await backend.sample(SAMPLE_ROWS);
    const notes = [...aside]
      .filter(([name]) => project.resource(name))
      .map(
        ([name, count]) =>
          `${count} of the rows of ${name} no longer fit it. "Ash Lens: Reset Sample Data" makes new ones.`,
      );
    return { backend, notes };
  }

  reset(): void {
    this.#backends.clear();
    this.#seeded.reset();
  }

  /** `server` is the address of the user's own server, if the request will go there. */
  async example(
    file: string,
    side: Side,
    action: string,
    server?: string,
  ): Promise<string | undefined> {
    const project = this.workspace.projectOf(file);
    const endpoint = project && contractsByName(project, side).get(action);
    if (!endpoint) return undefined;
    this.#lastTried = { project, side };
    const { backend } = await this.#backendOf(project);
    const { request, works } = await exampleRequest(backend, endpoint);
    const caution = works
      ? []
      : ["No sample values passed this action's checks. Run it to see what they want."];
    return `${comments([...caution, ...sampleValuesNote(request, server)])}${stringifyJson(request, "  ")}\n`;
  }

  #read({ file, text, offset }: RequestCursor): (Recipient & Staging) | { problem: string } {
    const written = requestAt(text, offset);
    const json = written && readRequest(written);
    if (json === undefined)
      return {
        problem:
          requestsIn(text).length > 0
            ? "Put the cursor in a request, or in the comment right above one."
            : "There is no request here.",
      };
    if (json instanceof JsonError) return { problem: json.message };
    const staging = stagingOf(json);
    if (staging.faults[0]) return { problem: staging.faults[0].message };
    const recipient = this.recipientOf(file, json);
    return recipient
      ? { ...recipient, ...staging }
      : { problem: "No project in this workspace has an `rpc_action`." };
  }

  outgoing(cursor: RequestCursor, purpose: Purpose): Outgoing | { problem: string } {
    const found = this.#read(cursor);
    if ("problem" in found) return found;
    const { action } = parametersOf(found.posted);
    return {
      action: typeof action === "string" ? action : undefined,
      path: endpointPath(found.project, found.side, purpose),
      body: stringifyJson(found.posted),
      ...(found.isLocal && { isLocal: true }),
    };
  }

  #cited({ sources }: Project, { text, at }: TraceLine): string {
    if (!at) return text;
    const place = startOf(this.workspace, at);
    const label = `${posix.relative(sources.root, place.file)}:${place.range.start.line + 1}`;
    this.citedPlaces.set(label, place);
    return `${text} — ${label}`;
  }

  /** The response, below comments that say where it came from and what was skipped. */
  async run(cursor: RequestCursor, purpose: Purpose): Promise<string> {
    const found = this.#read(cursor);
    if ("problem" in found) return comments([`Nothing was run. ${found.problem}`]);
    const { project, side, posted, actor, seed } = found;
    const store =
      seed === undefined
        ? await this.#backendOf(project)
        : await this.#seeded.of(this.workspace, project, seed);
    if ("faults" in store) return comments(["Nothing was run.", ...store.faults]);
    const reply = await store.backend.respond(posted, { side, purpose, actor });
    this.citedPlaces.clear();
    const heading = [
      `From the built-in store of ${seed === undefined ? "sample rows" : `the records in ${seed}`}.`,
      ...[...store.notes, ...reply.skipped].map((note) => `⚠ ${note}`),
      ...(actor ? [`Run as ${describeActor(actor)}.`] : []),
      ...traceLines(reply.trace ?? []).map((line) => this.#cited(project, line)),
    ];
    return `${comments(heading)}${stringifyJson(reply.body, "  ")}\n`;
  }
}
