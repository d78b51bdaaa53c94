import { uniqueBy } from "../../../../shared/src/collections";
import { contains } from "../../../../shared/src/elixir/span";
import type { Project } from "../../../../shared/src/model/project";
import type { CodeCandidate, CodeSite } from "../../../../shared/src/references/code/code-site";
import { pairsIn, tokenOf } from "../../../../shared/src/references/code/reader";
import type { Workspace } from "../../workspace/workspace";
import { typeSummary } from "../ash-summary";
import { escapeSnippet, type Completion } from "../requests/completion";
import { signatureLabel } from "../signature-help";
import { pathTo } from "../uses/elixir-context";
import { withDraft, type ParsedDraft } from "./code-drafts";
import { describeCandidate, snippetFor } from "./items";
import { draftsOf, HOLE, MODULE_HOLE, type Typing } from "./typing";

interface CodeOffer {
  site: CodeSite;
  candidate: CodeCandidate;
  /** The hole is the key of a pair. */
  isKey: boolean;
}

/** Ash's names occur only in an argument or after a dot. This cheap test saves most words from parsing drafts. */
function mayBeNameInCode({ cursor, before, written }: Typing): boolean {
  if (/^[A-Z\d]/.test(written)) return false;
  const [statement] = cursor.frames;
  const isArgument = cursor.bracketClosers !== "" || !!statement?.commas || written.startsWith(":");
  return isArgument || before.endsWith(".");
}

/** The candidates of the sites at the hole of one draft, less the names that are listed there already. */
function offersAtHole({ body, sites }: ParsedDraft, { file, before }: Typing): CodeOffer[] {
  const inHole = before.length + 2;
  const [outer, parent, hole] = pathTo(body, file, inHole).slice(-3);
  const isKey = parent?.kind === "pair" && parent.key === hole;
  const holder = isKey ? outer : parent;
  const listed = [
    ...pairsIn(holder?.kind === "pair" ? undefined : holder).map(({ key }) => key),
    ...(holder?.kind === "list" ? holder.items.map(tokenOf) : []),
  ].map((token) => token?.name);
  return sites()
    .filter(({ name, at }) => name === HOLE && contains(at, file, inHole))
    .flatMap((site) => site.candidates().map((candidate) => ({ site, candidate, isKey })))
    .filter(({ candidate: { name } }) => name !== HOLE && !listed.includes(name));
}

function described(project: Project, { site, candidate }: CodeOffer) {
  const plain = describeCandidate(site, candidate);
  const { function: called, type, required } = candidate;
  if (called) {
    const documentation = called.symbol.declared.description;
    return { kind: "function" as const, detail: signatureLabel(called), documentation };
  }
  if (!type || site.kind === "value") return plain;
  return { ...plain, detail: typeSummary(project, type) + (required ? ", required" : "") };
}

function snippetOf(
  { site, candidate, isKey }: CodeOffer,
  { written, after, before }: Typing,
): string {
  const rest = /^.*/.exec(after)?.[0] ?? "";
  const name = escapeSnippet(candidate.name);
  if (written.startsWith('"'))
    return isKey && !/^\s*=>/.test(rest) ? `"${name}" => $0` : `"${name}"`;
  const isCaptured = rest.startsWith("/") || /&[\w.]+$/.test(before.slice(-100));
  return site.form === "call" && isCaptured ? name : snippetFor(site.form, candidate, rest);
}

/** The order of items: required inputs, other names and values, names as keys, options, and functions. */
function rankOf({ site, candidate }: CodeOffer): number {
  if (candidate.required) return 0;
  if (!candidate.symbol && site.kind !== "value") return site.form === "call" ? 4 : 3;
  return site.form === "key" ? 2 : 1;
}

/** The fields, actions, inputs, options and code interface functions that fit at a place in a function. */
export function codeCompletions(
  workspace: Workspace,
  project: Project,
  typing: Typing,
): Completion[] {
  if (!mayBeNameInCode(typing)) return [];
  const offers = draftsOf(workspace.files.parse, typing)
    .filter(({ text }) => !text.includes(MODULE_HOLE))
    .flatMap(
      (draft) =>
        withDraft(workspace, project, typing.file, draft, (reading) =>
          offersAtHole(reading, typing),
        ) ?? [],
    );
  const sigil = /^[:"]/.exec(typing.written)?.[0] ?? "";
  return uniqueBy(
    offers.toSorted((a, b) => rankOf(a) - rankOf(b)),
    ({ candidate }) => candidate.name,
  ).map((offer) => ({
    label: offer.candidate.name,
    ...described(project, offer),
    snippet: snippetOf(offer, typing),
    filterText: sigil + offer.candidate.name + (sigil === '"' ? sigil : ""),
    ...typing.word,
  }));
}
