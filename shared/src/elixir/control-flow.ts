import { MAX_ITEMS } from "./operators";
import { matchPatterns } from "./patterns";
import { bind } from "./scope";
import { isOperator, type Call, type Node } from "./syntax";
import { asUnknown, gapIn, isTruthy, unknown, type Scope, type Term, type Unknown } from "./term";

export interface Branch {
  body: Node[];
  scope: Scope;
}

type Evaluate = (node: Node, scope: Scope) => Term;

export const CONTROL_FLOW = ["if", "unless", "case", "cond", "for"];

/** The bodies that an `if`, `unless`, `case`, `cond` or `for` would run, in order. */
export function branchesOf(call: Call, scope: Scope, evaluate: Evaluate): Branch[] | Unknown {
  const body = call.blocks?.do ?? [];
  if (call.name === "for") return iterate(call, scope, evaluate);

  const clauses = body.filter((node) => node.kind === "clause");
  if (call.name === "cond") {
    for (const clause of clauses) {
      const condition = clause.params[0] && evaluate(clause.params[0], scope);
      if (condition && isTruthy(condition) === undefined) return asUnknown(condition);
      if (condition && isTruthy(condition)) return [{ body: clause.body, scope }];
    }
    return [];
  }

  const subject = call.args[0]
    ? evaluate(call.args[0], scope)
    : unknown("this is unfinished", call.at);
  if (call.name === "case") {
    const chosen = chooseClause(clauses, [subject], () => scope, evaluate);
    return chosen ? [{ body: chosen.clause.body, scope: chosen.scope }] : asUnknown(subject);
  }
  const truthy = isTruthy(subject);
  if (truthy === undefined) return asUnknown(subject);
  return [{ body: truthy === (call.name === "if") ? body : (call.blocks?.else ?? []), scope }];
}

/** The first clause that matches, unless an earlier one might. */
export function chooseClause<C extends { params: Node[]; guard: Node | undefined }>(
  clauses: C[],
  args: Term[],
  scopeOf: (clause: C) => Scope,
  evaluate: Evaluate,
): { clause: C; scope: Scope } | undefined {
  for (const clause of clauses) {
    const outer = scopeOf(clause);
    const { matches, bindings } = matchPatterns(clause.params, args, (node) =>
      evaluate(node, outer),
    );
    if (matches === false) continue;
    const scope = bind(outer, bindings);
    const allowed = clause.guard ? isTruthy(evaluate(clause.guard, scope)) : true;
    if (allowed === false) continue;
    // A lone clause has to match, or the real call would fail.
    return (matches && allowed) || clauses.length === 1 ? { clause, scope } : undefined;
  }
  return undefined;
}

function iterate(call: Call, outer: Scope, evaluate: Evaluate): Branch[] | Unknown {
  let scopes = [outer];
  for (const qualifier of call.args) {
    if (qualifier.kind === "list")
      return unknown("options of `for` are not evaluated", qualifier.at);
    const next: Scope[] = [];
    const [pattern, source] = isOperator(qualifier, "<-") ? qualifier.operands : [];
    for (const scope of scopes) {
      const value = evaluate(source ?? qualifier, scope);
      if (!pattern) {
        if (isTruthy(value) === undefined) return asUnknown(value);
        if (isTruthy(value)) next.push(scope);
        continue;
      }
      if (!("items" in value) || gapIn(value)) return asUnknown(gapIn(value) ?? value);
      for (const item of value.items) {
        const { matches, bindings } = matchPatterns([pattern], [item], (n) => evaluate(n, scope));
        if (matches !== false) next.push(bind(scope, bindings));
      }
      if (next.length > MAX_ITEMS)
        return unknown(`this loop runs over ${MAX_ITEMS} times`, call.at);
    }
    scopes = next;
  }
  return scopes.map((scope) => ({ body: call.blocks?.do ?? [], scope }));
}
