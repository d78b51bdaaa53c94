import { unique } from "../../../../shared/src/collections";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import { spanKey, type Span } from "../../../../shared/src/elixir/span";
import type { Project } from "../../../../shared/src/model/project";
import { verdictOn, type Verdict } from "../../../../shared/src/references/calls/attribution";
import {
  allDefines,
  functionNames,
  type Define,
} from "../../../../shared/src/references/calls/defines";
import { mentionOf, type FunctionMention } from "../../../../shared/src/references/calls/mentions";
import type { CallEvidence } from "../../../../shared/src/references/doubt";
import { formsNaming } from "../../../../shared/src/rename/define";
import { linesOf, rangeIn, type FileRange } from "../../workspace/positions";
import type { Codebase } from "../front-end/uses";
import { inTurns } from "../in-turns";
import { ELIXIR_OR_TEMPLATE, writtenFiles } from "./files";
import { walkWrittenFile } from "./in-code";
import { declaredNames } from "./in-elixir";
import { escaped, offsetsOf } from "./words";

/** A place that names one of the functions of a `define`. */
export interface DefineUse extends FileRange {
  name: string;
  doubt: CallEvidence | undefined;
  /** Absent for a match by text alone, as in a doctest or a file that does not parse. */
  mention?: FunctionMention;
}

interface DefineUses {
  uses: DefineUse[];
  bare: FileRange[];
  /** The mentions of the names in `alsoFind`. */
  others: FunctionMention[];
}

/** A `define` in a wrapper has a verdict for each host module, and the strongest counts. */
function strongest(verdicts: Verdict[]): Verdict {
  const isEvidence = (one: Verdict) => one !== "unknown" && one !== "elsewhere";
  if (verdicts.includes("proved")) return "proved";
  return verdicts.find(isEvidence) ?? (verdicts.includes("unknown") ? "unknown" : "elsewhere");
}

/** The calls, captures, imports and delegates of some defines' functions, in code, tests and templates. */
export async function usesOfDefines(
  { workspace, signal }: Codebase,
  project: Project,
  defines: Define[],
  alsoFind: string[] = [],
): Promise<DefineUses> {
  const result: DefineUses = { uses: [], bare: [], others: [] };
  const names = unique(defines.flatMap((define) => functionNames(define)));
  if (names.length === 0) return result;
  const wanted = new Set([...names, ...alsoFind]);
  const word = new RegExp(`(?<!\\w)(?:${[...wanted].map(escaped).join("|")})(?!\\w)`, "u");
  const holdsName = (text: string) => word.test(text);
  const receivers = unique(defines.map(({ module }) => lastSegment(module)));
  const all = writtenFiles(workspace, project, ELIXIR_OR_TEMPLATE, { allElixir: true });
  // `Ash.CodeInterface.define_interface` puts the same functions into the module that calls it.
  const copies = all
    .filter(({ text }) => /\bdefine_interface\b/.test(text))
    .flatMap(({ file }) => workspace.files.outline(file)?.declares.map(lastSegment) ?? []);
  const inDsl = allDefines(project).flatMap((one) => [one.nameAt, ...formsNaming(project, one)]);
  const declarations = new Set(inDsl.map(spanKey));

  function verdictOf(mention: FunctionMention): Verdict {
    const { name, form, module = mention.scope.module } = mention;
    const isDistinctive = !declaredNames(project).has(name) && /[^_]_[^_]|!/.test(name);
    const verdict = strongest(
      defines
        .filter((define) => functionNames(define).includes(name))
        .map((define) => verdictOn(project, define, mention, isDistinctive)),
    );
    const isCopy = (form === "remote" || form === "local") && copies.includes(lastSegment(module));
    return isCopy && verdict !== "proved" ? "copiedInterface" : verdict;
  }

  const mentioning = all.filter(({ text }) => holdsName(text));
  await inTurns(mentioning, signal, ({ file, text }) => {
    const lines = linesOf(text);
    const placeOf = (at: Pick<Span, "start" | "end">) => ({ file, range: rangeIn(lines, at) });
    const inCode = new Set<number>();
    const parsed = walkWrittenFile(workspace, project, { file, text }, holdsName, (...at) => {
      const [node] = at;
      if (node.kind === "call") inCode.add(node.nameAt.start);
      const mention = mentionOf(...at, (name) => wanted.has(name));
      if (!mention || declarations.has(spanKey(mention.at))) return;
      if (alsoFind.includes(mention.name)) result.others.push(mention);
      const { name } = mention;
      const verdict = names.includes(name) ? verdictOf(mention) : "elsewhere";
      if (verdict === "unknown") {
        // `:create` is in many files that have nothing to do with the module.
        if (name.includes("_") || receivers.some((one) => text.includes(one)))
          result.bare.push(placeOf(mention.at));
      } else if (verdict !== "elsewhere") {
        const doubt = verdict === "proved" ? undefined : verdict;
        result.uses.push({ ...placeOf(mention.at), name, doubt, mention });
      }
    });
    // A doctest is code too, and a file that does not parse has only its text to go by.
    for (const name of names) {
      const qualified = offsetsOf(text, name, [`(?<=\\b(?:${receivers.join("|")})\\.)NAME`]);
      const others = parsed ? [] : offsetsOf(text, name, ["NAME"]);
      for (const start of unique([...qualified, ...others]).filter((one) => !inCode.has(one))) {
        const place = placeOf({ start, end: start + name.length });
        if (qualified.includes(start)) result.uses.push({ ...place, name, doubt: "outsideCode" });
        else result.bare.push(place);
      }
    }
  });
  return result;
}
