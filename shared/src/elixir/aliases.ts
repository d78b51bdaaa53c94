import { isOperator, keywordArgument, type Call, type Node } from "./syntax";

/** Short name to full module name. Never changed in place, so scopes can share it. */
export type Aliases = ReadonlyMap<string, string>;

export function lastSegment(module: string): string {
  return module.slice(module.lastIndexOf(".") + 1);
}

export function expandAlias(name: string, aliases: Aliases): string {
  if (name.startsWith("Elixir.")) return name.slice("Elixir.".length);
  const dot = name.indexOf(".");
  const head = dot < 0 ? name : name.slice(0, dot);
  const module = aliases.get(head);
  return module === undefined ? name : module + name.slice(head.length);
}

/** The module that `A.B`, `__MODULE__` or `__MODULE__.B` stands for. */
export function moduleName(
  node: Node | undefined,
  aliases: Aliases,
  self: string,
): string | undefined {
  if (node?.kind === "alias") return expandAlias(node.name, aliases);
  if (node?.kind === "variable" && node.name === "__MODULE__") return self;
  if (!isOperator(node, ".")) return undefined;
  const [left, right] = node.operands;
  const prefix = moduleName(left, aliases, self);
  return prefix && right?.kind === "alias" ? `${prefix}.${right.name}` : undefined;
}

/** The aliases after an `alias` or a `require …, as:` statement. */
export function withAliasStatement(
  call: Call,
  aliases: Aliases,
  resolve: (node: Node | undefined) => string | undefined,
): Aliases {
  const [target] = call.args;
  const as = keywordArgument(call, "as");
  if (call.name === "require" && !as) return aliases;

  const [base, group] = isOperator(target, ".") ? target.operands : [];
  const prefix = group?.kind === "tuple" ? resolve(base) : undefined;
  const modules =
    prefix && group?.kind === "tuple"
      ? group.items.map((item) => (item.kind === "alias" ? `${prefix}.${item.name}` : undefined))
      : [resolve(target)];

  const next = new Map(aliases);
  for (const module of modules)
    if (module) next.set(as?.kind === "alias" ? as.name : lastSegment(module), module);
  return next;
}

/** A nested `defmodule Inner` is named after its parent, and aliased there. */
export function declareModule(
  call: Call,
  aliases: Aliases,
  parent: string,
): { name: string | undefined; aliases: Aliases } {
  const [written] = call.args;
  if (!parent || written?.kind !== "alias" || written.name.startsWith("Elixir."))
    return { name: moduleName(written, aliases, parent), aliases };
  const [head = ""] = written.name.split(".");
  return {
    name: `${parent}.${written.name}`,
    aliases: new Map(aliases).set(head, `${parent}.${head}`),
  };
}
