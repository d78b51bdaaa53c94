import type { Project } from "../../../../shared/src/model/project";
import { resolvePath } from "../../../../shared/src/paths";
import { Backend } from "../../../../shared/src/rpc/backend";
import { JsonError, parseJson } from "../../../../shared/src/rpc/json";
import type { Workspace } from "../../workspace/workspace";

const MAX_BYTES = 50_000_000;
const MAX_FAULTS = 20;

/** Loads the records of a seed file into a store, and returns the faults of the file. */
export async function plantSeed(backend: Backend, bytes: Uint8Array): Promise<string[]> {
  try {
    return await backend.plant(parseJson(new TextDecoder().decode(bytes), { handwritten: true }));
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return [error.message];
  }
}

/** A store for each seed file that a request names. A store is rebuilt when its file changes. */
export class SeededStores {
  readonly #stores = new Map<string, { bytes: Uint8Array; backend: Backend }>();

  async of(
    { fileSystem }: Workspace,
    project: Project,
    seed: string,
  ): Promise<{ backend: Backend; notes: string[] } | { faults: string[] }> {
    const { root } = project.sources;
    const file = resolvePath(root, seed);
    const bytes = fileSystem.read(file, MAX_BYTES + 1);
    if (!bytes) return { faults: [`There is no seed file ${file}.`] };
    if (bytes.length > MAX_BYTES) return { faults: [`${seed} is larger than 50 MB.`] };

    const key = `${root}\n${file}`;
    const kept = this.#stores.get(key);
    if (kept && Buffer.compare(kept.bytes, bytes) === 0) {
      const aside = [...(await kept.backend.reload(project))];
      const notes = aside.map(
        ([name, count]) => `${count} of the rows of ${name} no longer fit it.`,
      );
      return { backend: kept.backend, notes };
    }
    const backend = new Backend(project);
    const faults = await plantSeed(backend, bytes);
    if (faults.length > 0)
      return { faults: faults.slice(0, MAX_FAULTS).map((fault) => `${seed}: ${fault}`) };
    this.#stores.set(key, { bytes, backend });
    return { backend, notes: kept ? [`${seed} has changed, so its store has started again.`] : [] };
  }

  reset(): void {
    this.#stores.clear();
  }
}
