/** Decides whether a mention of a function refers to a function that a `define` generates. */

import { functionHead, isLocalCall, takesArity, type Node } from "../../elixir/syntax";
import type { Project } from "../../model/project";
import type { CallEvidence } from "../doubt";
import { arityRange, interfaceSignature } from "../interface-signature";
import { interfaceFunction } from "../interfaces";
import { allDefines, definesOf, functionNames, type Define } from "./defines";
import { DEFINING, type LexicalScope } from "./lexical";
import type { FunctionMention } from "./mentions";

/** `unknown` means that only the name matches. `elsewhere` means that the mention is of another function. */
export type Verdict = "proved" | CallEvidence | "unknown" | "elsewhere";

/** The parameter lists of the functions called `name` that the enclosing module defines itself. */
function ownClauses({ moduleBody }: LexicalScope, name: string): Node[][] {
  return moduleBody.flatMap((node) => {
    const head = isLocalCall(node, ...DEFINING, "defdelegate") && functionHead(node);
    return head && head.name === name ? [head.params] : [];
  });
}

/** A module may have another function of the name, with another arity. */
function withinModule(project: Project, define: Define, mention: FunctionMention): Verdict {
  const { name, arity } = mention;
  const written = project.signature(define.module)?.expansion.functions.get(name) ?? [];
  if (arity !== undefined && written.some(({ params }) => takesArity(params, arity)))
    return "elsewhere";
  const hasTwin = definesOf(project, define.host).some(
    (other) =>
      other.nameAt !== define.nameAt &&
      other.module === define.module &&
      functionNames(other).includes(name),
  );
  return hasTwin || (arity === undefined && written.length > 0) ? "sameFunctionName" : "proved";
}

/** A call with another number of arguments is of a function from Kernel or from another import. */
function hasArity(project: Project, define: Define, name: string, arity: number): boolean {
  const called = interfaceFunction(project, define.module, name);
  if (!called) return true;
  const { least, most } = arityRange(interfaceSignature(called));
  return least <= arity && arity <= most;
}

function ofLocalCall(project: Project, define: Define, mention: FunctionMention): Verdict {
  const { name, arity = 0, scope } = mention;
  if (!scope.isQuoted && ownClauses(scope, name).some((params) => takesArity(params, arity)))
    return "elsewhere";
  if (!hasArity(project, define, name, arity)) return scope.isInFunction ? "unknown" : "elsewhere";
  if (scope.module === define.module && !scope.isQuoted)
    return scope.isInFunction ? withinModule(project, define, mention) : "elsewhere";
  const imported = scope.imports.findLast(({ module }) => module === define.module);
  if (!imported) {
    const isShared = project
      .signature(define.module)
      ?.expansion.uses.some(({ module }) => module === scope.module);
    if (scope.isQuoted && (isShared ?? scope.module === define.module))
      // Outside a function, a call in a `quote` is a DSL statement, such as `create :add`.
      return scope.isInFunction ? "quotedCall" : "elsewhere";
    return project.dsl(scope.module) && !scope.isInFunction ? "elsewhere" : "unknown";
  }
  const entry = `${name}/${arity}`;
  if (imported.except?.includes(entry) || imported.only?.includes(entry) === false)
    return "elsewhere";
  if (project.dsl(scope.module) && !scope.isInFunction && !imported.only) return "elsewhere";
  const verdict = withinModule(project, define, mention);
  return verdict === "proved" && imported.isUncertain ? "perhapsImported" : verdict;
}

/** Whether an undeclared module name, such as `Catalog`, may be an unseen alias of the define's module. */
function mayBeAliasOf(project: Project, written: string, { module }: Define): boolean {
  return module.endsWith(`.${written}`) && !project.index.syntax(written);
}

/** `isDistinctive` says that no action, field or other symbol has the mention's name. */
export function verdictOn(
  project: Project,
  define: Define,
  mention: FunctionMention,
  isDistinctive: boolean,
): Verdict {
  const { form, module, scope } = mention;
  if (form === "head") return "elsewhere";
  if (form === "local") return ofLocalCall(project, define, mention);
  const isOurs = module === define.module;
  if (form === "remote") {
    if (!module) return "runtimeModule";
    if (isOurs) return withinModule(project, define, mention);
    return mayBeAliasOf(project, module, define) ? "unseenAlias" : "elsewhere";
  }
  const isInDsl = !!project.dsl(scope.module) && !scope.isInFunction;
  if (isInDsl && !isDistinctive) return "elsewhere";
  if (module && (isOurs || mayBeAliasOf(project, module, define))) return "besideModule";
  if (allDefines(project).some((other) => other.module === module)) return "elsewhere";
  // The DSL has names of its own that follow a define's, such as that of a GraphQL query.
  return isDistinctive && !isInDsl ? "functionAtom" : "unknown";
}
