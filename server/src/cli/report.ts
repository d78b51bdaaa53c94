import { existsSync } from "node:fs";
import { posix } from "node:path";
import { plural } from "../../../shared/src/collections";
import type { Reported } from "../features/check/reported";
import { textOfLine } from "../features/places";
import { normalizePath, selfAndAncestors } from "../workspace/file-system";
import type { FileRange } from "../workspace/positions";
import { fromCurrentFolder, type CommandContext } from "./context";

export function placeLabel({ file, range: { start } }: FileRange): string {
  return `${fromCurrentFolder(file)}:${start.line + 1}:${start.character + 1}`;
}

const MAX_EXCERPT = 200;

/** The line, with carets under the range. */
function excerpt(
  { workspace }: CommandContext,
  { file, range: { start, end } }: FileRange,
): string[] {
  const line = textOfLine(workspace.positions.lines(file), start.line).trimEnd();
  const from = Math.max(0, start.character - MAX_EXCERPT / 2);
  const before = line
    .slice(from, start.character)
    .replace(/\p{M}/gu, "")
    .replace(/\p{Emoji_Presentation}/gu, "  ")
    .replace(/[^\t]/gu, " ");
  const width = Math.min(
    (end.line === start.line ? end.character : line.length) - start.character,
    MAX_EXCERPT / 2,
  );
  const number = String(start.line + 1);
  return [
    `  ${number} | ${line.slice(from, from + MAX_EXCERPT)}`,
    `  ${" ".repeat(number.length)} | ${before}${"^".repeat(Math.max(1, width))}`,
  ];
}

export function asText(context: CommandContext, diagnostic: Reported): string {
  const { severity, finding, related } = diagnostic;
  return [
    `${placeLabel(diagnostic)}: ${severity} ${finding.code}`,
    ...excerpt(context, diagnostic),
    `  ${finding.message}`,
    ...related.map((other) => `  ${placeLabel(other)}: ${other.message}`),
    "",
  ].join("\n");
}

export function asJson(context: CommandContext, diagnostic: Reported) {
  const { severity, finding, related } = diagnostic;
  return {
    ...context.place(diagnostic),
    code: finding.code,
    severity,
    message: finding.message,
    related: related.map((other) => ({ ...context.place(other), message: other.message })),
  };
}

/** GitHub places an annotation by its path from the repository's root, wherever the step runs. */
export function fromRepositoryRoot(
  { workspace: { fileSystem } }: CommandContext,
  file: string,
): string {
  const real = fileSystem.realPath(file);
  const above = selfAndAncestors(posix.dirname(real));
  const { GITHUB_WORKSPACE } = process.env;
  const checkout = GITHUB_WORKSPACE && fileSystem.realPath(normalizePath(GITHUB_WORKSPACE));
  // A checkout that was downloaded as an archive has no `.git`.
  const root =
    above.find((folder) => existsSync(`${folder}/.git`)) ??
    above.find((folder) => folder === checkout);
  return root === undefined ? fromCurrentFolder(file) : posix.relative(root, real);
}

/** A workflow command of GitHub Actions. One without a place annotates the whole run. */
export function workflowCommand(
  context: CommandContext,
  level: "error" | "warning" | "notice",
  { title, message, place }: { title: string; message: string; place?: FileRange | undefined },
): string {
  const escape = (text: string, special: RegExp) =>
    text.replace(special, (character) => encodeURIComponent(character));
  const where = ({ file, range }: FileRange) => {
    const { line, column, endLine, endColumn } = context.place({ file, range });
    return { file: fromRepositoryRoot(context, file), line, col: column, endLine, endColumn };
  };
  const list = Object.entries({ ...(place && where(place)), title }).map(
    ([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level} ${list.join(",")}::${escape(message, /[%\r\n]/g)}`;
}

export function asAnnotation(context: CommandContext, diagnostic: Reported): string {
  const { severity, finding } = diagnostic;
  const level = severity === "error" || severity === "warning" ? severity : "notice";
  const { code: title, message } = finding;
  return workflowCommand(context, level, { title, message, place: diagnostic });
}

export function tally(diagnostics: Reported[]): string {
  const count = (...severities: string[]) =>
    diagnostics.filter(({ severity }) => severities.includes(severity)).length;
  const counts = {
    error: count("error"),
    warning: count("warning"),
    note: count("information", "hint"),
  };
  const parts = Object.entries(counts).flatMap(([noun, number]) =>
    number > 0 ? plural(number, noun) : [],
  );
  return parts.join(", ") || "No problems";
}
