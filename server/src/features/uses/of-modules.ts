import { lastSegment } from "../../../../shared/src/elixir/aliases";
import { isLocalCall } from "../../../../shared/src/elixir/syntax";
import type { Project } from "../../../../shared/src/model/project";
import { moduleNamedBy } from "../../../../shared/src/references/calls/names-at";
import { linesOf, rangeIn, type FileRange } from "../../workspace/positions";
import type { Codebase } from "../front-end/uses";
import { inTurns } from "../in-turns";
import { ELIXIR_OR_TEMPLATE, writtenFiles } from "./files";
import { walkWrittenFile } from "./in-code";

/** Each place that names a module under any alias: in the DSL, code, tests, config and templates. */
export async function usesOfModule(
  { workspace, signal }: Codebase,
  project: Project,
  module: string,
): Promise<FileRange[]> {
  const places: FileRange[] = [];
  const all = writtenFiles(workspace, project, ELIXIR_OR_TEMPLATE, { allElixir: true });
  const renaming = new RegExp(`\\b${lastSegment(module)},\\s*as:\\s*(\\w+)`, "g");
  const aliases = all.flatMap(({ text }) => [...text.matchAll(renaming)].map(([, name]) => name));
  const word = new RegExp(`\\b(${[lastSegment(module), ...aliases].join("|")})\\b`);
  const holdsName = (text: string) => word.test(text);
  const mentioning = all.filter(({ text }) => holdsName(text));
  await inTurns(mentioning, signal, (written) => {
    const lines = linesOf(written.text);
    walkWrittenFile(workspace, project, written, holdsName, (node, scope, path) => {
      if (moduleNamedBy(node, scope, path) === module && !isLocalCall(path.at(-1), "defmodule"))
        places.push({ file: written.file, range: rangeIn(lines, node.at) });
    });
  });
  return places;
}
