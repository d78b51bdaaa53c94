import { groupBy } from "../../../../shared/src/collections";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import type { Project } from "../../../../shared/src/model/project";
import { definesOf, functionNames } from "../../../../shared/src/references/calls/defines";
import { onlyDescribes } from "../../../../shared/src/references/calls/runs-action";
import { symbolsIn } from "../../../../shared/src/references/declarations";
import { sitesIn } from "../../../../shared/src/references/sites/index";
import { textOfScript } from "../front-end/script-text";
import type { Codebase } from "../front-end/uses";
import { inTurns } from "../in-turns";
import { ELIXIR_OR_TEMPLATE, filesMatching } from "../uses/files";
import type { Suspect } from "./suspects";
import {
  Indirections,
  isData,
  occurrencesIn,
  patternOf,
  receiverOf,
  type Occurrence,
} from "./text-evidence";

const wordsOf = ({ kind, declared }: Suspect) =>
  kind === "define" ? functionNames(declared) : [declared.name];

/** The actions that a file's DSL runs, and the offsets of the names in it whose meaning is known. */
function readDsl(project: Project, file: string): { runs: Set<unknown>; known: Set<number> } {
  const [runs, known] = [new Set<unknown>(), new Set<number>()];
  for (const module of project.index.modulesIn(file)) {
    const dsl = project.resource(module) ?? project.domain(module);
    const declarations = [
      ...symbolsIn(project, module).map((one) => one.declared),
      ...definesOf(project, module),
    ];
    for (const { nameAt } of declarations) if (nameAt.file === file) known.add(nameAt.start);
    for (const { at, meant, isGuess, category } of sitesIn(project, module)) {
      if (meant?.symbol && !onlyDescribes(project, dsl, at)) runs.add(meant.symbol.declared);
      const isKnown = category === "word" ? !!meant : !!meant?.symbol && !isGuess && !meant.among;
      if (isKnown && at.file === file) known.add(at.start);
    }
  }
  return { runs, known };
}

/** The suspects that no Elixir file or template of the project may use. */
export async function unusedInElixir(
  { workspace, signal }: Codebase,
  project: Project,
  suspects: Suspect[],
): Promise<Suspect[]> {
  const left = new Set(suspects);
  const indirections = new Indirections();
  const receivers = new Map(suspects.map((one) => [one, new Set<string | undefined>()]));
  const dslFiles = new Set(project.index.dslFiles());
  const modelFiles = new Set(project.sources.files());

  function isUse(suspect: Suspect, found: Occurrence, file: string, text: string): boolean {
    if (isData(found, text)) return true;
    if (suspect.kind !== "define") return false;
    if (found.before.includes("defdelegate")) return true;
    const receiver = receiverOf(found);
    receivers.get(suspect)?.add(receiver);
    if (receiver !== undefined)
      return ["?", lastSegment(suspect.declared.module)].includes(receiver);
    return file === suspect.declared.nameAt.file || /\bquote\b/.test(text);
  }

  const byWord = groupBy(
    suspects.flatMap((suspect) => wordsOf(suspect).map((word) => ({ word, suspect }))),
    ({ word }) => word,
  );
  const pattern = patternOf(byWord.keys());
  const isWanted = (word: string) => !!byWord.get(word)?.some(({ suspect }) => left.has(suspect));

  // Plain files come first, since they clear most suspects without a walk through any DSL.
  const files = filesMatching(workspace, project, ELIXIR_OR_TEMPLATE).sort(
    (a, b) => Number(dslFiles.has(a)) - Number(dslFiles.has(b)),
  );
  await inTurns(files, signal, (file) => {
    if (left.size === 0) return;
    const text = modelFiles.has(file)
      ? (workspace.files.text(file) ?? "")
      : textOfScript(workspace, file);
    indirections.read(text);
    const occurrences = [...occurrencesIn(text, pattern, isWanted)];
    const dsl = occurrences.length > 0 && dslFiles.has(file) ? readDsl(project, file) : undefined;
    for (const suspect of left)
      if (suspect.kind === "action" && dsl?.runs.has(suspect.declared)) left.delete(suspect);
    for (const found of occurrences.filter(({ start }) => !dsl?.known.has(start)))
      for (const { suspect } of byWord.get(found.word) ?? [])
        if (isUse(suspect, found, file, text)) left.delete(suspect);
  });
  return [...left].filter(
    (suspect) =>
      !wordsOf(suspect).some((word) => indirections.mayBuild(word)) &&
      !(
        suspect.kind === "define" &&
        indirections.mayReach(suspect.declared, receivers.get(suspect) ?? new Set())
      ),
  );
}
