/** The ways in which Elixir code can name a function. */

import type { Span } from "../../elixir/span";
import {
  functionHead,
  isLocalCall,
  isOperator,
  keywordArgument,
  type Atom,
  type Call,
  type Node,
} from "../../elixir/syntax";
import { DEFINING, moduleIn, type LexicalScope } from "./lexical";

export interface FunctionMention {
  name: string;
  at: Span;
  /**
   * - `remote`: `M.f(…)`, `&M.f/1`, `apply(M, :f, …)`, `import M, only: [f: 1]`, or a `defdelegate` to `M`.
   * - `local`: `f(…)` or `&f/1`.
   * - `head`: the name of a function that is written out.
   * - `beside`: an atom after a module, as in `{M, :f, []}`.
   * - `atom`: any other atom.
   */
  form: "remote" | "local" | "head" | "beside" | "atom";
  /** The module written beside the name. Absent in a `remote` mention whose module is known only at run time. */
  module?: string | undefined;
  arity?: number | undefined;
  /** For a `defdelegate` without `as:`, the place after which that option can be added. */
  delegatesAt?: Span | undefined;
  scope: LexicalScope;
}

type Path = readonly Node[];
type Found = Omit<FunctionMention, "name" | "at" | "scope">;

const isPiped = (node: Node, parent: Node | undefined) =>
  isOperator(parent, "|>") && parent.operands[1] === node;

/** The arguments of a call. A piped value counts as the first. */
export function argumentsOf(call: Call, parent: Node | undefined): Node[] {
  const [piped] = isOperator(parent, "|>") && isPiped(call, parent) ? parent.operands : [];
  return piped ? [piped, ...call.args] : call.args;
}

/** The arity in `&f/2` or `&M.f/2`. */
function capturedArity(node: Node, path: Path): number | undefined {
  const [capture, slash] = [path.at(-2), path.at(-1)];
  if (!isOperator(capture, "&") || !isOperator(slash, "/") || slash.operands[0] !== node)
    return undefined;
  const hasArguments = node.kind === "call" && (node.parens || node.args.length > 0);
  return !hasArguments && slash.operands[1]?.kind === "number"
    ? slash.operands[1].value
    : undefined;
}

/** The `def` or `defdelegate` whose head a node is. */
function definitionHeadedBy(node: Node, path: Path): Call | undefined {
  const parent = path.at(-1);
  const isGuarded = isOperator(parent, "when") && parent.operands[0] === node;
  const [definition, head] = isGuarded ? [path.at(-2), parent] : [parent, node];
  return isLocalCall(definition, ...DEFINING, "defdelegate") && definition.args[0] === head
    ? definition
    : undefined;
}

function inHead(definition: Call, scope: LexicalScope): Found {
  const to = definition.name === "defdelegate" && keywordArgument(definition, "to");
  if (!to || keywordArgument(definition, "as")) return { form: "head" };
  const arity = functionHead(definition)?.params.length;
  return { form: "remote", module: moduleIn(scope, to), arity, delegatesAt: to.at };
}

/** In `expr(count(loans))`, a local call is a function of Ash's expressions, unless it is pinned. */
function isInExpression(path: Path): boolean {
  const holder = path.findLast(
    (node) => isOperator(node, "^") || (node.kind === "call" && /^(expr|filter)$/.test(node.name)),
  );
  if (holder?.kind !== "call") return false;
  const { name, receiver } = holder;
  return name === "expr" || (receiver?.kind === "alias" && receiver.name.endsWith("Query"));
}

function asCall(node: Node, scope: LexicalScope, path: Path): Found | undefined {
  const definition = definitionHeadedBy(node, path);
  if (definition) return inHead(definition, scope);
  const parent = path.at(-1);
  const captured = capturedArity(node, path);
  const piped = isPiped(node, parent);
  if (node.kind !== "call")
    return captured !== undefined || piped ? { form: "local", arity: captured ?? 1 } : undefined;
  const arity = captured ?? argumentsOf(node, parent).length + Number(!!node.blocks);
  if (!node.receiver) {
    const isTypespec = path.some(
      (one) => isOperator(one, "@") && isLocalCall(one.operands[0], "spec", "type", "callback"),
    );
    return isOperator(parent, "@") || isTypespec || isInExpression(path)
      ? undefined
      : { form: "local", arity };
  }
  const module = moduleIn(scope, node.receiver);
  // `loan.renew` reads a field, and `:ets.insert(…)` is Erlang's.
  const isField = !module && !node.parens && captured === undefined && arity === 0;
  return isField || node.receiver.kind === "atom" ? undefined : { form: "remote", module, arity };
}

/** An atom in the keywords of an `import` or a `defdelegate`. */
function inStatement(atom: Atom, scope: LexicalScope, path: Path): Found | undefined {
  const [pair, statement] = [path.at(-1), path.findLast(({ kind }) => kind === "call")];
  if (isLocalCall(statement, "defdelegate") && keywordArgument(statement, "as") === atom) {
    const module = moduleIn(scope, keywordArgument(statement, "to"));
    return { form: "remote", module, arity: functionHead(statement)?.params.length };
  }
  const [key, value] =
    pair?.kind === "pair" ? [pair.key, pair.value] : pair?.kind === "tuple" ? pair.items : [];
  return isLocalCall(statement, "import") && key === atom && value?.kind === "number"
    ? { form: "remote", module: moduleIn(scope, statement.args[0]), arity: value.value }
    : undefined;
}

/** The functions that take a module, a function's name, and its arguments or arity. */
const TAKES_FUNCTION =
  /^(Kernel\.(apply|function_exported\?|spawn(_link|_monitor)?)|Function\.capture|Task\.(async|start|start_link))$/;

function asAtom(atom: Atom, scope: LexicalScope, path: Path): Found | undefined {
  const parent = path.at(-1);
  const named = inStatement(atom, scope, path);
  if (named || (parent?.kind === "pair" && parent.key === atom)) return named;
  // An atom that is given to Ash is an action or a field.
  const call = path.findLast((node) => node.kind === "call");
  const owner = call?.receiver ? moduleIn(scope, call.receiver) : "Kernel";
  if (/^Ash(Phoenix)?(\.|$)/.test(owner ?? "") && call && !call.blocks)
    if (!path.slice(path.indexOf(call)).some(({ kind }) => kind === "fn")) return undefined;
  const items = parent?.kind === "tuple" ? parent.items : [];
  const siblings = parent?.kind === "call" ? argumentsOf(parent, path.at(-2)) : items;
  const module = moduleIn(scope, siblings[siblings.indexOf(atom) - 1]);
  if (parent === call && siblings[1] === atom && TAKES_FUNCTION.test(`${owner}.${call?.name}`)) {
    const [, , rest] = siblings;
    const isCounted = rest?.kind === "list" && !rest.items.some((one) => isOperator(one, "|"));
    const arity = isCounted
      ? rest.items.filter(({ kind }) => kind !== "pair").length +
        Number(rest.items.some(({ kind }) => kind === "pair"))
      : undefined;
    if (rest) return { form: "remote", module, arity: rest.kind === "number" ? rest.value : arity };
  }
  return module ? { form: "beside", module } : { form: "atom" };
}

/** The mention of a function that a node is, if `isWanted` accepts the name. */
export function mentionOf(
  node: Node,
  scope: LexicalScope,
  path: Path,
  isWanted: (name: string) => boolean,
): FunctionMention | undefined {
  if (node.kind !== "call" && node.kind !== "variable" && node.kind !== "atom") return undefined;
  if (!isWanted(node.name)) return undefined;
  const found = node.kind === "atom" ? asAtom(node, scope, path) : asCall(node, scope, path);
  const at = node.kind === "call" ? node.nameAt : node.at;
  return found && { ...found, name: node.name, at, scope };
}
