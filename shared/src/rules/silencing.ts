import type { Fix } from "../editing/change";
import type { Project } from "../model/project";
import type { Finding } from "./rule";

const DIRECTIVE = "ash-lens:ignore";

function lineAround(project: Project, { at }: Finding) {
  const text =
    (at.file.endsWith(".json") ? undefined : project.sources.summary(at.file)?.text) ?? "";
  const start = at.start === 0 ? 0 : text.lastIndexOf("\n", at.start - 1) + 1;
  return { text, start, line: /.*/.exec(text.slice(start, start + 1000))?.[0] ?? "" };
}

/** Whether a comment on the finding's line, or among those right above it, names its code. */
export function isSilenced(project: Project, finding: Finding): boolean {
  const { text, start, line } = lineAround(project, finding);
  if (!text.includes(DIRECTIVE)) return false;
  const above = text
    .slice(Math.max(0, start - 2000), start)
    .split("\n")
    .slice(0, -1);
  const comments = above.slice(
    above.findLastIndex((other) => !other.trimStart().startsWith("#")) + 1,
  );
  return [line, ...comments].some((candidate) => namesCode(candidate, "#", finding.code));
}

/** Whether a line has a comment, begun with `marker`, that silences a code. */
export function namesCode(line: string, marker: string, code: string): boolean {
  const codes = new RegExp(`${marker}\\s*${DIRECTIVE}\\s(.*)`).exec(line)?.[1];
  return codes?.split(/[\s,]+/).includes(code) ?? false;
}

export function silenceFix(project: Project, finding: Finding): Fix | undefined {
  const { text, start, line } = lineAround(project, finding);
  if (!text || project.sources.summary(finding.at.file)?.problem) return undefined;
  const comment = `${/^[ \t]*/.exec(line)?.[0] ?? ""}# ${DIRECTIVE} ${finding.code}\n`;
  return {
    title: `Silence \`${finding.code}\` on this line`,
    preferred: false,
    changes: [{ kind: "replace", at: { file: finding.at.file, start, end: start }, text: comment }],
  };
}
