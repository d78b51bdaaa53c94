import { isOperator, type Call, type Node } from "../../elixir/syntax";
import type { ActionType } from "../../model/model";
import { moduleIn, type LexicalScope } from "./lexical";
import { argumentsOf } from "./mentions";

const READS =
  /^(read|read_one|read_first|get|stream|count|exists|first|list|sum|min|max|avg)[?!]?$/;

/** A variable or a call in the place of the options may hold `action:`. */
function mayNameAction({ name }: Call, args: Node[]): boolean {
  const positional = /^(read|stream|count|exists)/.test(name) ? 1 : 2;
  const isAction = (item: Node) =>
    item.kind !== "pair" || (item.key.kind === "atom" && item.key.name === "action");
  return args.some((arg, index) =>
    arg.kind === "list" && arg.style === "bare"
      ? arg.items.some(isAction)
      : index >= positional && (arg.kind !== "list" || arg.items.some(isAction)),
  );
}

/** The resource at the start of a pipeline of `Ash.Query` functions that names no action. */
function resourceOfQuery(node: Node | undefined, scope: LexicalScope): string | undefined {
  const [piped, step] = isOperator(node, "|>") ? node.operands : [undefined, node];
  if (step?.kind !== "call") return moduleIn(scope, node);
  const isPlain = moduleIn(scope, step.receiver) === "Ash.Query" && step.name !== "for_read";
  return isPlain ? resourceOfQuery(piped ?? step.args[0], scope) : undefined;
}

/** The primary action that a call runs without naming it, as `Ash.read!(Book)` does. */
export function primaryActionRunBy(
  node: Node,
  scope: LexicalScope,
  path: readonly Node[],
): { resource: string; type: ActionType } | undefined {
  if (node.kind !== "call" || moduleIn(scope, node.receiver) !== "Ash") return undefined;
  const type = READS.test(node.name) ? "read" : /^create!?$/.test(node.name) ? "create" : undefined;
  const args = argumentsOf(node, path.at(-1));
  const resource = type && !mayNameAction(node, args) && resourceOfQuery(args[0], scope);
  return resource ? { resource, type } : undefined;
}
