/** Walks Elixir code with the aliases and imports in force at each node. It follows no values. */

import { declareModule, moduleName, withAliasStatement, type Aliases } from "../../elixir/aliases";
import { expand } from "../../elixir/expand";
import {
  childrenOf,
  isOperator,
  keywordArgument,
  keywordEntry,
  type Call,
  type Node,
} from "../../elixir/syntax";
import type { Project } from "../../model/project";

export interface Import {
  module: string;
  /** The entries of `only:` and `except:`, each as `name/arity`. */
  only?: string[] | undefined;
  except?: string[] | undefined;
  /** `only:` or `except:` cannot be read, or a macro wrote the import. */
  isUncertain: boolean;
}

export interface LexicalScope {
  module: string;
  moduleBody: Node[];
  aliases: Aliases;
  imports: Import[];
  /** The module attributes that hold a module, as after `@domain App.Catalog`. */
  attributes: ReadonlyMap<string, string | undefined>;
  /** The innermost `def`, `test` or `setup`. */
  definition?: Call | undefined;
  /** The node is inside a function. Elsewhere in a resource, `create :add` is a DSL statement and no call. */
  isInFunction?: boolean;
  /** The node is inside a `quote`, so it is compiled in another module. */
  isQuoted?: boolean;
}

/** `path` holds the nodes around the node, the outermost first. The walk reuses that array. */
export type Visit = (node: Node, scope: LexicalScope, path: readonly Node[]) => void;

export const DEFINING = ["def", "defp", "defmacro", "defmacrop", "defguard", "defguardp"];
const TEST_BLOCKS = ["test", "property", "setup", "setup_all"];

export const TOP_LEVEL: LexicalScope = {
  module: "",
  moduleBody: [],
  aliases: new Map(),
  imports: [],
  attributes: new Map(),
};

/** The module that a node is proved to be. */
export function moduleIn(scope: LexicalScope, node: Node | undefined): string | undefined {
  const [attribute] = isOperator(node, "@") ? node.operands : [];
  if (attribute?.kind === "variable")
    return scope.isQuoted ? undefined : scope.attributes.get(attribute.name);
  const name = moduleName(node, scope.aliases, scope.isQuoted ? "" : scope.module);
  return name === "" ? undefined : name;
}

function importsOf(call: Call, scope: LexicalScope): Import[] {
  const [only, except] = ["only", "except"].map((key) => keywordArgument(call, key));
  const entries = (list: Node | undefined) =>
    list?.kind === "list"
      ? list.items.flatMap((item) => {
          const entry = keywordEntry(item);
          return entry?.value.kind === "number" ? `${entry.key.name}/${entry.value.value}` : [];
        })
      : undefined;
  const isReadable = (list: Node | undefined) =>
    !list ||
    (list.kind === "atom" && list.name === "functions") ||
    (list.kind === "list" && entries(list)?.length === list.items.length);
  const isUncertain = !isReadable(only) || !isReadable(except);
  const lists = isUncertain ? {} : { only: entries(only), except: entries(except) };
  // `import App.{Book, Loan}` names its modules as an `alias` does.
  const named = withAliasStatement(call, new Map(), (node) => moduleIn(scope, node));
  return [...named.values()].map((module) => ({ module, ...lists, isUncertain }));
}

function scopeAfter(project: Project, node: Node, scope: LexicalScope): LexicalScope {
  const { aliases, module } = scope;
  const [assigned] = isOperator(node, "@") ? node.operands : [];
  if (assigned?.kind === "call") {
    const held = moduleIn(scope, assigned.args[0]);
    if (!held && !scope.attributes.has(assigned.name)) return scope;
    return { ...scope, attributes: new Map(scope.attributes).set(assigned.name, held) };
  }
  if (node.kind !== "call" || node.receiver) return scope;
  switch (node.name) {
    case "alias":
    case "require":
      return {
        ...scope,
        aliases: withAliasStatement(node, aliases, (one) => moduleName(one, aliases, module)),
      };
    case "import":
      return { ...scope, imports: [...scope.imports, ...importsOf(node, scope)] };
    case "defmodule":
      return { ...scope, aliases: declareModule(node, aliases, module).aliases };
    case "use": {
      const brought = expand({ name: module, body: [node], aliases }, project.environment);
      const imports = brought.imports.map((one) => ({ module: one, isUncertain: true }));
      return { ...scope, aliases: brought.aliases, imports: [...scope.imports, ...imports] };
    }
    default:
      return scope;
  }
}

function scopeInside(node: Node, scope: LexicalScope): LexicalScope {
  if (node.kind === "fn" || isOperator(node, "&")) return { ...scope, isInFunction: true };
  if (node.kind !== "call" || node.receiver) return scope;
  if (node.name === "quote") return { ...scope, isQuoted: true };
  if (DEFINING.includes(node.name) || (TEST_BLOCKS.includes(node.name) && node.blocks))
    return { ...scope, definition: node, isInFunction: true };
  return scope;
}

function scopeOfBlocks(call: Call, scope: LexicalScope): LexicalScope {
  if (call.receiver || !["defmodule", "defimpl"].includes(call.name)) return scope;
  const declared = call.name === "defmodule" && declareModule(call, scope.aliases, scope.module);
  return {
    ...TOP_LEVEL,
    module: (declared && declared.name) || "",
    moduleBody: call.blocks?.do ?? [],
    aliases: declared ? declared.aliases : scope.aliases,
    imports: scope.imports,
    isQuoted: !!scope.isQuoted,
  };
}

export function walkLexically(
  project: Project,
  body: Node[],
  visit: Visit,
  start = TOP_LEVEL,
): void {
  const path: Node[] = [];
  function walkAll(nodes: Node[], outer: LexicalScope): void {
    let scope = outer;
    for (const node of nodes) {
      walk(node, scope);
      scope = scopeAfter(project, node, scope);
    }
  }
  function walk(node: Node, outer: LexicalScope): void {
    visit(node, outer, path);
    const scope = scopeInside(node, outer);
    path.push(node);
    if (node.kind === "call") {
      walkAll([...(node.receiver ? [node.receiver] : []), ...node.args], scope);
      for (const block of Object.values(node.blocks ?? {}))
        walkAll(block ?? [], scopeOfBlocks(node, scope));
    } else {
      const struct = node.kind === "map" && node.struct ? [node.struct] : [];
      walkAll([...struct, ...childrenOf(node)], scope);
    }
    path.pop();
  }
  walkAll(body, start);
}
