/** Runs a request on the built-in store, as the editor does for an `.ashrpc` document. */
import { code } from "../../../../shared/src/prose";
import { ACTOR_KEY, SEED_KEY } from "../requests/actor";
import type { Playground } from "../requests/playground";
import { search, type CatalogueEntry } from "./catalogue";
import { pathInProject } from "./check";
import { resolveName, UnresolvedName, type Asker } from "./resolve";

interface RunArguments {
  action: string;
  /** If it is absent, nothing runs and the answer is an example request. */
  request?: Record<string, unknown> | undefined;
  actor?: unknown;
  seed?: string | undefined;
  reset?: boolean | undefined;
}

function rpcOf({ what }: CatalogueEntry) {
  const declared =
    "symbol" in what && what.symbol.kind === "rpc" ? what.symbol.declared : undefined;
  return declared?.kind === "rpc_action" ? declared : undefined;
}

export async function runNamed(
  asker: Asker,
  run: RunArguments,
  playground: Playground,
): Promise<string> {
  const { action, request, reset } = run;
  const entry = await resolveName(asker, action, (entries) => entries.filter(rpcOf)).catch(
    (error: unknown) => {
      if (search(asker.workspace, undefined, "rpc").length > 0) throw error;
      throw new UnresolvedName("Only an `rpc_action` can be run, and this project has none.");
    },
  );
  const rpc = rpcOf(entry);
  if (!rpc)
    throw new UnresolvedName(
      `Only an \`rpc_action\` can be run, and ${code(entry.name)} is not one.`,
    );
  const { file } = entry.at;
  if (reset) playground.reset();
  if (!request) {
    const example = await playground.example(file, rpc.side, rpc.name);
    if (example) return `Nothing was run. This is an example of \`request\`:\n${example.trimEnd()}`;
    throw new UnresolvedName(
      `${code(entry.name)} cannot be run: its action was not found, or its domain is not in \`ash_domains\`.`,
    );
  }
  const written = run.seed ?? request[SEED_KEY];
  const { root } = entry.project.sources;
  const seed = typeof written === "string" ? pathInProject(asker, written, root) : written;
  const actor = run.actor === undefined ? request[ACTOR_KEY] : run.actor;
  const text = JSON.stringify({
    ...request,
    action: rpc.name,
    [ACTOR_KEY]: actor,
    [SEED_KEY]: seed,
  });
  return (await playground.run({ file, text, offset: 0 }, "run")).trimEnd();
}
