import { pathToFileURL } from "node:url";

/** Runs a user's module. It may export one default, or each part by name. */
export async function importModule(file: string): Promise<unknown> {
  const module = (await import(pathToFileURL(file).href)) as { default?: unknown };
  return module.default ?? module;
}
