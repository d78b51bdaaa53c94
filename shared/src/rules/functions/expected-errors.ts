import { encloses, type Span } from "../../elixir/span";
import { childrenOf, functionHead, isLocalCall, isOperator, type Node } from "../../elixir/syntax";

const EXPECTS_RAISE = /^(assert_raise|catch_(error|exit|throw))$/;
/** The functions and keys by which a test checks that something failed. */
const SHOWS_FAILURE =
  /^(valid\?|errors|error_count)$|^(assert|catch|expect)\w*_(error|errors|raise|invalid)|errors_on/;

function some(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => some(child, test));
}

const isTagged = (node: Node | undefined, tag: string) =>
  node?.kind === "tuple" && node.items[0]?.kind === "atom" && node.items[0].name === tag;

/** Policies run only on valid input, so a test that expects `Forbidden` means its input to be right. */
function expectsRefusal(statement: Node): boolean {
  const names = (pattern: RegExp) =>
    some(statement, (node) => {
      const module = node.kind === "map" ? node.struct : node;
      return module?.kind === "alias" && pattern.test(module.name);
    });
  return names(/\bForbidden\b/) && !names(/Invalid|NoSuch|Required|Unknown|Argument/);
}

function mentionsFailure(statement: Node): boolean {
  if (isLocalCall(statement, "refute") && some(statement, (node) => isTagged(node, "ok")))
    return true;
  return some(statement, (node) =>
    node.kind === "atom"
      ? node.name === "error" || SHOWS_FAILURE.test(node.name)
      : node.kind === "call" && (SHOWS_FAILURE.test(node.name) || EXPECTS_RAISE.test(node.name)),
  );
}

/** The nodes that enclose a span, outermost first. */
function pathTo(nodes: Node[], at: Span): Node[] {
  const holder = nodes.find((node) => encloses(node.at, at));
  return holder ? [holder, ...pathTo(childrenOf(holder), at)] : [];
}

function blocksOf(node: Node): Node[][] {
  if (node.kind === "clause" || node.kind === "block") return [node.body];
  return node.kind === "call" ? Object.values(node.blocks ?? {}).map((block) => block ?? []) : [];
}

/** Whether a statement cannot get past an error: it matches `{:ok, …}`, or ends in a function with a bang. */
function demandsSuccess(statement: Node): boolean {
  if (isLocalCall(statement, "assert")) return statement.args.some(demandsSuccess);
  if (statement.kind === "call")
    return statement.name.endsWith("!") && !statement.name.includes("bulk");
  if (!isOperator(statement, "=") && !isOperator(statement, "|>")) return false;
  const [left, right] = statement.operands;
  return (statement.name === "=" && isTagged(left, "ok")) || (!!right && demandsSuccess(right));
}

function variablesIn(node: Node): string[] {
  return node.kind === "variable" ? [node.name] : childrenOf(node).flatMap(variablesIn);
}

/** The names that a statement binds: its variables, its module attribute or its function. */
function namesGivenBy(statement: Node): string[] {
  const [left] = statement.kind === "operator" ? statement.operands : [];
  if (isOperator(statement, "@") && left?.kind === "call") return [left.name];
  if (isLocalCall(statement, "def", "defp")) return [functionHead(statement)?.name ?? ""];
  return isOperator(statement, "=") && left ? variablesIn(left) : [];
}

const isGroup = (node: Node | undefined) =>
  isLocalCall(node, "defmodule", "describe", "test", "property", "setup");

/** The statements of a block and of its tests that use any of `names`, each with its own block. */
function usesOf(names: string[], block: Node[]): { statement: Node; block: Node[] }[] {
  const uses = (node: Node) =>
    (node.kind === "variable" || isLocalCall(node, ...names)) && names.includes(node.name);
  return block
    .filter((statement) => some(statement, uses))
    .flatMap((statement) =>
      isGroup(statement)
        ? blocksOf(statement).flatMap((inner) => usesOf(names, inner))
        : { statement, block },
    );
}

/** Whether a test looks for an error in a statement's result, or in a name that the statement binds. */
function leadsToFailure(statement: Node, block: Node[], seen = new Set<Node>()): boolean {
  if (seen.has(statement)) return false;
  seen.add(statement);
  const isFunction = isLocalCall(statement, "def", "defp");
  if (demandsSuccess(statement)) return false;
  if (!isFunction && mentionsFailure(statement)) return !expectsRefusal(statement);
  const uses = usesOf(namesGivenBy(statement), block).filter((use) => use.statement !== statement);
  const fails = (use: (typeof uses)[number]) => leadsToFailure(use.statement, use.block, seen);
  // One test that needs a helper to succeed shows that the helper is meant to be right.
  return isFunction ? uses.length > 0 && uses.every(fails) : uses.some(fails);
}

/** Whether a place is under `assert_raise`, `catch_error` or their like. */
export function isMeantToRaise(body: Node[], at: Span): boolean {
  return pathTo(body, at).some(
    (node) => node.kind === "call" && EXPECTS_RAISE.test(node.name) && !expectsRefusal(node),
  );
}

/**
 * Whether the code at a place is meant to fail. Anywhere, that is under `assert_raise` or a match on
 * `{:error, …}`. In a test it is also any statement whose result the test goes on to search for an error.
 */
export function isMeantToFail(body: Node[], at: Span, isTest: boolean): boolean {
  const path = pathTo(body, at);
  const matchesError = (node: Node) =>
    isOperator(node, "=") &&
    some(node.operands[0] ?? node, (part) => isTagged(part, "error")) &&
    !expectsRefusal(node);
  if (isMeantToRaise(body, at) || path.some(matchesError)) return true;
  return (
    isTest &&
    path.some((node, depth) => {
      if (node.kind === "call" && node.blocks?.rescue) return true;
      const statement = path[depth + 1];
      const block = statement && blocksOf(node).find((one) => one.includes(statement));
      return !!block && !isGroup(statement) && leadsToFailure(statement, block);
    })
  );
}
