import { byName, unique } from "../collections";
import { moduleName, withAliasStatement, declareModule, type Aliases } from "../elixir/aliases";
import { contains, type Span } from "../elixir/span";
import {
  childrenOf,
  extentOf,
  isLocalCall,
  isOperator,
  keywordArgument,
  type Call,
  type Node,
} from "../elixir/syntax";
import type { Resource } from "../model/model";
import type { Project } from "../model/project";
import { actionParameter } from "./code/ash-functions";
import { resourcesNamedBy } from "./code/names";
import { interfaceFunction } from "./interfaces";
import type { Named } from "./symbols";

interface CallInScope {
  call: Call;
  /** A piped value counts as the first argument. */
  args: Node[];
  aliases: Aliases;
  module: string;
  imports: string[];
}

/** The calls that hold an offset, the outermost first. */
function callsAt(
  nodes: Node[],
  file: string,
  offset: number,
  outer: Omit<CallInScope, "call" | "args">,
  piped: Node[] = [],
): CallInScope[] {
  let scope = outer;
  for (const node of nodes) {
    const resolve = (name: Node | undefined) => moduleName(name, scope.aliases, scope.module);
    const declared = isLocalCall(node, "defmodule")
      ? declareModule(node, scope.aliases, scope.module)
      : undefined;
    if (declared) scope = { ...scope, aliases: declared.aliases };
    if (isLocalCall(node, "alias"))
      scope = { ...scope, aliases: withAliasStatement(node, scope.aliases, resolve) };
    if (isLocalCall(node, "import"))
      scope = { ...scope, imports: [...scope.imports, resolve(node.args[0]) ?? ""] };
    if (!contains(extentOf(node), file, offset)) continue;

    const inner = { ...scope, module: declared?.name ?? scope.module };
    const [left, right] = isOperator(node, "|>") ? node.operands : [];
    if (left && right && contains(right.at, file, offset))
      return callsAt([right], file, offset, inner, [left]);
    const here =
      node.kind === "call" ? [{ ...scope, call: node, args: [...piped, ...node.args] }] : [];
    return [...here, ...callsAt(childrenOf(node), file, offset, inner)];
  }
  return [];
}

/** The resources that a value may be a record, query or changeset of, as far as its text shows. */
function resourcesBehind(project: Project, node: Node | undefined, scope: CallInScope): Resource[] {
  if (!node) return [];
  const written = node.kind === "map" ? node.struct : node;
  const named = project.resource(moduleName(written, scope.aliases, scope.module) ?? "");
  if (named) return [named];
  if (node.kind === "variable")
    return (resourcesNamedBy(project, node.name)?.names ?? []).flatMap(
      (name) => project.resource(name) ?? [],
    );
  const inner =
    node.kind === "call" ? node.args[0] : isOperator(node, "|>") ? node.operands[0] : undefined;
  return resourcesBehind(project, inner, scope);
}

function actionsNamedIn(
  project: Project,
  scope: CallInScope,
  atom: Node & { kind: "atom" },
): Named[] {
  const { call, args } = scope;
  const hosts = call.receiver
    ? [moduleName(call.receiver, scope.aliases, scope.module) ?? ""]
    : scope.imports;
  const [parameter] = hosts.flatMap((host) => actionParameter(host, call.name) ?? []);
  const isPositional = parameter && args[parameter.index] === atom;
  const isKeyword =
    call.receiver &&
    /^Ash(Phoenix)?(\.|$)/.test(hosts[0] ?? "") &&
    keywordArgument(call, "action") === atom;
  if (!isPositional && !isKeyword) return [];

  const before = args.slice(0, isPositional ? args.indexOf(atom) : 1);
  const spelled = before.flatMap((arg) => resourcesBehind(project, arg, scope));
  // Where the text does not show the resource, every action of that name is a candidate.
  const resources =
    spelled.length > 0
      ? spelled
      : project.resourceNames().flatMap((name) => project.resource(name) ?? []);
  return resources.flatMap((resource): Named[] => {
    const declared = byName(resource.actions, atom.name);
    const fits = declared && (!parameter?.type || declared.type === parameter.type);
    return fits ? [{ kind: "action", declared, resource }] : [];
  });
}

/** The symbols at an offset in plain Elixir: those of a code interface call, or of an action name given to Ash. */
export function mentionInCode(
  project: Project,
  file: string,
  offset: number,
): { at: Span; symbols: Named[] } | undefined {
  const body = project.sources.summary(file)?.body ?? [];
  const scope = callsAt(body, file, offset, { aliases: new Map(), module: "", imports: [] }).at(-1);
  if (!scope) return undefined;
  const { call, aliases, module, imports } = scope;
  if (contains(call.nameAt, file, offset)) {
    const hosts = call.receiver
      ? [moduleName(call.receiver, aliases, module) ?? ""]
      : [module, ...imports];
    return {
      at: call.nameAt,
      symbols: unique(hosts).flatMap(
        (host) => interfaceFunction(project, host, call.name)?.symbol ?? [],
      ),
    };
  }
  const atom = [...call.args, keywordArgument(call, "action")].find(
    (arg) => arg?.kind === "atom" && contains(extentOf(arg), file, offset),
  );
  return atom?.kind === "atom"
    ? { at: atom.at, symbols: actionsNamedIn(project, scope, atom) }
    : undefined;
}
