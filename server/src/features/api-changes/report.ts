/** A comparison as text for a terminal or the editor, and as Markdown for a pull request. */
import { plural, unique } from "../../../../shared/src/collections";
import { WEB_APIS } from "../../../../shared/src/compatibility/web/index";
import type { WebApiName } from "../../../../shared/src/compatibility/web/web-api";
import { LIBRARIES } from "../../../../shared/src/sides/index";
import type { FileRange } from "../../workspace/positions";
import { escapeMarkdown, inlineCode, messageMarkdown } from "../markdown";
import type { AffectedCall, ApiComparison, LocatedAccessChange, LocatedChange } from "./comparison";

type PlaceLabeller = (place: FileRange) => string;

export interface LocatedLine {
  text: string;
  place?: FileRange | undefined;
}

const isWebApi = (side: string): side is WebApiName => Object.hasOwn(WEB_APIS, side);

/** Names a change's API, as in ` (GraphQL)`. An RPC change has no note if all changes are to one library. */
export function apiNote({ changes }: ApiComparison): (change: LocatedChange) => string {
  const hasSeveral = unique(changes.map(({ side }) => side)).length > 1;
  return ({ side }) => {
    if (isWebApi(side)) return ` (${WEB_APIS[side].title})`;
    return hasSeveral ? ` (${LIBRARIES[side].language})` : "";
  };
}

export function summaryOf({
  revision,
  changes,
  access,
  notCompared,
  skipped,
}: ApiComparison): string {
  const branch = /^(.+)\.\.\./.exec(revision)?.[1];
  const past = branch === undefined ? revision : `the merge base with ${branch}`;
  const breaking = changes.filter((change) => change.breaking).length;
  const counts = `${plural(breaking, "breaking change")} and ${plural(changes.length - breaking, "safe one")}`;
  const ofAccess = access.length > 0 ? `, and ${plural(access.length, "change")} to access,` : "";
  const tally =
    changes.length + access.length > 0
      ? `${counts}${ofAccess} since ${past}.`
      : `${notCompared.length > 0 ? "The rest of the" : "The"} API is as it was at ${past}.`;
  return skipped.length > 0 ? `In the folders that were compared: ${tally}` : tally;
}

/** The `was` and `now` lines. Consecutive changes that share them print them once, after the last change. */
function sentencesOf(
  { before, after }: LocatedAccessChange,
  next: LocatedAccessChange | undefined,
) {
  const isShared = next?.before === before && next?.after === after;
  return before === undefined || after === undefined || isShared
    ? []
    : [`was: ${before}`, `now: ${after}`];
}

const usedAt = (site: AffectedCall) => `${site.likely ? "likely " : ""}used at`;

const INDENT = " ".repeat(12);

/** The comparison as lines of text, each with the place that it leads to. */
export function reportOf(comparison: ApiComparison, label: PlaceLabeller): LocatedLine[] {
  const { changes, access, notCompared, skipped } = comparison;
  const noteOf = apiNote(comparison);
  const paragraph = (lines: LocatedLine[], heading?: string) =>
    lines.length > 0 ? [...(heading ? [{ text: heading }] : []), ...lines, { text: "" }] : [];
  const row = (verdict: string, subject: string, message: string) =>
    `${verdict.padEnd(8)}  ${subject}: ${message}`;
  return [
    ...paragraph(
      changes.flatMap((change) => [
        {
          text: row(
            change.breaking ? "breaking" : "safe",
            change.subject + noteOf(change),
            change.message,
          ),
          place: change.place,
        },
        ...change.callSites.map((site) => ({
          text: `${INDENT}${usedAt(site)} ${label(site)}`,
          place: site,
        })),
      ]),
    ),
    ...paragraph(
      access.flatMap((change, index) => [
        { text: row(change.direction, change.subject, change.message), place: change.place },
        ...sentencesOf(change, access[index + 1]).map((text) => ({ text: INDENT + text })),
      ]),
      "Access:",
    ),
    ...paragraph(
      notCompared.map(({ message }) => ({ text: `  ${message}` })),
      "Not compared:",
    ),
    { text: summaryOf(comparison) },
    ...skipped
      .flatMap(({ folder, reason }) => ["", `⚠ ${folder} was not compared.`, ...reason.split("\n")])
      .map((text) => ({ text })),
  ];
}

/** Uses lists, because a `|` in a policy's expression would end a table's cell. */
export function markdownOf(comparison: ApiComparison, label: PlaceLabeller): string {
  const { changes, access, notCompared } = comparison;
  const noteOf = apiNote(comparison);
  const at = (place: FileRange | undefined) => (place ? ` (${inlineCode(label(place))})` : "");
  const section = (heading: string, lines: string[]) =>
    lines.length > 0 ? [`### ${heading}\n\n${lines.join("\n")}`] : [];
  const listed = (breaking: boolean) =>
    changes
      .filter((change) => change.breaking === breaking)
      .flatMap((change) => [
        `- ${inlineCode(change.subject)}${noteOf(change)}: ${messageMarkdown(change.message)}${at(change.place)}`,
        ...change.callSites.map((site) => `  - ${usedAt(site)} ${inlineCode(label(site))}`),
      ]);
  return [
    "## API changes",
    escapeMarkdown(summaryOf(comparison)),
    ...section("Breaking", listed(true)),
    ...section(
      "Access",
      access.flatMap((change, index) => [
        `- **${change.direction}** ${inlineCode(change.subject)}: ${messageMarkdown(change.message)}${at(change.place)}`,
        ...sentencesOf(change, access[index + 1]).map((text) => `  - ${text.replace(/\s+/g, " ")}`),
      ]),
    ),
    ...section("Safe", listed(false)),
    ...section(
      "Not compared",
      notCompared.map(({ message }) => `- ${messageMarkdown(message)}`),
    ),
  ].join("\n\n");
}
