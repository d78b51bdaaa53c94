import { lastSegment } from "../../../../shared/src/elixir/aliases";
import type { Span } from "../../../../shared/src/elixir/span";
import { isLocalCall } from "../../../../shared/src/elixir/syntax";
import type { Project } from "../../../../shared/src/model/project";
import type { Visit } from "../../../../shared/src/references/calls/lexical";
import { moduleNamedBy } from "../../../../shared/src/references/calls/names-at";
import { primaryActionRunBy } from "../../../../shared/src/references/calls/primary-actions";
import type { Named } from "../../../../shared/src/references/symbols";
import { linesOf, rangeIn, type FileRange } from "../../workspace/positions";
import type { Codebase } from "../front-end/uses";
import { inTurns } from "../in-turns";
import { ELIXIR_OR_TEMPLATE, writtenFiles } from "./files";
import { walkWrittenFile } from "./in-code";

/** Walks each file that names a module under any alias, and collects the spans that `pick` returns. */
async function placesNear(
  { workspace, signal }: Codebase,
  project: Project,
  module: string,
  pick: (...at: Parameters<Visit>) => Span | false,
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
    walkWrittenFile(workspace, project, written, holdsName, (...visited) => {
      const at = pick(...visited);
      if (at) places.push({ file: written.file, range: rangeIn(lines, at) });
    });
  });
  return places;
}

/** Each place that names a module: in the DSL, code, tests, config and templates. */
export function usesOfModule(codebase: Codebase, project: Project, module: string) {
  return placesNear(
    codebase,
    project,
    module,
    (node, scope, path) =>
      moduleNamedBy(node, scope, path) === module &&
      !isLocalCall(path.at(-1), "defmodule") &&
      node.at,
  );
}

/** The calls that run a primary action without its name, such as `Ash.read!(Book)`. */
export async function unnamedRuns(codebase: Codebase, project: Project, symbol: Named) {
  if (symbol.kind !== "action" || !symbol.declared.primary) return [];
  const { resource, declared } = symbol;
  return placesNear(codebase, project, resource.name, (node, scope, path) => {
    const run = primaryActionRunBy(node, scope, path);
    return (
      run?.resource === resource.name &&
      run.type === declared.type &&
      node.kind === "call" &&
      node.nameAt
    );
  });
}
