import { existsSync, readFileSync } from "node:fs";
import { groupBy, plural, unique } from "../../../shared/src/collections";
import {
  SIGNATURE,
  type GeneratedFile,
  type Generator,
} from "../../../shared/src/generators/generator";
import { fromCurrentFolder, UsageError } from "./context";

/** A generated file, with the text that is at its path now. */
export interface PlannedFile {
  path: string;
  text: string;
  existing: string | undefined;
}

export function plan({ path, text, keepBelow }: GeneratedFile): PlannedFile {
  const existing = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  const marker = keepBelow ? (existing?.indexOf(keepBelow) ?? -1) : -1;
  return {
    path,
    existing,
    text:
      existing && keepBelow && marker >= 0
        ? text.slice(0, text.indexOf(keepBelow)) + existing.slice(marker)
        : text,
  };
}

/** Git may have changed the line endings on checkout. */
export function isCurrent({ text, existing }: PlannedFile): boolean {
  return existing?.replaceAll("\r\n", "\n") === text.replaceAll("\r\n", "\n");
}

/** Whether the existing file has content that Ash Lens did not write. */
export function isForeign({ existing }: PlannedFile): boolean {
  return !!existing?.trim() && !existing.split("\n", 1)[0]?.includes(SIGNATURE);
}

export function refuseSharedPaths(files: PlannedFile[]): void {
  const shared = [...groupBy(files, ({ path }) => path)].find(([, group]) => group.length > 1);
  if (shared)
    throw new UsageError(
      `Two of the client's files would both be ${fromCurrentFolder(shared[0])}.`,
    );
}

/** A warning for each file of another tool whose replacement would remove exports. */
export function lostExports(generator: Generator, files: PlannedFile[]): string[] {
  const exportsIn = (text = "") => unique(generator.exportsIn?.(text) ?? []);
  const foreign = files.filter(isForeign);
  const kept = new Set(foreign.length > 0 ? files.flatMap(({ text }) => exportsIn(text)) : []);
  return foreign.flatMap(({ path, existing }) => {
    const lost = exportsIn(existing).filter((name) => !kept.has(name));
    return lost.length > 0
      ? `Replacing ${fromCurrentFolder(path)} removes ${plural(lost.length, "export")}: ${lost.sort().join(", ")}.`
      : [];
  });
}
