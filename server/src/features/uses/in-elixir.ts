import { setImmediate as nextTurn } from "node:timers/promises";
import { groupBy, unique } from "../../../../shared/src/collections";
import { spanKey, type Span } from "../../../../shared/src/elixir/span";
import type { Project } from "../../../../shared/src/model/project";
import { CodeReader } from "../../../../shared/src/references/code/code-reader";
import {
  Observations,
  type Observation,
} from "../../../../shared/src/references/code/observations";
import { allSymbols, sameSymbol } from "../../../../shared/src/references/declarations";
import type { Doubt } from "../../../../shared/src/references/doubt";
import { allReferences } from "../../../../shared/src/references/in-dsl";
import { spellingsOf } from "../../../../shared/src/references/spellings";
import type { Mention, Named } from "../../../../shared/src/references/symbols";
import { findSourceFiles, isGenerated } from "../../script-checker/files";
import { Cancelled } from "../../script-checker/script-checker";
import { linesOf, rangeIn } from "../../workspace/positions";
import { textOfScript } from "../front-end/script-text";
import { frontEndOf, type Codebase } from "../front-end/uses";
import { evidenceAt, isSettled, pathTo } from "./elixir-context";
import { Clues } from "./evidence";
import type { Uses } from "./use";
import { AS_ATOM, AS_ELIXIR_KEY, AS_STRING, offsetsOf } from "./words";
import { queryFor } from "../../../../shared/src/memo";

const ELIXIR = /\.exs?$/;
const ELIXIR_OR_TEMPLATE = /\.(exs?|h?eex|leex|sface)$/;
/** Migrations record the past. */
const HISTORY = /\/priv\/[^/]+\/(\w+_)?migrations\/|\/mix\.exs$/;

/** Whose name a word is: the symbol's, with any doubt, or another's, or unknown. */
type Attribution = { doubt?: Doubt } | "elsewhere" | "unknown";

/** What the flow of values says of one place. */
function attributionOf(
  symbol: Named,
  { proved, likely, wasOther, wasUnknown }: Observation,
): Attribution {
  const other = proved.find((one) => !sameSymbol(one, symbol));
  const guess = likely.find((one) => sameSymbol(one.symbol, symbol));
  if (!proved.some((one) => sameSymbol(one, symbol))) {
    if (guess) return { doubt: other ? { kind: "shared", other } : { kind: guess.doubt } };
    return other || likely.length > 0 || !wasUnknown ? "elsewhere" : "unknown";
  }
  if (other) return { doubt: { kind: "shared", other } };
  return wasOther || wasUnknown || likely.length > 0
    ? { doubt: { kind: guess?.doubt ?? "calledWithIt" } }
    : {};
}

function formsOf({ kind }: Named): string[] {
  if (kind === "rpc" || kind === "event") return [...AS_ATOM, ...AS_STRING];
  return kind === "action" || kind === "identity" || kind === "route" ? AS_ATOM : AS_ELIXIR_KEY;
}

/** The uses of some symbols in function bodies, scripts and templates, and what only looks like one in the DSL. */
export async function usesInElixir(
  { workspace, signal }: Codebase,
  project: Project,
  symbols: Named[],
): Promise<Uses> {
  const { files, fileSystem } = workspace;
  const spellings = symbols.flatMap((symbol) => {
    const { name } = symbol.declared;
    const ofClient =
      symbol.kind === "rpc" ? [] : spellingsOf(project, symbol).filter((one) => one !== name);
    const clues = new Clues(project, symbol);
    return [name, ...ofClient].map((written) => ({
      symbol,
      clues,
      name: written,
      isClientName: written !== name,
    }));
  });
  const textOf = (file: string) =>
    ELIXIR.test(file) ? (files.text(file) ?? "") : textOfScript(workspace, file);
  const found = findSourceFiles(fileSystem, frontEndOf(project), ELIXIR_OR_TEMPLATE).map((file) =>
    workspace.knownPath(file),
  );
  const texts = unique([...found, ...project.sources.files()])
    .filter((file) => !HISTORY.test(file) && (workspace.projectOf(file) ?? project) === project)
    .map((file) => ({ file, text: textOf(file) }))
    .filter(({ text }) => !isGenerated(text) && spellings.some(({ name }) => text.includes(name)));

  const observations = new Observations(new Set(symbols.map(({ declared }) => declared.name)));
  const reader = new CodeReader(project, observations);
  // While a file does not parse, the model has the places of an older text.
  const bodyOf = (file: string) =>
    ELIXIR.test(file) && !files.staleBecause(file) ? (files.summary(file)?.body ?? []) : [];
  for (const { file } of texts) {
    await nextTurn();
    if (signal?.aborted) throw new Cancelled();
    reader.readFile(bodyOf(file));
  }

  const observed = observations.settled();
  const references = groupBy(allReferences(project), ({ at }) => spanKey(at));
  const declared = new Set(allSymbols(project).map((one) => spanKey(one.declared.nameAt)));
  const result: Uses = { uses: [], bare: [] };
  for (const { file, text } of texts) {
    const lines = linesOf(text);
    const isComment = (offset: number) =>
      /^\s*#(?!\{)/.test(text.slice(text.lastIndexOf("\n", offset) + 1, offset));
    for (const { symbol, clues, name, isClientName } of spellings) {
      const judge = (at: Span): Attribution => {
        const inDsl = references.get(spanKey(at));
        const isGuessed = inDsl?.some(
          ({ to, doubt }) => doubt === "guess" && sameSymbol(to, symbol),
        );
        if (inDsl ?? declared.has(spanKey(at)))
          return isGuessed ? { doubt: { kind: "inOptions" } } : "elsewhere";
        const path = pathTo(bodyOf(file), file, at.start + 1);
        if (isComment(at.start) || isSettled(project, at, path)) return "elsewhere";
        const seen = observed.get(spanKey(at));
        const attribution = seen ? attributionOf(symbol, seen) : "unknown";
        const kind =
          attribution === "unknown" &&
          evidenceAt(project, symbol, clues, { text, at, path, isSomeName: !!seen });
        return kind ? { doubt: { kind } } : attribution;
      };
      const seenHere = [
        ...observed.values(),
        ...[...references.values()].flat().filter(({ doubt }) => doubt === "guess"),
      ]
        .filter(({ at }) => at.file === file && text.slice(at.start, at.end) === name)
        .map(({ at }) => at.start);
      for (const start of unique([
        ...offsetsOf(text, name, isClientName ? AS_STRING : formsOf(symbol)),
        ...seenHere,
      ])) {
        const at = { file, start, end: start + name.length };
        const attribution = judge(at);
        if (attribution === "unknown") result.bare.push({ file, range: rangeIn(lines, at) });
        else if (attribution !== "elsewhere")
          result.uses.push({
            file,
            range: rangeIn(lines, at),
            symbol,
            name,
            isClientName,
            form: "plain",
            ...attribution,
          });
      }
    }
  }
  return result;
}

/** The one symbol that a word in a function body is proved to be. */
export function subjectInCode(project: Project, file: string, offset: number): Mention | undefined {
  const { text = "", body = [] } = project.sources.summary(file) ?? {};
  const from = offset + Number(text[offset] === ":" && !/\w/.test(text[offset - 1] ?? ""));
  const start = from - (/\w*$/.exec(text.slice(Math.max(0, from - 200), from))?.[0].length ?? 0);
  const name = /^\w+[?!]?/.exec(text.slice(start, start + 200))?.[0];
  if (!name || !declaredNames(project).has(name)) return undefined;
  const observations = new Observations(new Set([name]));
  new CodeReader(project, observations).readFile(body);
  const seen = observations.settled().get(spanKey({ file, start, end: start + name.length }));
  const [symbol] = seen?.proved ?? [];
  const attribution = seen && symbol && attributionOf(symbol, seen);
  return typeof attribution === "object" && !attribution.doubt && seen && symbol
    ? { at: seen.at, subject: symbol }
    : undefined;
}

const declaredNames = queryFor(
  (project: Project) => new Set(allSymbols(project).map(({ declared }) => declared.name)),
);
