import { contains, sameSpan, type Span } from "../../elixir/span";
import { extentOf, isOperator, type Node } from "../../elixir/syntax";
import type { Project } from "../../model/project";
import { entryPoints } from "../code/entry-points";
import { verdictOn } from "./attribution";
import { allDefines, functionNames, type Define } from "./defines";
import { moduleIn, walkLexically, type LexicalScope } from "./lexical";
import { mentionOf } from "./mentions";

/** The module that a node names. A member of `alias App.{Book, Loan}` has the prefix too. */
export function moduleNamedBy(
  node: Node,
  scope: LexicalScope,
  path: readonly Node[],
): string | undefined {
  const [dot, group] = [path.at(-2), path.at(-1)];
  if (node.kind !== "alias" && !isOperator(node, ".")) return undefined;
  if (isOperator(group, ".")) return undefined;
  const prefix =
    isOperator(dot, ".") && group?.kind === "tuple" && moduleIn(scope, dot.operands[0]);
  return prefix && node.kind === "alias" ? `${prefix}.${node.name}` : moduleIn(scope, node);
}

/** Whether a module is a resource, or a change, check or the like that a resource runs. */
function isAshModule(project: Project, module: string): boolean {
  return !!(project.resource(module) ?? entryPoints(project).homeOf(module));
}

/** The `define` that is declared or called at an offset, or the resource or step module that is named there. */
export function functionOrModuleAt(
  project: Project,
  file: string,
  offset: number,
): { at: Span; defines?: [Define, ...Define[]]; module?: string } | undefined {
  const all = allDefines(project);
  // One statement in a wrapper or a fragment is a `define` of several hosts.
  const withOtherHosts = (define: Define, at: Span) => {
    const kin = all.filter((one) => one !== define && sameSpan(one.nameAt, define.nameAt));
    return { at, defines: [define, ...kin] satisfies [Define, ...Define[]] };
  };
  const declared = all.find(({ nameAt }) =>
    contains({ ...nameAt, start: nameAt.start - 1 }, file, offset),
  );
  if (declared) return withOtherHosts(declared, declared.nameAt);

  let found: ReturnType<typeof functionOrModuleAt>;
  walkLexically(project, project.sources.summary(file)?.body ?? [], (node, scope, path) => {
    const at = node.kind === "call" ? node.nameAt : extentOf(node);
    if (found || !contains(at, file, offset)) return;
    const parent = path.at(-1);
    const isDeclaration = parent?.kind === "call" && parent.name === "defmodule";
    const module = isDeclaration
      ? project.sources.summary(file)?.modules.find((one) => sameSpan(one.nameAt, at))?.name
      : moduleNamedBy(node, scope, path);
    if (module && isAshModule(project, module)) found = { at, module };
    const mention = mentionOf(node, scope, path, () => true);
    const isCalled = (define: Define) =>
      !!mention &&
      !mention.delegatesAt &&
      functionNames(define).includes(mention.name) &&
      verdictOn(project, define, mention, false) === "proved";
    const called = mention && all.find(isCalled);
    if (called) found = withOtherHosts(called, mention.at);
  });
  return found;
}
