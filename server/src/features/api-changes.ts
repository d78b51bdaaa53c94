import { plural, unique, uniqueBy } from "../../../shared/src/collections";
import type { ApiPart } from "../../../shared/src/compatibility/api";
import type { ApiChange, Breaks } from "../../../shared/src/compatibility/change";
import { apiChanges } from "../../../shared/src/compatibility/compare";
import { sameSpan } from "../../../shared/src/elixir/span";
import type { Project } from "../../../shared/src/model/project";
import { DEFAULT_SIDE, LIBRARIES } from "../../../shared/src/sides/index";
import type { ScriptValue } from "../script-checker/messages";
import { RevisionError } from "../workspace/git";
import { projectsSince, type BeforeAndNow } from "../workspace/past-projects";
import type { FileRange } from "../workspace/positions";
import type { Workspace } from "../workspace/workspace";
import { entryOf, lacks } from "./front-end/call-checks";
import {
  traceFrontEnd,
  type Codebase,
  type FrontEndTrace,
  type ScriptCall,
} from "./front-end/uses";
import { nativeCallFinder } from "./native-calls";

/** A call in Kotlin or Swift is found by its name alone, so it is `likely`. */
type CallSite = FileRange & { likely?: true };

export interface LocatedChange extends Pick<
  ApiChange,
  "side" | "breaking" | "subject" | "message"
> {
  place: FileRange | undefined;
  /** The places in the front end that a breaking change breaks, or may. */
  callSites: CallSite[];
}

type Found = ScriptValue | "absent" | "unknown";

/** Follows keys into a call's config, through each item of a list: to a value, or to the lack of one. */
function valuesAlong(value: ScriptValue, keys: string[]): Found[] {
  const [key, ...rest] = keys;
  if (key === undefined) return [value];
  if (value.kind === "list" && !value.open)
    return value.items.flatMap((item) => valuesAlong(item, keys));
  const inner = entryOf(value, key);
  return inner ? valuesAlong(inner, rest) : [lacks(value, key) ? "absent" : "unknown"];
}

function mayBeOneOf(value: ScriptValue, texts: string[]): boolean {
  if (value.kind === "list")
    return value.open || value.items.some((item) => mayBeOneOf(item, texts));
  const possible = value.kind === "text" ? [value.text] : value.kind === "other" && value.texts;
  return !possible || possible.some((text) => texts.includes(text));
}

function isBroken({ config }: ScriptCall, inputs: ApiPart[], breaks: Breaks): boolean {
  // The forms of an identity are not keys, so any call that has one may be affected.
  const last = inputs.findIndex(({ noun }) => noun === "lookup by");
  const keys = inputs.slice(0, last < 0 ? undefined : last).map(({ key }) => key);
  return valuesAlong(config, keys).some((value) => {
    if (value === "unknown") return true;
    if (breaks.calls === "omitting")
      return (
        value === "absent" &&
        (keys.length < 3 || valuesAlong(config, keys.slice(0, -1)).some((one) => one !== "absent"))
      );
    if (value === "absent") return false;
    if (breaks.calls === "passing null") return value.kind === "other" && value.mayBeNull;
    return breaks.calls !== "passing one of" || mayBeOneOf(value, breaks.values);
  });
}

function selects(value: ScriptValue | undefined, [key, ...rest]: string[]): boolean {
  if (key === undefined || value?.kind === "other") return true;
  if (value?.kind === "text") return value.text === key && rest.length === 0;
  if (value?.kind === "list")
    return value.open || value.items.some((item) => selects(item, [key, ...rest]));
  const inner = entryOf(value, key);
  return inner !== undefined && selects(entryOf(inner, "fields") ?? inner, rest);
}

function callSitesOf({ trail, breaks }: ApiChange, { uses, calls }: FrontEndTrace): FileRange[] {
  const [subject, ...below] = trail;
  const usesOf = (part: ApiPart | undefined) =>
    uses.filter(({ name, symbols }) =>
      symbols.some(
        ({ declared }) =>
          part &&
          sameSpan(declared.nameAt, part.origin.nameAt) &&
          (name === part.key || part === subject),
      ),
    );
  if (subject?.noun === "typed query") return usesOf(subject);
  if (subject?.noun === "route") return usesOf(subject).filter(({ isImport }) => !isImport);
  const last = below.at(-1);
  if (last?.noun === "sort by") return usesOf(below.at(-2)).filter(({ isSortKey }) => isSortKey);
  if (last?.noun === "filter by")
    return usesOf(below.at(-2)).filter(({ targets }) =>
      targets.some(({ within }) => within.endsWith("FilterInput")),
    );
  // A payload's fields need not have declarations of their own, so the event's listeners are listed too.
  if (subject?.noun === "channel") return unique([below[0], last]).flatMap(usesOf);
  const own = calls.filter(({ rpc }) => subject && sameSpan(rpc.nameAt, subject.origin.nameAt));
  const [first] = below;
  if (subject?.noun === "action" && first?.direction === "input" && breaks)
    return own.filter((call) => isBroken(call, below, breaks));
  if (first?.noun === "load")
    return own.filter(({ config }) =>
      selects(
        entryOf(config, "fields") ?? entryOf(config, "Fields"),
        below.map(({ key }) => key),
      ),
    );
  if (subject?.noun === "action" && !below.at(-1)?.key) return own;
  // What is new has no uses yet, so those of the field that holds it are listed.
  const parts =
    subject && below.length === 0
      ? subject.parts
      : [
          below.findLast(
            (part, index) =>
              index === 0 || !(breaks?.calls === "omitting" && part === below.at(-1)),
          ),
        ];
  const found = parts.flatMap((part) => usesOf(part?.noun === "option" ? first : part));
  return found.length > 0 || subject?.noun !== "action" || breaks?.calls !== "omitting"
    ? found
    : own;
}

function refuseIfBroken(workspace: Workspace, project: Project, when: string): void {
  const file = [
    ...project.index.dslFiles(),
    ...project.index.typeFiles(),
    ...project.index.typedModuleFiles(),
  ].find((one) => workspace.files.summary(one)?.problem);
  if (file)
    throw new RevisionError(`${file} does not parse ${when}, so the two cannot be compared.`);
}

async function changesIn(
  codebase: Codebase,
  { before, now }: BeforeAndNow,
): Promise<LocatedChange[]> {
  const { workspace } = codebase;
  const old = before?.project;
  if (before) refuseIfBroken(before.workspace, before.project, "at that revision");
  if (now) refuseIfBroken(workspace, now, "as it stands");
  const located = apiChanges(old, now).map((change) => ({
    change,
    place: change.now && workspace.positions.locate(change.now.nameAt),
  }));
  const reaches = ({ breaking, side }: ApiChange) => breaking && side === DEFAULT_SIDE;
  const traced =
    old &&
    located.some(({ change }) => reaches(change)) &&
    (await traceFrontEnd(codebase, old, { host: now }));
  const nativeCallsOf =
    old && located.some(({ change }) => change.breaking)
      ? nativeCallFinder(workspace, old)
      : undefined;
  return located.map(({ change, place }) => {
    const { side, breaking, subject, message } = change;
    const sites = traced && reaches(change) ? callSitesOf(change, traced) : [];
    const callSites = uniqueBy(
      sites.map(({ file, range }) => ({ file, range })),
      (site) => JSON.stringify(site),
    ).sort((a, b) => a.file.localeCompare(b.file) || a.range.start.line - b.range.start.line);
    const likely = (breaking ? (nativeCallsOf?.(change) ?? []) : []).map(
      ({ file, range }): CallSite => ({ file, range, likely: true }),
    );
    return { side, breaking, subject, message, place, callSites: [...callSites, ...likely] };
  });
}

/**
 * Compares the source as it stands with a git revision. Breaking changes come first. A folder may be
 * outside git, or lack the revision: `onSkipped` then gets the reason, and the other folders are compared.
 * It fails if no folder can be.
 */
export async function changesSince(
  codebase: Codebase,
  revision: string,
  onSkipped?: (folder: string, reason: string) => void,
): Promise<LocatedChange[]> {
  const { workspace } = codebase;
  const changes: LocatedChange[] = [];
  const seen = new Set<string | undefined>();
  const folders = workspace.folders.get();
  const failures = new Map<string, string>();
  for (const folder of folders)
    try {
      for (const pair of await projectsSince(workspace, folder, revision)) {
        const root = (pair.now ?? pair.before?.project)?.sources.root;
        if (seen.has(root)) continue;
        changes.push(...(await changesIn(codebase, pair)));
        seen.add(root);
      }
    } catch (error) {
      if (!(error instanceof RevisionError) || !onSkipped) throw error;
      failures.set(folder, error.message);
    }
  if (failures.size > 0 && seen.size === 0)
    throw new RevisionError(unique(failures.values()).join("\n"));
  for (const [folder, reason] of failures) onSkipped?.(folder, reason);
  return changes.sort((a, b) => Number(b.breaking) - Number(a.breaking));
}

/** The changes as lines of text, each with the place that it leads to. */
export function reportOf(
  changes: LocatedChange[],
  revision: string,
  label: (place: FileRange) => string,
  skipped: { folder: string; reason: string }[] = [],
): { text: string; place?: FileRange | undefined }[] {
  const hasBothSides = unique(changes.map(({ side }) => side)).length > 1;
  const breaking = changes.filter((change) => change.breaking).length;
  const tally =
    changes.length === 0
      ? `The API is as it was at ${revision}.`
      : `${plural(breaking, "breaking change")} and ${plural(changes.length - breaking, "safe one")} since ${revision}.`;
  return [
    ...changes.flatMap(({ side, breaking, subject, message, place, callSites }) => [
      {
        text: `${breaking ? "breaking" : "safe    "}  ${subject}${hasBothSides ? ` (${LIBRARIES[side].language})` : ""}: ${message}`,
        place,
      },
      ...callSites.map((site) => ({
        text: `            ${site.likely ? "likely " : ""}used at ${label(site)}`,
        place: site,
      })),
    ]),
    ...(changes.length > 0 ? [{ text: "" }] : []),
    { text: skipped.length > 0 ? `In the folders that were compared: ${tally}` : tally },
    ...skipped
      .flatMap(({ folder, reason }) => ["", `⚠ ${folder} was not compared.`, ...reason.split("\n")])
      .map((text) => ({ text })),
  ];
}
