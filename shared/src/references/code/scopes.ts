import { isOperator, type Call, type Node } from "../../elixir/syntax";
import { pairsIn, tokenOf, type CodeScope } from "./reader";
import { loosened } from "./value";

/** Ecto's macros bind variables of their own, as in `from book in Book` and `where(query, [book], …)`. */
const ECTO_MACROS =
  /^(from|dynamic|join|(or_)?(where|having)|select(_merge)?|order_by|group_by|distinct|update|preload|windows)$/;

/** The members are spelled out, since a spread of scopes that differ in shape is many times slower. */
export function nested(scope: CodeScope): CodeScope {
  const { module, aliases, imports, variables, home, isCheck, isDsl } = scope;
  return { module, aliases, imports, variables: new Map(variables), home, isCheck, isDsl };
}

/** After a test of its type, a variable may be read as something else in one of the branches. */
export function loosenVariable(node: Node, { variables }: CodeScope): void {
  if (node.kind === "variable" && variables.has(node.name))
    variables.set(node.name, loosened(variables.get(node.name)));
}

/** The scope of a call's arguments, less the variables that it binds anew if it is one of Ecto's macros. */
export function withoutEctoBindings({ name, args }: Call, outer: CodeScope): CodeScope {
  if (!ECTO_MACROS.test(name)) return outer;
  const scope = nested(outer);
  const forget = (node: Node | undefined): void => {
    if (node?.kind === "variable") scope.variables.delete(node.name);
    else if (node?.kind === "list")
      for (const item of node.items) forget(item.kind === "pair" ? item.value : item);
    else if (isOperator(node, "in")) forget(node.operands[0]);
  };
  for (const arg of args)
    if (arg.kind === "list" && arg.style === "bare")
      for (const { value } of pairsIn(arg)) forget(isOperator(value, "in") ? value : undefined);
    else if (arg.kind !== "variable") forget(arg);
  return scope;
}

/** `{:ok, …}`, `:ok` or `true`. */
export function expectsSuccess(pattern: Node | undefined): boolean {
  const tag = tokenOf(pattern?.kind === "tuple" ? pattern.items[0] : pattern)?.name;
  return tag === "ok" || tag === "true";
}
