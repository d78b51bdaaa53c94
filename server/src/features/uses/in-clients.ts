import { groupBy } from "../../../../shared/src/collections";
import type { Project } from "../../../../shared/src/model/project";
import { formatterDoubt } from "../../../../shared/src/naming/client-names";
import { sameSymbol } from "../../../../shared/src/references/declarations";
import type { Doubt } from "../../../../shared/src/references/doubt";
import { spellingsOf } from "../../../../shared/src/references/spellings";
import type { Named } from "../../../../shared/src/references/symbols";
import { linesOf, rangeIn } from "../../workspace/positions";
import { traceFrontEnd, type Codebase, type ScriptUse } from "../front-end/uses";
import { Clues } from "./evidence";
import { UNCHECKED, writtenFiles } from "./files";
import type { Uses } from "./use";
import { AS_CLIENT_KEY, offsetsOf } from "./words";

function resourceOf(symbol: Named): string | undefined {
  if (symbol.kind === "rpc") return symbol.declared.resource;
  return "resource" in symbol ? symbol.resource.name : undefined;
}

/** The evidence for a word that no type ties to the client. */
function clueOf(clues: Clues, hasReceiver: boolean, isNear: boolean): Doubt | undefined {
  if (hasReceiver) return { kind: "namedAlike" };
  if (clues.isDistinctive) return { kind: "onlyOne" };
  return isNear ? { kind: "nearUses" } : undefined;
}

/** Why a use that types tie to a symbol still falls short of proof. */
function doubtOf({ symbols, doubt }: ScriptUse, symbol: Named): Doubt | undefined {
  const other = symbols.find((one) => !sameSymbol(one, symbol));
  if (other) return { kind: "shared", other };
  return doubt ? { kind: "script", reason: doubt } : undefined;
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
      for (const use of all.filter(({ name }) => names.includes(name))) {
        const { range, name, form, symbols: meant } = use;
        const found = { file, range, symbol, name, isClientName: true, form };
        if (meant.length === 0) {
          const receiver = clues.receiverIn(use.before);
          const doubt = clueOf(clues, !!receiver, isNear);
          if (!doubt) result.bare.push({ file, range });
          else if (receiver !== "another") result.uses.push({ ...found, doubt });
        } else if (meant.some((one) => sameSymbol(one, symbol)))
          result.uses.push({ ...found, doubt: doubtOf(use, symbol) ?? guessedName });
      }
    }
  }
  return result;
}

/** The uses of some symbols in Kotlin, Swift, requests and other files that are searched by text alone. */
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
