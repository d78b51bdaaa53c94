import { posix } from "node:path";
import { compareText } from "../../../../shared/src/collections";
import type { Project } from "../../../../shared/src/model/project";
import { resolvePath } from "../../../../shared/src/paths";
import { selfAndAncestors } from "../../workspace/file-system";
import { isRecord } from "../../workspace/settings";
import { parseLeniently } from "../../workspace/settings-files";
import type { Workspace } from "../../workspace/workspace";

export const BASELINE_FILE = "ash-lens-baseline.json";
const VERSION = 1;

/** Thrown for a malformed baseline. The message names the file and the cause. */
export class BaselineError extends Error {}

/** One accepted finding. It has no line number, so that it survives edits above it. */
export interface BaselineEntry {
  /** Absolute here, and relative to the baseline's folder in the file. */
  file: string;
  code: string;
  /** The line that opens the block around the finding, such as `create :open do`. */
  within: string;
  /** The text that is underlined. */
  subject: string;
  message: string;
}

const FIELDS = ["file", "code", "within", "subject", "message"] as const;

const isEntry = (value: unknown): value is BaselineEntry =>
  isRecord(value) && FIELDS.every((field) => typeof value[field] === "string");

/** The nearest baseline at or above a project's root, or else the path for a new baseline. */
export function defaultBaselineOf({ files }: Workspace, { sources }: Project): string {
  const candidates = selfAndAncestors(sources.root).map((one) => resolvePath(one, BASELINE_FILE));
  return candidates.find((file) => files.onDisk(file)) ?? `${sources.root}/${BASELINE_FILE}`;
}

/** The entries of a baseline, or nothing if there is no such file. */
export function readBaseline({ files }: Workspace, baseline: string): BaselineEntry[] | undefined {
  const content = files.onDisk(baseline);
  if (!content) return undefined;
  const unusable = (cause: string) =>
    new BaselineError(`The baseline ${baseline} cannot be used: ${cause}.`);
  const { value, fault } = parseLeniently(content.text);
  if (fault) throw unusable(fault);
  const { version, findings } = isRecord(value) ? value : {};
  if (version === undefined) throw unusable("it has no version");
  if (version !== VERSION)
    throw unusable(
      `its version is ${JSON.stringify(version)}, and this Ash Lens reads version ${VERSION}`,
    );
  if (!Array.isArray(findings) || !findings.every(isEntry))
    throw unusable(`its findings must be a list, each with ${FIELDS.join(", ")}`);
  return findings.map((entry) => ({
    ...entry,
    file: resolvePath(posix.dirname(baseline), entry.file),
  }));
}

/** The entries are sorted by their content, so that moving code does not change the file. */
export function baselineText(baseline: string, entries: BaselineEntry[]): string {
  const sortKey = (entry: BaselineEntry) => FIELDS.map((field) => entry[field]).join("\0");
  const findings = entries
    .map((entry) => ({ ...entry, file: posix.relative(posix.dirname(baseline), entry.file) }))
    .sort((a, b) => compareText(sortKey(a), sortKey(b)));
  return `${JSON.stringify({ version: VERSION, findings }, null, 2)}\n`;
}
