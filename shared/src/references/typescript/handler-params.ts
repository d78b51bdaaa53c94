import type { Span } from "../../elixir/span";
import { childrenOf, isOperator, keywordEntry, type Node } from "../../elixir/syntax";
import { moduleOf } from "../../elixir/term";
import type { Project } from "../../model/project";
import type { Route } from "../../model/typescript/typed-controller";

interface ParamsUses {
  /** The keys that the handler reads from its params. */
  keys: { name: string; at: Span }[];
  /** The handler passes the params to other code, or has no source, so more keys may be read elsewhere. */
  escapes: boolean;
}

const MAP_READERS = ["get", "fetch", "fetch!", "has_key?"];

function readClause(params: Node | undefined, body: Node[], uses: ParamsUses): void {
  const variables = new Set<string>();
  const isParams = (node: Node | undefined) =>
    node?.kind === "variable" && variables.has(node.name);
  function bind(pattern: Node | undefined): void {
    if (isOperator(pattern, "=")) pattern.operands.forEach(bind);
    else if (pattern?.kind === "variable") variables.add(pattern.name);
    else if (pattern?.kind === "map")
      uses.keys.push(...pattern.items.flatMap((item) => keywordEntry(item)?.key ?? []));
  }
  function visit(node: Node): void {
    const isMapReader =
      node.kind === "call" &&
      node.receiver?.kind === "alias" &&
      node.receiver.name === "Map" &&
      MAP_READERS.includes(node.name);
    const [subject, key, ...rest] = isMapReader
      ? node.args
      : isOperator(node, "[]")
        ? node.operands
        : [];
    if (isParams(subject) && key?.kind === "atom") {
      uses.keys.push(key);
      rest.forEach(visit);
    } else if (node.kind === "call" && isParams(node.receiver))
      uses.keys.push({ name: node.name, at: node.nameAt });
    else if (isOperator(node, "=") && isParams(node.operands[1])) bind(node.operands[0]);
    else if (isParams(node)) uses.escapes = true;
    else childrenOf(node).forEach(visit);
  }
  bind(params);
  body.forEach(visit);
}

/** How a route's handler, a function or a module with `run/2`, uses the params that it is given. */
export function paramsUses(project: Project, { handler }: Route): ParamsUses {
  const module = moduleOf(handler);
  const clauses =
    handler?.kind === "function"
      ? handler.clauses
      : module && project.module(module)?.expansion.functions.get("run");
  const uses: ParamsUses = { keys: [], escapes: !clauses };
  for (const { params, body = [] } of clauses || []) readClause(params[1], body, uses);
  return uses;
}
