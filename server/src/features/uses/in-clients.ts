import { groupBy } from "../../../../shared/src/collections";
import type { Project } from "../../../../shared/src/model/project";
import { formatterDoubt } from "../../../../shared/src/naming/client-names";
import { sameSymbol } from "../../../../shared/src/references/declarations";
import type { Doubt } from "../../../../shared/src/references/doubt";
import { spellingsOf } from "../../../../shared/src/references/spellings";
import type { Named } from "../../../../shared/src/references/symbols";
import { linesOf, rangeIn } from "../../workspace/positions";
import { traceFrontEnd, type Codebase } from "../front-end/uses";
import { Clues } from "./evidence";
import { UNCHECKED, writtenFiles } from "./files";
import type { Uses } from "./use";
import { AS_CLIENT_KEY, offsetsOf } from "./words";

function resourceOf(symbol: Named): string | undefined {
  return symbol.kind === "rpc"
    ? symbol.declared.resource
    : "resource" in symbol
      ? symbol.resource.name
      : undefined;
}

/** What speaks for a word that no type ties to the client. */
function clueOf(clues: Clues, hasReceiver: boolean, isNear: boolean): Doubt | undefined {
  if (hasReceiver) return { kind: "namedAlike" };
  if (clues.isDistinctive) return { kind: "onlyOne" };
  return isNear ? { kind: "nearUses" } : undefined;
}

/** The uses of some symbols in the scripts of the front end. */
export async function usesInScripts(
  codebase: Codebase,
  project: Project,
  symbols: Named[],
): Promise<Uses> {
  const result: Uses = { uses: [], bare: [] };
  const wanted = symbols
    .map((symbol) => ({ symbol, names: spellingsOf(project, symbol) }))
    .filter(({ names }) => names.length > 0);
  if (wanted.length === 0) return result;
  const guessedName: Doubt | undefined = formatterDoubt(project, "typescript")
    ? { kind: "unknownFormatter" }
    : undefined;
  const byFile = groupBy((await traceFrontEnd(codebase, project)).uses, ({ file }) => file);
  for (const { symbol, names } of wanted) {
    const clues = new Clues(project, symbol);
    for (const [file, all] of byFile) {
      const used = new Set(all.flatMap((use) => (use.doubt ? [] : use.symbols.map(resourceOf))));
      const isNear =
        used.has(clues.resource?.name ?? "") && !clues.rivals.some(({ name }) => used.has(name));
      for (const { range, name, form, symbols: meant, doubt: weakness, before } of all.filter(
        (use) => names.includes(use.name),
      )) {
        const receiver = meant.length === 0 && clues.receiverIn(before);
        if (
          receiver === "another" ||
          (meant.length > 0 && !meant.some((one) => sameSymbol(one, symbol)))
        )
          continue;
        const other = meant.find((one) => !sameSymbol(one, symbol));
        const clue = clueOf(clues, !!receiver, isNear);
        const ofChecker: Doubt | undefined = weakness
          ? { kind: "script", reason: weakness }
          : undefined;
        const doubt: Doubt | undefined =
          meant.length === 0
            ? clue
            : other
              ? { kind: "shared", other }
              : (ofChecker ?? guessedName);
        if (meant.length === 0 && !clue) result.bare.push({ file, range });
        else result.uses.push({ file, range, symbol, name, isClientName: true, form, doubt });
      }
    }
  }
  return result;
}

/** The same in Kotlin, requests and the like, where there is only the text to go by. */
export function usesInUncheckedFiles(
  { workspace }: Codebase,
  project: Project,
  symbols: Named[],
): Uses {
  const result: Uses = { uses: [], bare: [] };
  const files = writtenFiles(workspace, project, UNCHECKED);
  for (const symbol of files.length > 0 ? symbols : []) {
    const clues = new Clues(project, symbol);
    for (const { file, text } of files) {
      const lines = linesOf(text);
      const isRpc = symbol.kind === "rpc";
      const isClientName = !(isRpc && file.endsWith(".ashrpc"));
      const isNear = clues.isSoleSubjectOf(text);
      for (const name of isClientName ? spellingsOf(project, symbol) : [symbol.declared.name])
        for (const start of offsetsOf(text, name, isRpc ? ["NAME"] : AS_CLIENT_KEY)) {
          const receiver = clues.receiverIn(text.slice(Math.max(0, start - 80), start));
          const doubt = clueOf(clues, !!receiver, isNear);
          const range = rangeIn(lines, { start, end: start + name.length });
          if (!doubt) result.bare.push({ file, range });
          else if (receiver !== "another")
            result.uses.push({ file, range, symbol, name, isClientName, form: "plain", doubt });
        }
    }
  }
  return result;
}
