import { unique } from "../../../../shared/src/collections";
import { lastSegment } from "../../../../shared/src/elixir/aliases";
import { underscore } from "../../../../shared/src/elixir/inflection";
import { spanKey, type Span } from "../../../../shared/src/elixir/span";
import { childrenOf, type Node } from "../../../../shared/src/elixir/syntax";
import type { Project } from "../../../../shared/src/model/project";
import { allSymbols } from "../../../../shared/src/references/declarations";
import { allReferences } from "../../../../shared/src/references/in-dsl";
import { respellings } from "../../../../shared/src/references/spellings";
import type { Renaming } from "../../../../shared/src/references/symbols";
import { findSourceFiles, isGenerated } from "../../script-checker/files";
import { linesOf, rangeIn, type FileRange } from "../../workspace/positions";
import type { Workspace } from "../../workspace/workspace";
import { textOfScript } from "../front-end/script-text";
import { frontEndOf } from "../front-end/uses";

export interface Edit extends FileRange {
  newText: string;
}

/** An edit that a person has to confirm. */
export interface ProbableEdit extends Edit {
  reason: string;
}

const ELIXIR = /\.exs?$/;
const TEMPLATE = /\.(h?eex|leex|sface)$/;
/** Files that use client names, and that the TypeScript checker does not read. */
const UNCHECKED = /\.(svelte|vue|astro|mdx|kts?|ashrpc)$/;
/** Migrations record the past. */
const HISTORY = /\/priv\/[^/]+\/(\w+_)?migrations\//;

/** Every name in these sections is known for what it is, except inside a function. */
const UNDERSTOOD = [
  "attributes",
  "relationships",
  "aggregates",
  "identities",
  "typescript",
  "typescript_rpc",
  "kotlin_multiplatform",
  "kotlin_rpc",
];

const escaped = (name: string) =>
  name.replace(
    /[^\p{L}\p{N}_]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16) ?? ""}}`,
  );

function offsetsOf(text: string, name: string, forms: string[]): number[] {
  const word = `(?<![\\w@$])${escaped(name)}(?![\\w?!$]|-\\w)`;
  const optionalRead = `(?<=\\.)${escaped(name)}(?=[?!][.;,)\\s])`;
  const pattern = new RegExp(
    forms
      .map((form) => (form === "read?" ? optionalRead : form.replace("NAME", () => word)))
      .join("|"),
    "yu",
  );
  // The forms look far behind, so they are tried only where the name is.
  const offsets: number[] = [];
  for (let at = text.indexOf(name); at >= 0 && at < text.length; at = text.indexOf(name, at + 1)) {
    pattern.lastIndex = at;
    if (pattern.test(text)) offsets.push(at);
  }
  return offsets;
}

const AS_ATOM = ["(?<=(?<!:):)NAME"];
const AS_ELIXIR_KEY = [
  ...AS_ATOM,
  "NAME(?=:\\s)",
  "(?<=\\.)NAME(?!\\()",
  '(?<=")NAME(?=")',
  "(?<=~w[(\\[][^)\\]]{0,500})NAME",
];
const AS_CLIENT_KEY = [
  "(?<=[.\"'`+-])NAME",
  "read?",
  "NAME(?=:)",
  "(?<=[{,]\\s{0,40})NAME(?=\\s*[,}])",
];

/** The bare names inside `expr` and `filter`, and the stretches in which nothing is in doubt. */
function readSyntax(body: Node[], name: string): { bare: number[]; settled: Span[]; open: Span[] } {
  const found = { bare: [] as number[], settled: [] as Span[], open: [] as Span[] };
  function visit(node: Node, inExpression: boolean): void {
    const called = node.kind === "call" ? node.name : "";
    if (node.kind === "variable" && node.name === name && inExpression)
      found.bare.push(node.at.start);
    if (node.kind === "call" && node.blocks && UNDERSTOOD.includes(called))
      found.settled.push(node.at);
    if (node.kind === "fn") found.open.push(node.at);
    const isPinned = node.kind === "operator" && node.name === "^";
    for (const child of childrenOf(node))
      visit(child, !isPinned && (inExpression || called === "expr" || called === "filter"));
  }
  for (const node of body) visit(node, false);
  return found;
}

function inElixir(
  workspace: Workspace,
  file: string,
  text: string,
  { symbol }: Renaming,
  known: Set<string>,
): number[] {
  const { name } = symbol.declared;
  const isKey = symbol.kind !== "action" && symbol.kind !== "identity";
  const forms = symbol.kind === "rpc" ? ['(?<=[:"])NAME'] : isKey ? AS_ELIXIR_KEY : AS_ATOM;
  const { bare, settled, open } = readSyntax(
    ELIXIR.test(file) ? workspace.files.parse(file, text).body : [],
    name,
  );
  const within = (spans: Span[], offset: number) =>
    spans.some(({ start, end }) => start <= offset && offset < end);
  const isComment = (offset: number) =>
    /^\s*#(?!\{)/.test(text.slice(text.lastIndexOf("\n", offset) + 1, offset));
  return unique([...offsetsOf(text, name, forms), ...(symbol.kind === "field" ? bare : [])]).filter(
    (start) =>
      !known.has(spanKey({ file, start, end: start + name.length })) &&
      (!within(settled, start) || within(open, start)) &&
      !isComment(start),
  );
}

function elixirReason(file: string, text: string, { symbol }: Renaming): string {
  const where = TEMPLATE.test(file) ? "a template" : "Elixir code";
  if (!("resource" in symbol)) return `in ${where}`;
  const short = lastSegment(symbol.resource.name);
  const isRelated = text.includes(short) || text.includes(underscore(short));
  return `in ${where} that ${isRelated ? "mentions" : "does not mention"} ${short}`;
}

/** Places that no checker reads, where the old name is written as a name of that kind would be. */
export function probableUses(
  workspace: Workspace,
  project: Project,
  renamings: Renaming[],
): ProbableEdit[] {
  const known = new Set([
    ...allReferences(project).map(({ at }) => spanKey(at)),
    ...allSymbols(project).map(({ declared }) => spanKey(declared.nameAt)),
  ]);
  const wanted = new RegExp([ELIXIR, TEMPLATE, UNCHECKED].map(({ source }) => source).join("|"));
  const files = findSourceFiles(workspace.fileSystem, frontEndOf(project), wanted).filter(
    (file) =>
      !HISTORY.test(file) &&
      !file.endsWith("/mix.exs") &&
      (workspace.projectOf(file) ?? project) === project,
  );
  return files.flatMap((file) => {
    const text = textOfScript(workspace, file);
    const lines = linesOf(text);
    const edits = (offsets: number[], from: string, newText: string, reason: string) =>
      offsets.map((start) => ({
        file,
        range: rangeIn(lines, { start, end: start + from.length }),
        newText,
        reason,
      }));
    return (isGenerated(text) ? [] : renamings).flatMap((renaming) => {
      const { symbol, to } = renaming;
      const { name } = symbol.declared;
      if (!UNCHECKED.test(file))
        return text.includes(name)
          ? edits(
              inElixir(workspace, file, text, renaming, known),
              name,
              to,
              elixirReason(file, text, renaming),
            )
          : [];
      const isRpc = symbol.kind === "rpc";
      const spellings =
        isRpc && file.endsWith(".ashrpc")
          ? [[name, to] as const]
          : [...respellings(project, symbol, to)];
      return spellings
        .filter(([from, now]) => from !== now)
        .flatMap(([from, now]) =>
          edits(
            offsetsOf(text, from, isRpc ? ["NAME"] : AS_CLIENT_KEY),
            from,
            now,
            `in a ${file.slice(file.lastIndexOf("."))} file`,
          ),
        );
    });
  });
}
