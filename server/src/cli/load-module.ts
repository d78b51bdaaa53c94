import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { UsageError } from "./context";

/** Runs a JavaScript module that the user named on the command line, and returns what it exports. */
export async function loadModule(file: string): Promise<unknown> {
  if (!existsSync(file)) throw new UsageError(`${file} does not exist.`);
  try {
    const module = (await import(pathToFileURL(file).href)) as { default?: unknown };
    return module.default ?? module;
  } catch (error) {
    throw new UsageError(`${file} could not be loaded: ${String(error)}`);
  }
}
