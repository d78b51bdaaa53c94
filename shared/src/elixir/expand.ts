import { compact, NONE } from "../collections";
import { declareModule, withAliasStatement, type Aliases } from "./aliases";
import { branchesOf, CONTROL_FLOW } from "./control-flow";
import { Evaluator } from "./evaluator";
import { macroEnv, scopeForQuoted, type Environment } from "./scope";
import type { Span } from "./span";
import {
  fragmentHead,
  functionHead,
  isLocalCall,
  isOperator,
  keywordArgument,
  withoutDefault,
  type Call,
  type FunctionHead,
  type Node,
} from "./syntax";
import {
  asUnknown,
  atomOf,
  isKnown,
  list,
  moduleOf,
  unknown,
  type ModuleState,
  type Scope,
  type Term,
  type Unknown,
} from "./term";

/** A statement of a DSL, such as `attribute :name, :string do … end`, with its values worked out. */
export interface Statement {
  name: string;
  args: Term[];
  body: Statement[];
  /** Parts of the body that could not be read, and might have declared anything. */
  gaps: Unknown[];
  nameAt: Span;
  at: Span;
}

export interface Use {
  module: string;
  options: Term;
  /** Whether its `__using__` was found and expanded in place. */
  expanded: boolean;
  at: Span;
}

/** The body of a module or statement, while it is being read. */
type Sink = Pick<Statement, "body" | "gaps">;

export interface Expansion extends ModuleState, Sink {
  uses: Use[];
  /** Every module that some part of the body imports. */
  imports: string[];
  /** The module defines functions under names that cannot be worked out. */
  hasUnknownFunctions: boolean;
  /** The aliases in force at the end of the body. */
  aliases: Aliases;
}

const DEFINITIONS = ["def", "defp", "defmacro", "defmacrop"];
const IRRELEVANT = ["defimpl", "defprotocol", "defguard", "defguardp", "defoverridable"];
const TYPESPECS = ["spec", "type", "typep", "opaque", "callback", "macrocallback"];
const MAX_MACRO_DEPTH = 20;

/** Walks the body of a module or script as the compiler would, expanding the macros it can see. */
export function expand(
  source: { name: string; body: Node[]; aliases: Aliases },
  environment: Environment,
): Expansion {
  const expansion: Expansion = {
    name: source.name,
    attributes: new Map(),
    functions: new Map(),
    body: [],
    gaps: [],
    uses: [],
    imports: [],
    hasUnknownFunctions: false,
    aliases: source.aliases,
  };
  const scope = { module: expansion, aliases: source.aliases, imports: [], variables: new Map() };
  const expander = new Expander(expansion, new Evaluator(environment));
  // Functions are known up front, so that one can be used above its definition.
  for (const node of source.body)
    if (isLocalCall(node, ...DEFINITIONS)) expander.define(node, scope);
  const end = expander.run(source.body, scope, expansion);
  expander.runHooks(end);
  expansion.aliases = end.aliases;
  return expansion;
}

class Expander {
  #macroDepth = 0;
  readonly #hooks: Term[] = [];

  constructor(
    private readonly module: Expansion,
    private readonly evaluator: Evaluator,
  ) {}

  run(body: Node[], scope: Scope, sink: Sink): Scope {
    return body.reduce((current, node) => this.#statement(node, current, sink), scope);
  }

  /** Expands the macros that `@before_compile` names, as the compiler does at the end of the body. */
  runHooks(scope: Scope): void {
    // A hook may add further hooks, and one that adds itself would never end.
    for (const hook of this.#hooks.slice(0, MAX_MACRO_DEPTH)) {
      const [target, name] = hook.kind === "tuple" ? hook.items : [hook];
      const module = moduleOf(target);
      const clauses =
        module &&
        this.evaluator.clausesIn(module, atomOf(name)?.name ?? "__before_compile__", scope);
      const env = macroEnv(this.module, hook.at);
      const code =
        clauses && clauses[0]?.macro ? this.evaluator.invoke(clauses, [env], scope) : undefined;
      // Spark has gathered the DSL by then, so a hook can add only functions.
      const rest: Sink = { body: [], gaps: [] };
      if (code) this.#inject(code, scope, rest);
      this.module.hasUnknownFunctions ||= !code || rest.gaps.length > 0;
    }
  }

  define(call: Call, scope: Scope, attributes?: ModuleState["attributes"]): void {
    const head = functionHead(call);
    if (head && head.name !== "unquote")
      return this.#addClause(call, head, call.blocks?.do, scope, attributes);
    // A computed name needs the variables around it, which only the walk through the body has.
    if (!attributes) return;
    const fragment = fragmentHead(call);
    const name = fragment && atomOf(this.evaluator.unquoted(fragment.name, scope))?.name;
    if (name) this.#addClause(call, { ...fragment, name }, call.blocks?.do, scope, attributes);
    else this.module.hasUnknownFunctions = true;
  }

  #addClause(
    call: Call,
    { name, params, guard }: FunctionHead,
    body: Node[] | undefined,
    scope: Scope,
    attributes?: ModuleState["attributes"],
  ): void {
    const others = (this.module.functions.get(name) ?? []).filter(({ at }) => at !== call.at);
    const macro = call.name.startsWith("defmacro");
    const clause = { macro, params, guard, body, scope, attributes, at: call.at };
    this.module.functions.set(name, [...others, clause]);
  }

  /** A delegate is a function that passes its arguments on. */
  #delegate(call: Call, scope: Scope): void {
    const [head, receiver] = [functionHead(call), keywordArgument(call, "to")];
    if (!head || !receiver || head.name === "unquote") {
      this.module.hasUnknownFunctions = true;
      return;
    }
    const renamed = keywordArgument(call, "as");
    const name = renamed?.kind === "atom" ? renamed.name : head.name;
    const args = head.params.map(withoutDefault);
    const body: Call = { ...call, name, receiver, args, parens: true, blocks: undefined };
    this.#addClause(call, head, [body], scope, this.module.attributes);
  }

  #statement(node: Node, scope: Scope, sink: Sink): Scope {
    if (!this.evaluator.step()) {
      if (sink.gaps.length === 0)
        sink.gaps.push(unknown("expanding this takes too many steps", node.at));
      return scope;
    }
    if (node.kind === "block") return this.run(node.body, scope, sink);
    if (isOperator(node, "=")) return this.evaluator.assign(node, scope).scope;
    if (isOperator(node, "@")) this.#setAttribute(node.operands[0], scope);
    else if (node.kind === "call") return this.#call(node, scope, sink);
    else if (node.kind === "variable") sink.body.push(emptyStatement(node.name, node.at, node.at));
    else if (node.kind === "operator")
      sink.gaps.push(unknown("this statement is not evaluated", node.at));
    return scope;
  }

  #setAttribute(node: Node | undefined, scope: Scope): void {
    if (node?.kind !== "call" || !node.args[0] || TYPESPECS.includes(node.name)) return;
    const value = this.evaluator.evaluate(node.args[0], scope);
    if (node.name === "before_compile") this.#hooks.push(value);
    this.module.attributes = new Map(this.module.attributes).set(node.name, value);
  }

  #call(call: Call, scope: Scope, sink: Sink): Scope {
    const { evaluate } = this.evaluator;
    const resolve = (node: Node | undefined) => node && moduleOf(evaluate(node, scope));
    if (call.receiver) {
      const module = resolve(call.receiver);
      const clauses = module ? this.evaluator.clausesIn(module, call.name, scope) : undefined;
      if (clauses?.[0]?.macro) return this.#macro(call, clauses, scope, sink);
      if (sink !== this.module && !clauses) sink.gaps.push(asUnknown(evaluate(call, scope)));
      return scope;
    }

    if (IRRELEVANT.includes(call.name)) return scope;
    if (call.name === "defdelegate") {
      this.#delegate(call, scope);
      return scope;
    }
    if (DEFINITIONS.includes(call.name)) {
      this.define(call, scope, this.module.attributes);
      return scope;
    }
    if (CONTROL_FLOW.includes(call.name)) {
      const branches = branchesOf(call, scope, evaluate);
      if (!Array.isArray(branches)) sink.gaps.push(branches);
      else for (const branch of branches) this.run(branch.body, branch.scope, sink);
      return scope;
    }
    switch (call.name) {
      case "alias":
      case "require":
        return { ...scope, aliases: withAliasStatement(call, scope.aliases, resolve) };
      case "defmodule":
        return { ...scope, aliases: declareModule(call, scope.aliases, this.module.name).aliases };
      case "import": {
        const module = resolve(call.args[0]);
        this.module.imports.push(module ?? "");
        return module ? { ...scope, imports: [...scope.imports, module] } : scope;
      }
      case "use":
        return this.#use(call, scope, sink);
      case "unquote":
      case "unquote_splicing":
        return this.#inject(this.evaluator.unquoted(call, scope), scope, sink);
    }

    const clauses = this.evaluator.visibleClauses(call.name, scope);
    if (clauses?.[0]?.macro) return this.#macro(call, clauses, scope, sink);
    const statement = emptyStatement(call.name, call.nameAt, call.at);
    statement.args = call.args.map((arg) => evaluate(arg, scope));
    if (call.blocks?.do) {
      const inner: Sink = { body: [], gaps: [] };
      this.run(call.blocks.do, scope, inner);
      statement.body = compact(inner.body);
      statement.gaps = compact(inner.gaps);
    }
    sink.body.push(statement);
    return scope;
  }

  #use(call: Call, scope: Scope, sink: Sink): Scope {
    const [target, options = list([], call.at)] = this.evaluator.argumentsOf(call, scope);
    if (target?.kind !== "module") {
      if (target) sink.gaps.push(asUnknown(target));
      return scope;
    }
    const code = this.evaluator.invoke(
      this.evaluator.clausesIn(target.name, "__using__", scope),
      [options],
      scope,
    );
    this.module.uses.push({ module: target.name, options, expanded: !!code, at: call.at });
    return code ? this.#inject(code, scope, sink) : scope;
  }

  #macro(call: Call, clauses: Parameters<Evaluator["invoke"]>[0], scope: Scope, sink: Sink): Scope {
    const code = this.evaluator.invoke(clauses, this.evaluator.argumentsOf(call, scope), scope);
    return this.#inject(
      code ?? unknown(`the macro \`${call.name}\` cannot be expanded`, call.at),
      scope,
      sink,
    );
  }

  /** Runs the code that a macro returned. Its aliases and imports stay in force for the caller. */
  #inject(code: Term, scope: Scope, sink: Sink): Scope {
    if (code.kind === "list")
      return code.items.reduce((now, part) => this.#inject(part, now, sink), scope);
    if (!isKnown(code)) sink.gaps.push(asUnknown(code));
    if (code.kind !== "quoted") return scope;
    if (this.#macroDepth >= MAX_MACRO_DEPTH) {
      sink.gaps.push(unknown("these macros expand into each other without end", code.at));
      return scope;
    }
    const before = scopeForQuoted(code.scope, scope);
    this.#macroDepth++;
    const after = this.run(code.body, before, sink);
    this.#macroDepth--;
    const added = [...after.aliases].filter(([short, full]) => before.aliases.get(short) !== full);
    return {
      ...scope,
      aliases: new Map([...scope.aliases, ...added]),
      imports: [...scope.imports, ...after.imports.slice(before.imports.length)],
    };
  }
}

function emptyStatement(name: string, nameAt: Span, at: Span): Statement {
  return { name, args: NONE, body: NONE, gaps: NONE, nameAt, at };
}

/** The result of calling one of a module's functions, or `undefined` if it has none of that name. */
export function callFunction(
  module: ModuleState,
  name: string,
  args: Term[],
  environment: Environment,
): Term | undefined {
  const clauses = module.functions.get(name)?.filter(({ params }) => params.length === args.length);
  const [first] = clauses ?? [];
  if (!first) return undefined;
  const result = new Evaluator(environment).invoke(clauses, args, first.scope);
  return result ?? unknown(`it is unclear which clause of \`${name}\` applies`, first.at);
}

/** Whether a module has a function, or might have it from code that cannot be read. */
export function mayDefine(
  module: { functions: ReadonlyMap<string, unknown>; hasUnknownFunctions: boolean },
  name: string,
): boolean {
  return module.functions.has(name) || module.hasUnknownFunctions;
}
