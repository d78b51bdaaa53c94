import { posix } from "node:path";
import { isPresent } from "../collections";
import { expandAlias } from "./aliases";
import { branchesOf, chooseClause, CONTROL_FLOW } from "./control-flow";
import { applyBinary, applyUnary, boundedList, boundedText, fetchKey } from "./operators";
import { matchPatterns } from "./patterns";
import { bind, macroEnv, scopeForQuoted, type Environment } from "./scope";
import type { Span } from "./span";
import { callStandard, isStandardModule } from "./standard-library";
import {
  childrenOf,
  isLocalCall,
  isOperator,
  keywordArgument,
  localCall,
  withoutDefault,
  type Call,
  type Node,
  type Operator,
} from "./syntax";
import {
  asUnknown,
  atom,
  call as callTerm,
  entriesOf,
  isKnown,
  isTruthy,
  itemsOf,
  keywordList,
  list,
  moduleOf,
  moduleTerm,
  nil,
  string,
  textOf,
  tuple,
  unknown,
  type FunctionClause,
  type Scope,
  type Term,
} from "./term";
import { isOversized, MAX_SIZE, widthOf } from "./term-size";

const MAX_STEPS = 300_000;
const MAX_CALL_DEPTH = 40;
const KERNEL_OPERATOR = /^(\W+|and|or|not|in)$/;
const SPELLED_OUT = new Set(["atom", "string", "number", "alias", "list", "tuple", "pair"]);

/** Folds constants, and never runs user code. An expression that cannot be folded stays symbolic or unknown. */
export class Evaluator {
  #steps = 0;
  #computed = 0;
  #depth = 0;
  /** Inside `expr(…)` names are fields and operators belong to Ash, so nothing folds. */
  #inExpression = false;

  constructor(private readonly environment: Environment) {}

  readonly evaluate = (node: Node, scope: Scope): Term => {
    if (!this.step()) return unknown("evaluating this module takes too many steps", node.at);
    const steps = this.#steps;
    const computed = this.#computed;
    const term = this.#evaluate(node, scope);
    if (node.kind !== "variable" && !isOperator(node, "@")) this.#steps += widthOf(term);
    if (!SPELLED_OUT.has(node.kind)) this.#computed++;
    // A value that is spelled out is no larger than the steps that it took.
    const isSmall = this.#computed === computed && this.#steps - steps < MAX_SIZE;
    if (isSmall || !isOversized(term)) return term;
    return unknown("this constant is too large once expanded", node.at);
  };

  /** Spends one step of the module's budget, and says whether any was left. */
  step(): boolean {
    return ++this.#steps <= MAX_STEPS;
  }

  /** The scope after `pattern = value`. */
  assign({ operands: [pattern, source] }: Operator, scope: Scope): { scope: Scope; value?: Term } {
    if (!pattern || !source) return { scope };
    const value = this.evaluate(source, scope);
    const { bindings } = matchPatterns([pattern], [value], (node) => this.evaluate(node, scope));
    return { scope: bind(scope, bindings), value };
  }

  /** A call's arguments, with a `do` block as the last of them. */
  argumentsOf(call: Call, scope: Scope): Term[] {
    const args = this.#items(call.args, scope);
    if (!call.blocks?.do) return args;
    const block: Term = { kind: "quoted", body: call.blocks.do, scope, at: call.at };
    return [...args, keywordList({ do: block }, call.at)];
  }

  /** The clauses that a name refers to here: the module's own, else imported ones. */
  visibleClauses(name: string, scope: Scope): FunctionClause[] | undefined {
    return (
      scope.module.functions.get(name) ??
      scope.imports.map((module) => this.clausesIn(module, name, scope)).find(isPresent)
    );
  }

  clausesIn(module: string, name: string, scope: Scope): FunctionClause[] | undefined {
    if (isStandardModule(module)) return undefined;
    const state = module === scope.module.name ? scope.module : this.environment.module(module);
    return state?.functions.get(name);
  }

  invoke(clauses: FunctionClause[] | undefined, given: Term[], caller: Scope): Term | undefined {
    if (!clauses) return undefined;
    const args = this.#withDefaults(clauses, given);
    const candidates = clauses
      .filter(({ params, body }) => body && params.length === args.length)
      .map((clause) => ({ ...clause, params: clause.params.map(withoutDefault) }));
    const scopeOf = ({ scope, attributes, macro }: FunctionClause): Scope => ({
      ...scope,
      attributes,
      caller: macro ? caller : undefined,
    });
    const chosen = chooseClause(candidates, args, scopeOf, this.evaluate);
    return chosen?.clause.body && this.#enter(chosen.clause.body, chosen.scope, chosen.clause.at);
  }

  #withDefaults(clauses: FunctionClause[], given: Term[]): Term[] {
    if (clauses.some(({ params }) => params.length === given.length)) return given;
    const head = clauses.find(({ params }) => params.some((param) => isOperator(param, "\\\\")));
    if (!head) return given;
    const defaults = head.params
      .slice(given.length)
      .map((p) => isOperator(p, "\\\\") && p.operands[1]);
    if (!defaults.every(isPresent)) return given;
    return [...given, ...defaults.map((node) => this.evaluate(node, head.scope))];
  }

  #enter(body: Node[], scope: Scope, at: Span): Term {
    if (this.#depth >= MAX_CALL_DEPTH)
      return unknown("these functions call each other too deeply", at);
    this.#depth++;
    const result = this.#folding(true, () => this.#block(body, scope, at));
    this.#depth--;
    return result;
  }

  #folding(enabled: boolean, run: () => Term): Term {
    const before = this.#inExpression;
    this.#inExpression = !enabled;
    const result = run();
    this.#inExpression = before;
    return result;
  }

  #block(body: Node[], outer: Scope, at: Span): Term {
    let scope = outer;
    let value: Term | undefined;
    for (const statement of body) {
      if (isOperator(statement, "=")) ({ scope, value } = this.assign(statement, scope));
      else value = this.evaluate(statement, scope);
    }
    return value ?? nil(at);
  }

  #items(nodes: Node[], scope: Scope): Term[] {
    const isSpliced = (node: Node) =>
      isOperator(node, "|") || isLocalCall(node, "unquote_splicing");
    if (!nodes.some(isSpliced)) return nodes.map((node) => this.evaluate(node, scope));
    return nodes.flatMap((node) => {
      if (isLocalCall(node, "unquote_splicing")) return itemsOf(this.#unquote(node, scope));
      if (!isOperator(node, "|")) return [this.evaluate(node, scope)];
      const [head, tail] = node.operands.map((operand) => this.evaluate(operand, scope));
      return [...(head ? [head] : []), ...itemsOf(tail)];
    });
  }

  #evaluate(node: Node, scope: Scope): Term {
    const { at } = node;
    switch (node.kind) {
      case "atom":
      case "string":
      case "number":
        return node;
      case "alias":
        return moduleTerm(expandAlias(node.name, scope.aliases), at);
      case "variable":
        return this.#variable(node.name, scope, at);
      case "list":
        return list(this.#items(node.items, scope), at);
      case "tuple":
        return tuple(this.#items(node.items, scope), at);
      case "pair":
        return tuple(this.#items([node.key, node.value], scope), at);
      case "map": {
        if (node.items.some((item) => item.kind !== "pair"))
          return unknown("map updates are not evaluated", at);
        const struct = node.struct && moduleOf(this.evaluate(node.struct, scope));
        return { kind: "map", struct, items: this.#items(node.items, scope), at };
      }
      case "interpolation": {
        const parts = node.parts.map((part) => this.evaluate(part, scope));
        const texts = parts.map((part) => moduleOf(part)?.replace(/^/, "Elixir.") ?? textOf(part));
        if (!texts.every(isPresent)) return callTerm("<>", parts, at);
        const text = boundedText(texts, at);
        return node.into === "atom" && text.kind === "string" ? atom(text.value, at) : text;
      }
      case "block":
        return this.#block(node.body, scope, at);
      case "fn":
        return { kind: "function", clauses: node.clauses, scope, at };
      case "operator":
        return this.#operator(node, scope);
      case "call":
        return this.#call(node, scope);
      default:
        return unknown("this kind of expression is not evaluated", at);
    }
  }

  #variable(name: string, scope: Scope, at: Span): Term {
    if (name === "__MODULE__") return moduleTerm(scope.module.name, at);
    if (name === "__DIR__") return string(posix.dirname(at.file), at);
    if (name === "__CALLER__" && scope.caller) return macroEnv(scope.caller.module, at);
    return (!this.#inExpression && scope.variables.get(name)) || { kind: "variable", name, at };
  }

  #operator(node: Operator, scope: Scope): Term {
    const { name, at, operands } = node;
    const [first, second] = operands;
    if (!first) return unknown("this is unfinished", at);
    const symbolic = (args: Term[]) => callTerm(name, args, at);

    if (name === "@") {
      const attribute = first.kind === "variable" ? first.name : "";
      const value = (scope.attributes ?? scope.module.attributes).get(attribute);
      return value ?? unknown(`\`@${attribute}\` is not set where Ash Lens can see it`, at);
    }
    if (name === "&") return this.#capture(first, scope, at);
    if (name === "|>" && second?.kind === "call")
      return this.#call({ ...second, args: [first, ...second.args] }, scope);
    if (name === "^") return symbolic([this.#folding(true, () => this.evaluate(first, scope))]);

    const left = this.evaluate(first, scope);
    if (name === "." && left.kind === "module" && second?.kind === "alias")
      return moduleTerm(`${left.name}.${second.name}`, at);
    if (this.#inExpression) return symbolic([left, ...this.#items(operands.slice(1), scope)]);
    if (name === ".()") return this.#apply(left, this.#items(operands.slice(1), scope));
    if (!second) return applyUnary(name, left, at) ?? symbolic([left]);

    const stopsOn =
      name === "||" || name === "or" ? true : name === "&&" || name === "and" ? false : undefined;
    if (stopsOn !== undefined)
      return isTruthy(left) === !stopsOn ? this.evaluate(second, scope) : left;
    const right = this.evaluate(second, scope);
    const unknownSide = [left, right].find((side) => !isKnown(side));
    return applyBinary(name, left, right, at) ?? unknownSide ?? symbolic([left, right]);
  }

  /** `&1`, `&(&1 + 1)` and `&Module.name/1`. */
  #capture(operand: Node, scope: Scope, at: Span): Term {
    if (operand.kind === "number") return this.#variable(`&${operand.value}`, scope, at);
    const [target, arity] = isOperator(operand, "/") ? operand.operands : [];
    const named =
      arity?.kind === "number" && (target?.kind === "call" || target?.kind === "variable");
    const params = Array.from(
      { length: Math.min(named ? arity.value : highestCapture(operand), 255) },
      (_, index): Node => ({ kind: "variable", name: `&${index + 1}`, at }),
    );
    const receiver = target?.kind === "call" ? target.receiver : undefined;
    const body: Node = named ? { ...localCall(target.name, params, at), receiver } : operand;
    const clauses = [{ kind: "clause" as const, params, guard: undefined, body: [body], at }];
    return { kind: "function", clauses, scope, at };
  }

  readonly #apply = (fn: Term, args: Term[]): Term => {
    if (fn.kind !== "function") return asUnknown(fn);
    const chosen = chooseClause(fn.clauses, args, () => fn.scope, this.evaluate);
    if (!chosen) return unknown("it is unclear which clause of this function applies", fn.at);
    return this.#enter(chosen.clause.body, chosen.scope, fn.at);
  };

  #call(call: Call, scope: Scope): Term {
    const { name, nameAt, at } = call;
    const receiver = call.receiver && this.evaluate(call.receiver, scope);
    if (moduleOf(receiver) === "Kernel" && !this.#inExpression) {
      // `Kernel.||(a, b)` is the operator, and `Kernel.if(…)` is the macro.
      if (KERNEL_OPERATOR.test(name))
        return this.#operator({ kind: "operator", name, operands: call.args, at }, scope);
      if (CONTROL_FLOW.includes(name)) return this.#call({ ...call, receiver: undefined }, scope);
    }
    const symbolic = (args: Term[]): Term => ({ kind: "call", name, nameAt, receiver, args, at });
    if (isLocalCall(call, "unquote")) return this.#unquote(call, scope);
    if (this.#inExpression || name === "expr")
      return this.#folding(false, () => symbolic(this.#expressionArguments(call, scope)));
    if (isLocalCall(call, "quote")) return this.#quote(call, scope);
    if (isLocalCall(call, ...CONTROL_FLOW)) {
      const branches = branchesOf(call, scope, this.evaluate);
      if (!Array.isArray(branches)) return branches;
      const values = branches.map((branch) => this.#block(branch.body, branch.scope, at));
      return name === "for" ? boundedList(values, at) : (values[0] ?? nil(at));
    }

    const args = this.argumentsOf(call, scope);
    if (receiver?.kind === "map")
      return fetchKey(receiver, atom(name, at), undefined) ?? symbolic(args);
    if (receiver?.kind === "module")
      return this.#callRemote(receiver.name, name, args, scope, at) ?? symbolic(args);
    if (receiver) return symbolic(args);
    const own = this.#callClauses(this.visibleClauses(name, scope), args, scope);
    return own ?? this.#callRemote("Kernel", name, args, scope, at) ?? symbolic(args);
  }

  /** Inside an expression the blocks of `if` and `cond` are arguments like any other. */
  #expressionArguments(call: Call, scope: Scope): Term[] {
    const blocks = Object.entries(call.blocks ?? {}).map(([key, body = []]) => {
      const values = body.map((node) =>
        node.kind === "clause"
          ? tuple(this.#items(childrenOf(node), scope), node.at)
          : this.evaluate(node, scope),
      );
      const [only] = values;
      return [key, only && body[0]?.kind !== "clause" ? only : list(values, call.at)] as const;
    });
    const args = this.#items(call.args, scope);
    return blocks.length > 0 ? [...args, keywordList(Object.fromEntries(blocks), call.at)] : args;
  }

  #callRemote(
    module: string,
    name: string,
    args: Term[],
    scope: Scope,
    at: Span,
  ): Term | undefined {
    if ((module === "Mix" && name === "env") || (module === "Kernel" && name === "config_env"))
      return atom(this.environment.mixEnv, at);
    if (module === "Kernel" && name === "apply") {
      const [target, callee] = [moduleOf(args[0]), textOf(args[1])];
      return target && callee
        ? this.#callRemote(target, callee, itemsOf(args[2]), scope, at)
        : undefined;
    }
    // A macro's arguments are values already, so only a `quote` has anything left to evaluate.
    if (module === "Code" && name === "eval_quoted" && args[0] && itemsOf(args[1]).length === 0)
      return tuple([this.#valueOfQuoted(args[0], scope), list([], at)], at);
    return (
      callStandard(module, name, args, { at, apply: this.#apply }) ??
      this.#callClauses(this.clausesIn(module, name, scope), args, scope) ??
      this.environment.libraryCall(module, name, args, at)
    );
  }

  #callClauses(
    clauses: FunctionClause[] | undefined,
    args: Term[],
    scope: Scope,
  ): Term | undefined {
    const result = this.invoke(clauses, args, scope);
    return result && clauses?.[0]?.macro ? this.#valueOfQuoted(result, scope) : result;
  }

  #valueOfQuoted(term: Term, scope: Scope): Term {
    if (term.kind !== "quoted") return term;
    return this.#enter(term.body, scopeForQuoted(term.scope, scope), term.at);
  }

  #quote(call: Call, scope: Scope): Term {
    const bound = keywordArgument(call, "bind_quoted");
    const variables = new Map(
      entriesOf(bound && this.evaluate(bound, scope)).map(({ key, value }) => [key.name, value]),
    );
    // With `bind_quoted`, an `unquote` inside is a fragment that sees the quote's own variables.
    const unquoting = bound ? undefined : scope;
    return {
      kind: "quoted",
      body: call.blocks?.do ?? [],
      scope: { ...scope, variables, unquoting },
      at: call.at,
    };
  }

  /** The value of an `unquote`, which may be quoted code. */
  unquoted(call: Call, scope: Scope): Term {
    const [argument] = call.args;
    if (!argument) return unknown("this is unfinished", call.at);
    return this.#folding(true, () => this.evaluate(argument, scope.unquoting ?? scope));
  }

  #unquote(call: Call, scope: Scope): Term {
    return this.#valueOfQuoted(this.unquoted(call, scope), scope);
  }
}

function highestCapture(node: Node): number {
  const [operand] = isOperator(node, "&") ? node.operands : [];
  if (operand?.kind === "number") return operand.value;
  return Math.max(0, ...childrenOf(node).map(highestCapture));
}
