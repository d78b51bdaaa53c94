import { underscore } from "../../../../shared/src/elixir/inflection";
import { contains, type Span } from "../../../../shared/src/elixir/span";
import {
  childrenOf,
  extentOf,
  isLocalCall,
  isOperator,
  type Node,
} from "../../../../shared/src/elixir/syntax";
import type { Project } from "../../../../shared/src/model/project";
import { entryPoints } from "../../../../shared/src/references/code/entry-points";
import { pairsIn, tokenOf } from "../../../../shared/src/references/code/reader";
import type { Evidence } from "../../../../shared/src/references/doubt";
import type { Named } from "../../../../shared/src/references/symbols";
import { SIDES } from "../../../../shared/src/sides/index";
import { dslOwnerAt, modulesNear } from "../modules-at";
import type { Clues } from "./evidence";

/** The nodes that hold an offset, the outermost first. */
export function pathTo(nodes: Node[], file: string, offset: number): Node[] {
  const node = nodes.find((one) => contains(extentOf(one), file, offset));
  return node ? [node, ...pathTo(childrenOf(node), file, offset)] : [];
}

/** Whether a text match can be ignored: it is in docs, in SQL, or in DSL whose references the model knows. */
export function isSettled(project: Project, { file, start }: Span, path: Node[]): boolean {
  const inModule = path.slice(path.findLastIndex((node) => isLocalCall(node, "defmodule")) + 1);
  const [statement] = inModule;
  const isProse =
    isOperator(statement, "@") && isLocalCall(statement.operands[0], "doc", "moduledoc", "typedoc");
  if (isProse || (path.at(-1)?.kind === "string" && isLocalCall(path.at(-2), "fragment")))
    return true;
  const isSection = statement?.kind === "call" && statement.args.length === 0 && statement.blocks;
  const isInFunction = inModule.some((node) => node.kind === "fn" || isOperator(node, "&"));
  return !!isSection && !isInFunction && dslOwnerAt(project, file, start) !== undefined;
}

/** Whether a place is an atom that a policy or an expression passes to a function, as in `has_flag(:role)`. */
export function isPassedInRule(path: Node[]): boolean {
  return (
    path.at(-1)?.kind === "atom" &&
    path.at(-2)?.kind !== "operator" &&
    path.some((node) => isLocalCall(node, "policies", "field_policies", "expr"))
  );
}

/** The sibling keys or items of a name. A pair such as `title: post.title` is the user's own key, and has none. */
function siblingsOf(path: Node[], name: string): string[] {
  const [holder, pair, token] = path.slice(-3);
  if (pair?.kind === "list") return pair.items.flatMap((item) => tokenOf(item)?.name ?? []);
  if (pair?.kind !== "pair" || pair.key !== token) return [];
  const copies =
    pair.value.kind === "call" &&
    pair.value.receiver &&
    underscore(pair.value.name) === underscore(name);
  return copies ? [] : pairsIn(holder).map(({ key }) => key.name);
}

function mentionsRpcOf(project: Project, symbol: Named, code: string): boolean {
  const blocks =
    "resource" in symbol
      ? SIDES.flatMap((side) => project.blocksExposing(side, symbol.resource.name))
      : [];
  return blocks.some(({ actions }) => actions.some(({ name }) => code.includes(`"${name}"`)));
}

/** The evidence that a word in Elixir is a symbol's name, for a place that the data flow does not reach. */
export function evidenceAt(
  project: Project,
  symbol: Named,
  clues: Clues,
  { text, at, path, isSomeName }: { text: string; at: Span; path: Node[]; isSomeName: boolean },
): Evidence | undefined {
  const name = text.slice(at.start, at.end);
  const receiver = clues.receiverIn(text.slice(Math.max(0, at.start - 80), at.start));
  if (receiver) return receiver === "ours" ? "namedAlike" : undefined;
  const around = path.findLast((node) => isLocalCall(node, "def", "defp", "test", "setup"))?.at;
  const code = around ? text.slice(around.start, around.end) : text;
  const siblings = siblingsOf(path, name);
  const isCopy =
    path.at(-2)?.kind === "pair" && siblings.length === 0 && text[at.start - 1] !== ":";
  const isString = path.at(-1)?.kind === "string";
  const isRpc = isString && around && mentionsRpcOf(project, symbol, code);
  // With a web API, a string may as well be a GraphQL or JSON:API name, which a rename keeps.
  const hasWebApi = clues.resource?.sections.some(
    (section) => section.name === "graphql" || section.name === "json_api",
  );
  if (isString && hasWebApi && !isRpc) return undefined;
  if (clues.isDistinctive && !isCopy) return "onlyOne";
  if (isRpc) return "besideRpc";
  if (symbol.kind !== "action" && clues.areOurKeys(siblings.map(underscore))) return "amongFields";

  const module = modulesNear(project, at.file, at.start)[0]?.name ?? "";
  const homes = entryPoints(project)
    .homeOf(module)
    ?.owners.map(({ resource }) => resource.name) ?? [module];
  const isAtom = text[at.start - 1] === ":";
  if (clues.resource && homes.includes(clues.resource.name) && (isSomeName || isAtom))
    return "atHome";
  const isInput = /\bform\w*\[:$/.test(text.slice(Math.max(0, at.start - 30), at.start));
  return (isSomeName && clues.isSoleSubjectOf(code)) || (isInput && clues.isSoleSubjectOf(text))
    ? "nearUses"
    : undefined;
}
