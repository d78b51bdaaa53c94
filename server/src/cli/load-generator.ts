import type { GeneratedClient, Generator } from "../../../shared/src/generators/generator";
import { GENERATORS } from "../../../shared/src/generators/index";
import { SIDES } from "../../../shared/src/sides/index";
import { UsageError } from "./context";
import { loadModule } from "./load-module";

type Loose<T> = Partial<Record<keyof T, unknown>> | null | undefined;

function isClient(result: unknown): result is GeneratedClient {
  const files = (result as Loose<GeneratedClient>)?.files;
  const isFile = (file: Loose<GeneratedClient["files"][number]>) =>
    typeof file?.path === "string" && typeof file.text === "string";
  return Array.isArray(files) && files.every(isFile);
}

/** A built-in generator by its name, or the user's own by its path. */
export type LoadedGenerator = Pick<Generator, "generate" | "baseFolder" | "exportsIn">;

export async function loadGenerator(target: string): Promise<LoadedGenerator> {
  const side = SIDES.find((known) => known === target);
  if (side) return GENERATORS[side];
  if (!/[./\\]/.test(target))
    throw new UsageError(
      `--target takes ${SIDES.join(", ")} or the path of a generator module, and not ${target}.`,
    );

  const exported = await loadModule(target);
  if (typeof (exported as Loose<Generator>)?.generate !== "function")
    throw new UsageError(
      `${target} is not a generator: what it exports has no \`generate\` function.`,
    );
  const generator = exported as Generator;
  const generate: Generator["generate"] = (project, place) => {
    let result: unknown;
    try {
      result = generator.generate(project, place);
    } catch (error) {
      throw new UsageError(
        `${target} failed: ${error instanceof Error ? (error.stack ?? error.message) : String(error)}`,
      );
    }
    if (isClient(result)) return result;
    throw new UsageError(`The \`generate\` of ${target} must return { files: [{ path, text }] }.`);
  };
  return { generate, baseFolder: generator.baseFolder?.bind(generator) };
}
