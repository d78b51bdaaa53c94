import { posix } from "node:path";
import type { Span } from "../../../../shared/src/elixir/span";
import { isLocalCall } from "../../../../shared/src/elixir/syntax";
import type { Project } from "../../../../shared/src/model/project";
import {
  TOP_LEVEL,
  walkLexically,
  type LexicalScope,
  type Visit,
} from "../../../../shared/src/references/calls/lexical";
import { codeInTemplate, parseStretch } from "../../../../shared/src/references/calls/templates";
import type { Workspace } from "../../workspace/workspace";
import { ELIXIR } from "./files";

/** The scope of the module that compiles a template: `show.ex` for `show.html.heex`, or that embeds its folder. */
function scopeOfTemplate({ files }: Workspace, project: Project, file: string): LexicalScope {
  const folder = posix.dirname(file);
  const beside = `${folder}/${posix.basename(file).replace(/\..*/, "")}.ex`;
  const owner = [beside, `${folder}.ex`].find((one) => project.sources.files().includes(one));
  const text = owner && files.text(owner);
  if (!owner || !text || (owner !== beside && !text.includes("embed_templates"))) return TOP_LEVEL;
  let found = TOP_LEVEL;
  walkLexically(project, files.parse(owner, text).body, (node, scope, path) => {
    // Phoenix compiles an embedded template at its statement, and a LiveView's at the end of the module.
    const isLast = path.length === 1 && scope.moduleBody.at(-1) === node;
    const isHere = owner === beside ? isLast : isLocalCall(node, "embed_templates");
    if (isHere && found === TOP_LEVEL) found = { ...scope, isInFunction: true };
  });
  return found;
}

/**
 * Walks the present text of an Elixir file or a template. Code in a template or `~H` sigil is parsed only if
 * `isWanted` accepts it. The syntax is not kept. Returns whether the file parsed.
 */
export function walkWrittenFile(
  workspace: Workspace,
  project: Project,
  { file, text }: { file: string; text: string },
  isWanted: (code: string) => boolean,
  visit: Visit,
): boolean {
  const { parse } = workspace.files;
  function walkTemplate(within: Span, isHeex: boolean, scope: LexicalScope): void {
    for (const stretch of codeInTemplate(text, within, isHeex))
      if (isWanted(text.slice(stretch.start, stretch.end)))
        walkLexically(project, parseStretch(parse, text, stretch), visit, scope);
  }
  if (!ELIXIR.test(file)) {
    const whole = { file, start: 0, end: text.length };
    walkTemplate(whole, file.endsWith(".heex"), scopeOfTemplate(workspace, project, file));
    return true;
  }
  const { body, problem } = parse(file, text);
  if (problem) return false;
  walkLexically(project, body, (node, scope, path) => {
    visit(node, scope, path);
    if (!isLocalCall(node, "sigil_H", "sigil_L", "sigil_E")) return;
    const inside = { ...node.at, start: node.at.start + '~H"'.length };
    walkTemplate(inside, node.name === "sigil_H", scope);
  });
  return true;
}
