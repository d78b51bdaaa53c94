import { posix } from "node:path";
import { expand } from "../elixir/expand";
import type { Environment } from "../elixir/scope";
import { encloses, type Span } from "../elixir/span";
import type { FileSummary } from "../elixir/summary";
import {
  asUnknown,
  atomOf,
  entriesOf,
  entryOf,
  gapIn,
  keyword,
  keywordList,
  list,
  moduleOf,
  pair,
  stringOf,
  unknown,
  type KeywordEntry,
  type Term,
  type Unknown,
} from "../elixir/term";
import { resolvePath } from "../paths";

export interface Config {
  /** A keyword list for each application. */
  apps: Map<string, Term>;
  unknowns: Unknown[];
  /** False if some statement, such as an `if` on the environment, could not be evaluated. */
  isWhole: boolean;
  /** The files that were read, in order. */
  files: string[];
  /** Each `config` call that took effect, with the keys that it sets. */
  statements: { app: string; at: Span; entries: KeywordEntry[]; takesMore: boolean }[];
}

export function configValue(config: Config, app: string, key: string): Term | undefined {
  return keyword(config.apps.get(app), key);
}

/** Reads `config.exs` and what it imports, as Mix would in the environment's `mixEnv`. */
export function readConfig(
  entry: string,
  summaryOf: (file: string) => FileSummary | undefined,
  environment: Environment,
): Config {
  const config: Config = {
    apps: new Map(),
    unknowns: [],
    isWhole: true,
    files: [],
    statements: [],
  };

  function read(file: string): void {
    const summary = config.files.includes(file) ? undefined : summaryOf(file);
    if (!summary) return;
    config.files.push(file);
    const script = expand({ name: "", body: summary.body, aliases: new Map() }, environment);
    config.isWhole &&= script.gaps.length === 0;
    if (summary.problem) config.unknowns.push(unknown(summary.problem.message, summary.problem.at));

    for (const { name, args, at } of script.body) {
      const [first, second, third] = args;
      if (name === "import_config" && first) {
        const relative = stringOf(first);
        if (relative) read(resolvePath(posix.dirname(file), relative));
        else config.unknowns.push(asUnknown(first));
      }
      const app = name === "config" ? atomOf(first)?.name : undefined;
      if (!app || !second) continue;
      const key = atomOf(second)?.name ?? moduleOf(second);
      // A key without its value is still being typed, and takes nothing away from the rest.
      const values = third ? key && keywordList({ [key]: third }, at) : !key && second;
      if (!values) continue;
      config.apps.set(app, deepMerge(config.apps.get(app), values));
      const startsLine = at.start === 0 || summary.text[at.start - 1] === "\n";
      config.statements.push({
        app,
        at,
        entries: entriesOf(values),
        takesMore: !third && startsLine && encloses(at, second.at),
      });
    }
  }

  read(entry);
  return config;
}

function isKeywordList(term: Term | undefined): term is Term & { kind: "list" } {
  return term?.kind === "list" && term.items.every((item) => entryOf(item) ?? gapIn(item));
}

/** Later config wins, and keyword lists merge at every depth. */
function deepMerge(base: Term | undefined, override: Term): Term {
  if (!isKeywordList(base) || !isKeywordList(override)) return override;
  const earlier = new Map(entriesOf(base).map(({ key, value }) => [key.name, value]));
  const merged = override.items.map((item) => {
    const entry = entryOf(item);
    return entry ? pair(entry.key, deepMerge(earlier.get(entry.key.name), entry.value)) : item;
  });
  const replaced = new Set(entriesOf(override).map(({ key }) => key.name));
  const kept = base.items.filter((item) => !replaced.has(entryOf(item)?.key.name ?? ""));
  return list([...kept, ...merged], override.at);
}
