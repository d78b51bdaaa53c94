import type { Generator } from "../../../shared/src/generators/generator";
import { generatorFor, GENERATORS } from "../../../shared/src/generators/index";
import { checkedGenerator } from "../own-generators/checked";
import { UsageError } from "./context";
import { loadModule } from "./load-module";

export const TARGETS = `${GENERATORS.map(({ id }) => id).join(", ")} or the path of a generator module`;

/** Call this before a project is opened, so that the model reads the generator's side. */
export async function loadOwnGenerator(file: string): Promise<Generator> {
  return checkedGenerator(await loadModule(file), file);
}

/** A built-in generator by its name, or the user's own by its path. */
export async function loadGenerator(target: string): Promise<Generator> {
  const builtIn = generatorFor(target);
  if (builtIn) return builtIn;
  if (!/[./\\]/.test(target)) throw new UsageError(`--target takes ${TARGETS}, and not ${target}.`);
  return loadOwnGenerator(target);
}
