import type { Fix } from "../editing/change";
import type { Project } from "../model/project";
import type { Finding } from "./rule";

export const DIRECTIVE = "ash-lens:ignore";

function lineAround(project: Project, { at }: Finding) {
  const text =
    (at.file.endsWith(".json") ? undefined : project.sources.summary(at.file)?.text) ?? "";
  const start = at.start === 0 ? 0 : text.lastIndexOf("\n", at.start - 1) + 1;
  return { text, start, line: /.*/.exec(text.slice(start, start + 1000))?.[0] ?? "" };
}

/**
 * The offsets of the lines whose ignore comment silences a finding: the finding's own line, and
 * comment lines right above.
 */
export function linesSilencing(project: Project, finding: Finding): number[] {
  const { text, start, line } = lineAround(project, finding);
  if (!text.includes(DIRECTIVE)) return [];
  const lines = [{ start, line }];
  for (let end = start - 1; end > 0;) {
    const from = text.lastIndexOf("\n", end - 1) + 1;
    const above = text.slice(from, end);
    if (!above.trimStart().startsWith("#")) break;
    lines.push({ start: from, line: above });
    end = from - 1;
  }
  return lines.filter((one) => namesCode(one.line, "#", finding.code)).map((one) => one.start);
}

export function isSilenced(project: Project, finding: Finding): boolean {
  return linesSilencing(project, finding).length > 0;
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
