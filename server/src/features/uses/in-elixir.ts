import { groupBy, unique } from "../../../../shared/src/collections";
import { spanKey, type Span } from "../../../../shared/src/elixir/span";
import type { Project } from "../../../../shared/src/model/project";
import { actorPathsOf } from "../../../../shared/src/references/actor-keys";
import { CodeReader } from "../../../../shared/src/references/code/code-reader";
import { CHECK_BEHAVIOUR } from "../../../../shared/src/references/code/entry-points";
import { noteActorPath } from "../../../../shared/src/references/code/fields";
import {
  Observations,
  type Observation,
} from "../../../../shared/src/references/code/observations";
import { allSymbols, sameSymbol } from "../../../../shared/src/references/declarations";
import type { Doubt } from "../../../../shared/src/references/doubt";
import { allReferences } from "../../../../shared/src/references/in-dsl";
import { spellingsOf } from "../../../../shared/src/references/spellings";
import type { Mention, Named } from "../../../../shared/src/references/symbols";
import { linesOf, rangeIn } from "../../workspace/positions";
import type { Codebase } from "../front-end/uses";
import { inTurns } from "../in-turns";
import { evidenceAt, isPassedInRule, isSettled, pathTo } from "./elixir-context";
import { Clues } from "./evidence";
import { ELIXIR, ELIXIR_OR_TEMPLATE, writtenFiles } from "./files";
import type { TooHard, Uses } from "./use";
import { AS_ATOM, AS_ELIXIR_KEY, AS_STRING, offsetsOf } from "./words";
import { queryFor } from "../../../../shared/src/memo";

/** A word is the symbol's name, maybe with a doubt, or it names something else, or nothing is known. */
type Attribution = { doubt?: Doubt } | "elsewhere" | "unknown";

/** Attributes a place by what the data flow observed there. */
function attributionOf(symbol: Named, seen: Observation): Attribution {
  const found = attributionByFlow(symbol, seen);
  return seen.isActorKey && typeof found === "object" && found.doubt
    ? { doubt: { kind: "actor" } }
    : found;
}

function attributionByFlow(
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

/** The uses of some symbols in function bodies, scripts and templates, and their guessed uses in the DSL. */
export async function usesInElixir(
  { workspace, signal }: Codebase,
  project: Project,
  symbols: Named[],
): Promise<Uses & TooHard> {
  const { files } = workspace;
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
  const names = new Set(symbols.map(({ declared }) => declared.name));
  // A check may hand the actor to a function in another file, without having the name itself.
  const texts = writtenFiles(workspace, project, ELIXIR_OR_TEMPLATE).filter(
    ({ text }) => spellings.some(({ name }) => text.includes(name)) || CHECK_BEHAVIOUR.test(text),
  );

  const observations = new Observations(names);
  const reader = new CodeReader(project, observations);
  // While a file does not parse, the model has the places of an older text.
  const bodyOf = (file: string) =>
    ELIXIR.test(file) && !files.staleBecause(file) ? (files.summary(file)?.body ?? []) : [];
  await inTurns(texts, signal, ({ file }) => reader.readFile(bodyOf(file)));
  for (const module of [...project.resourceNames(), ...project.domainNames()])
    for (const path of actorPathsOf(project, module))
      if (path.some(({ name }) => names.has(name))) noteActorPath(reader, path);

  const observed = observations.settled();
  const inDsl = allReferences(project);
  const references = groupBy(inDsl, ({ at }) => spanKey(at));
  const noticed = groupBy(
    [...observed.values(), ...inDsl.filter(({ doubt }) => doubt === "guess")].map(({ at }) => at),
    ({ file }) => file,
  );
  const declared = new Set(allSymbols(project).map((one) => spanKey(one.declared.nameAt)));
  const result: Uses & TooHard = { uses: [], bare: [], tooHard: [...reader.tooHard] };
  await inTurns(texts, signal, ({ file, text }) => {
    const [lines, body] = [linesOf(text), bodyOf(file)];
    const isComment = (offset: number) =>
      /^\s*#(?!\{)/.test(text.slice(text.lastIndexOf("\n", offset) + 1, offset));
    for (const { symbol, clues, name, isClientName } of spellings) {
      const judge = (at: Span): Attribution => {
        const seen = observed.get(spanKey(at));
        const attribution = seen ? attributionOf(symbol, seen) : "unknown";
        const here = references.get(spanKey(at));
        const isProvedInDsl = here?.some(({ doubt }) => doubt !== "guess");
        if (seen?.isActorKey && !isProvedInDsl) return attribution;
        const isGuessed = here?.some(
          ({ to, doubt }) => doubt === "guess" && sameSymbol(to, symbol),
        );
        if (here ?? declared.has(spanKey(at)))
          return isGuessed ? { doubt: { kind: "inOptions" } } : "elsewhere";
        if (isComment(at.start)) return "elsewhere";
        const path = pathTo(body, file, at.start + 1);
        if (isSettled(project, at, path)) return isPassedInRule(path) ? "unknown" : "elsewhere";
        const kind =
          attribution === "unknown" &&
          evidenceAt(project, symbol, clues, { text, at, path, isSomeName: !!seen });
        return kind ? { doubt: { kind } } : attribution;
      };
      const seenHere = (noticed.get(file) ?? [])
        .filter(({ start, end }) => text.slice(start, end) === name)
        .map(({ start }) => start);
      for (const start of unique([
        ...offsetsOf(text, name, isClientName ? AS_STRING : formsOf(symbol)),
        ...seenHere,
      ])) {
        const at = { file, start, end: start + name.length };
        const attribution = judge(at);
        if (attribution === "elsewhere") continue;
        const place = { file, range: rangeIn(lines, at) };
        if (attribution === "unknown") result.bare.push(place);
        else
          result.uses.push({ ...place, symbol, name, isClientName, form: "plain", ...attribution });
      }
    }
  });
  return result;
}

/** The word at an offset, if a symbol has that name. Other words are not worth a walk of the file's functions. */
export function declaredWordAt(project: Project, file: string, offset: number) {
  const text = project.sources.summary(file)?.text ?? "";
  const from = offset + Number(text[offset] === ":" && !/\w/.test(text[offset - 1] ?? ""));
  const start = from - (/\w*$/.exec(text.slice(Math.max(0, from - 200), from))?.[0].length ?? 0);
  const name = /^\w+[?!]?/.exec(text.slice(start, start + 200))?.[0];
  return name && declaredNames(project).has(name) ? { name, start } : undefined;
}

/** The one symbol that a word in a function body is proved to be. */
export function subjectInCode(project: Project, file: string, offset: number): Mention | undefined {
  const word = declaredWordAt(project, file, offset);
  if (!word) return undefined;
  const { name, start } = word;
  const body = project.sources.summary(file)?.body ?? [];
  const observations = new Observations(new Set([name]));
  new CodeReader(project, observations).readFile(body);
  const seen = observations.settled().get(spanKey({ file, start, end: start + name.length }));
  const [symbol] = seen?.proved ?? [];
  const attribution = seen && symbol && attributionOf(symbol, seen);
  return typeof attribution === "object" && !attribution.doubt && seen && symbol
    ? { at: seen.at, subject: symbol }
    : undefined;
}

export const declaredNames = queryFor(
  (project: Project) => new Set(allSymbols(project).map(({ declared }) => declared.name)),
);
