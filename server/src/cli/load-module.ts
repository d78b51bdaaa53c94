import { existsSync } from "node:fs";
import { UsageError } from "./context";
import { importModule } from "../import-module";

/** Runs a JavaScript module that the user named on the command line, and returns what it exports. */
export async function loadModule(file: string): Promise<unknown> {
  if (!existsSync(file)) throw new UsageError(`${file} does not exist.`);
  try {
    return await importModule(file);
  } catch (error) {
    throw new UsageError(`${file} could not be loaded: ${String(error)}`);
  }
}
