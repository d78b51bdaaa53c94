import { declareModule, withAliasStatement } from "../../elixir/aliases";
import { FILTER, LOAD } from "../../dsl/meaning";
import { Evaluator } from "../../elixir/evaluator";
import { spanKey } from "../../elixir/span";
import {
  childrenOf,
  functionHead,
  isOperator,
  takesArity,
  type Call,
  type Clause,
  type Node,
  type Operator,
} from "../../elixir/syntax";
import type { FunctionClause, Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import { interfaceFunction, isDslModule } from "../interfaces";
import { readAshCall, takesExpression } from "./ash-calls";
import type { SiteCollector } from "./code-site";
import { noteActorReads, noteDslValue, wordsIn } from "./dsl-values";
import { argumentsFor, CHECK_CALLBACKS, entryPoints } from "./entry-points";
import { noteName, readKey } from "./fields";
import { readInterfaceCall } from "./interface-calls";
import { mayBeWritten, visitFunction } from "./function-sites";
import { visitKey } from "./name-sites";
import type { Observations } from "./observations";
import { bindPattern, takesWholeKind, valueOfStruct } from "./patterns";
import {
  isFunction,
  moduleAt,
  pairsIn,
  tokenOf,
  type CallArgument,
  type CodeScope,
  type Reader,
  type Token,
} from "./reader";
import { readStandardCall } from "./standard-calls";
import { expectsSuccess, loosenVariable, nested, withoutEctoBindings } from "./scopes";
import { wholeProject } from "./surroundings";
import {
  doubted,
  either,
  isOwned,
  isPlain,
  itemOf,
  listOf,
  loosened,
  OTHER,
  tupleOf,
  valueKey,
  type CodeValue,
} from "./value";

const MAX_CALL_DEPTH = 6;
/** The most nodes that are read for one call, including the calls that it makes. */
const MAX_STEPS_A_CALL = 20_000;

const TYPESPECS = /^(spec|typep?|opaque|(macro)?callback)$/;
/** Callbacks take a subject, options and a context. A function of fewer parameters only shares the name. */
const CALLBACK_ARITY = 3;
const UNKNOWN_ARGUMENT: CallArgument = { node: undefined, value: undefined };

/**
 * Follows records, queries and changesets through the functions of a file, to tell which resource each
 * name belongs to. A function is read once by itself, and again for each kind of value that it is called with.
 * Values and the work for one call both have a limit, so the work grows with the text and no faster.
 */
export class CodeReader implements Reader {
  /** The functions that were not followed to the end, by name. Some places in them are less certain. */
  readonly tooHard = new Set<string>();
  /** A node whose value is unknown or `OTHER` has no entry. */
  readonly #values = new Map<Node, CodeValue>();
  readonly #terms = new Map<string, Term>();
  /** The maps that module attributes hold, by module and name. */
  readonly #attributes = new Map<string, CodeValue>();
  readonly #results = new Map<string, CodeValue | undefined>();
  /** The functions and clauses that have been read, or are waiting in `#deferred`. */
  readonly #entered = new Set<unknown>();
  /** Readings that wait for the end of the file, such as that of a private function that nothing has called. */
  readonly #deferred: (() => void)[] = [];
  #depth = 0;
  #stepsLeft = 0;

  constructor(
    readonly project: Project,
    readonly observations: Observations,
    readonly surroundings = wholeProject(project),
    readonly sites?: SiteCollector,
  ) {}

  readFile(body: Node[]): void {
    const module = { name: "", attributes: new Map(), functions: new Map() };
    this.#block(body, {
      module,
      aliases: new Map(),
      imports: [],
      variables: new Map(),
      home: undefined,
    });
    for (const read of this.#deferred) read();
    this.#deferred.length = 0;
    this.#terms.clear();
    this.#values.clear();
  }

  #block(body: Node[] | undefined, outer: CodeScope): CodeValue | undefined {
    const scope = nested(outer);
    return body?.map((node) => this.read(node, scope)).at(-1) ?? (body?.length ? undefined : OTHER);
  }

  read(node: Node | undefined, scope: CodeScope): CodeValue | undefined {
    if (!node) return undefined;
    this.#stepsLeft--;
    if (node.kind === "atom" || node.kind === "string" || node.kind === "number") return OTHER;
    const value = this.#node(node, scope);
    if (value && value !== OTHER) this.#values.set(node, value);
    else this.#values.delete(node);
    return value;
  }

  valueAt(node: Node): CodeValue | undefined {
    return this.#values.get(node);
  }

  evaluate(node: Node, scope: CodeScope): Term {
    const key = spanKey(node.at);
    const term =
      this.#terms.get(key) ??
      new Evaluator(this.surroundings.environment).evaluate(node, {
        ...scope,
        variables: new Map(),
      });
    this.#terms.set(key, term);
    return term;
  }

  #node(node: Node, scope: CodeScope): CodeValue | undefined {
    switch (node.kind) {
      case "alias":
      case "variable":
        return this.#named(node, scope);
      case "block":
        return this.#block(node.body, scope);
      case "fn":
        return this.#unapplied(node, scope);
      case "operator":
        return this.#operator(node, scope);
      case "call":
        return this.#call(node, scope, []);
      case "map":
        return this.#map(node, scope);
      case "clause":
        return this.#clauses([node], [], scope);
      default: {
        const parts = childrenOf(node).map((part) => this.read(part, scope));
        if (node.kind === "tuple") return tupleOf(tokenOf(node.items[0])?.name, parts);
        if (node.kind !== "list") return node.kind === "interpolation" ? OTHER : undefined;
        return node.items.some(({ kind }) => kind === "pair")
          ? { kind: "literal", nodes: [node] }
          : listOf(either(parts));
      }
    }
  }

  #named(node: Node & { name: string }, scope: CodeScope): CodeValue | undefined {
    const isModule = node.kind !== "variable" || node.name === "__MODULE__";
    if (isModule) {
      const value = valueOfStruct(this, node, scope);
      return isOwned(value) ? { ...value, kind: "query" } : OTHER;
    }
    const value = scope.variables.get(node.name);
    // A map in a variable may be put to other uses too.
    if (value?.kind === "literal" || itemOf(value)?.kind === "literal")
      return doubted(value, "mapInVariable");
    return (
      (value?.kind === "list" && !value.item ? undefined : value) ??
      this.surroundings.guess(node.name)
    );
  }

  #map(node: Node & { kind: "map" }, scope: CodeScope): CodeValue | undefined {
    const [update] = node.items.filter((item) => isOperator(item, "|"));
    const base = update && this.read(update.operands[0], scope);
    for (const item of update ? update.operands.slice(1) : node.items) this.read(item, scope);
    const value = valueOfStruct(this, node.struct, scope) ?? base;
    if (!update && !node.struct) return { kind: "literal", nodes: [node] };
    for (const { key } of pairsIn(node)) {
      // The compiler checks the keys of a struct that is named.
      if (!node.struct) visitKey(this, key, value, "key");
      readKey(this, value, key);
    }
    return value?.kind === "literal" ? { ...value, reshaped: value.reshaped ?? "values" } : value;
  }

  /** Reads a function whose caller is not known. Its arguments are unknown, unless it is a callback in the DSL. */
  #unapplied(node: Node, scope: CodeScope): undefined {
    const { word = "", home = scope.home } =
      this.surroundings.closure(node.at, scope.module.name) ?? {};
    this.apply(node, argumentsFor(word, home), { ...scope, home });
    return undefined;
  }

  apply(
    node: Node | undefined,
    args: (CodeValue | undefined)[],
    outer: CodeScope,
  ): CodeValue | undefined {
    this.#entered.add(node);
    const scope = outer.isDsl ? { ...outer, isDsl: false } : outer;
    if (node?.kind === "fn") return this.#clauses(node.clauses, args, scope);
    const body = isOperator(node, "&") ? node.operands[0] : undefined;
    const [target, arity] = isOperator(body, "/") ? body.operands : [];
    if (arity?.kind === "number" && (target?.kind === "call" || target?.kind === "variable")) {
      const given = Array.from({ length: Math.min(arity.value, 10) }, (_, index) => ({
        node: undefined,
        value: args[index],
      }));
      const { name, at } = target;
      const callee = target.kind === "call" ? target : { name, nameAt: at, receiver: undefined };
      return this.#invoke(callee, given, scope);
    }
    const inner = nested(scope);
    args.forEach((value, index) => inner.variables.set(`&${index + 1}`, value));
    return body?.kind === "number" ? undefined : this.read(body, inner);
  }

  #clauses(
    clauses: Pick<Clause | FunctionClause, "params" | "guard" | "body">[],
    args: (CodeValue | undefined)[],
    outer: CodeScope,
  ): CodeValue | undefined {
    return either(
      clauses.map(({ params, guard, body }, position) => {
        const scope = nested(outer);
        params.forEach((param, index) => {
          const isLeftOver =
            isOwned(args[index]) &&
            clauses.slice(0, position).some((one) => takesWholeKind(one.params[index]));
          bindPattern(this, param, isLeftOver ? loosened(args[index]) : args[index], scope);
        });
        this.read(guard, scope);
        return this.#block(body, scope);
      }),
    );
  }

  #operator(node: Operator, scope: CodeScope): CodeValue | undefined {
    const { name, operands } = node;
    const [left, right] = operands;
    if (name === "&")
      return left?.kind === "number"
        ? scope.variables.get(`&${left.value}`)
        : this.#unapplied(node, scope);
    if (name === "." && right?.kind === "alias") return this.#named(node, scope);
    if (name === "@") return this.#attribute(left, scope);
    if (name === "=" || name === "<-") {
      const value = this.read(right, scope);
      bindPattern(this, left, value, scope);
      return value;
    }
    const first = this.read(left, scope);
    if (name === "|>" && right?.kind === "call")
      return this.#call(right, scope, [{ node: left, value: first }]);
    const others = operands.slice(1).map((operand) => this.read(operand, scope));
    if (name === "[]" && right?.kind === "atom") {
      // `form[:title]` names an input of the form's action.
      if (first?.kind === "changeset") return noteName(this, right, first, "input");
      return first ? readKey(this, first, right) : this.surroundings.guess(right.name);
    }
    if (name === "&&" || name === "and") return others[0];
    if (name === "||" || name === "++") return either([first, ...others]);
    return name === "^" ? first : OTHER;
  }

  /** `@name value` sets an attribute, and `@name` reads it. */
  #attribute(node: Node | undefined, scope: CodeScope): CodeValue | undefined {
    if (node?.kind !== "variable" && node?.kind !== "call") return undefined;
    const key = `${scope.module.name} ${node.name}`;
    if (node.kind === "variable")
      return this.#attributes.get(key) ?? this.surroundings.guess(node.name);
    const value = TYPESPECS.test(node.name) ? undefined : this.read(node.args[0], scope);
    const held = passedOn(value);
    if (held?.kind === "literal" || held?.kind === "query") this.#attributes.set(key, held);
    else this.#attributes.delete(key);
    return undefined;
  }

  #pinsIn(node: Node, scope: CodeScope): void {
    if (isOperator(node, "^")) this.read(node.operands[0], scope);
    else for (const part of childrenOf(node)) this.#pinsIn(part, scope);
  }

  #call(call: Call, outer: CodeScope, piped: CallArgument[]): CodeValue | undefined {
    const { receiver, name, nameAt } = call;
    const scope = withoutEctoBindings(call, outer);
    const module = moduleAt(receiver, scope);
    if (receiver && !module && call.args.length === 0 && !call.parens && piped.length === 0) {
      const [holder, token] = [this.read(receiver, scope), { name, at: nameAt }];
      if (name === "__struct__") loosenVariable(receiver, scope);
      visitKey(this, token, holder, "bare");
      return readKey(this, holder, token);
    }
    const isImported = !receiver || module === "Ash.Expr" || module === "Ash.Policy.Check.Builtins";
    const special = isImported ? this.#special(call, scope, piped) : undefined;
    if (special) return special.value;
    // Most statements of a DSL hold no code, as in `attribute :title, :string, public?: true`.
    if (scope.isDsl && this.surroundings.onlyProof && isPlainDsl(call)) return undefined;

    if (!module) this.read(receiver, scope);
    const isMacro = (module ? [module] : scope.imports).some((host) => takesExpression(host, name));
    const args = call.args.map((node, index): CallArgument => {
      const isExpression = isMacro && index + piped.length > 0;
      if (isExpression) this.#pinsIn(node, scope);
      return { node, value: isExpression || isFunction(node) ? undefined : this.read(node, scope) };
    });
    const functions = call.args.filter(isFunction);
    for (const node of functions) this.#entered.delete(node);
    const isOpaque = receiver ? !module : scope.isDsl;
    const value = isOpaque ? undefined : this.#invoke(call, [...piped, ...args], scope);
    if (name === "is_struct" || name === "match?")
      for (const node of call.args) loosenVariable(node, scope);
    for (const node of functions) if (!this.#entered.has(node)) this.#unapplied(node, scope);
    if (call.blocks) for (const block of Object.values(call.blocks)) this.#block(block, scope);
    return value;
  }

  #invoke(
    { receiver, name, nameAt }: Pick<Call, "receiver" | "name" | "nameAt">,
    args: CallArgument[],
    scope: CodeScope,
  ): CodeValue | undefined {
    const { project } = this;
    // The call that a `defdelegate` stands for has no name of its own in the text.
    const token: Token | undefined =
      receiver && receiver.at.end > nameAt.start ? undefined : { name, at: nameAt };
    const hosts = receiver
      ? [moduleAt(receiver, scope) ?? ""]
      : [scope.module.name, ...scope.imports, "Kernel"];
    for (const host of hosts) {
      const known =
        readAshCall(this, host, name, token, args, scope) ??
        readStandardCall(this, host, name, args, scope);
      if (known) return known.value;
      const source =
        host === scope.module.name ? scope.module : this.surroundings.functionsOf(host);
      const clauses = source?.functions
        .get(name)
        ?.filter(({ macro, body, params }) => !macro && body && takesArity(params, args.length));
      if (source && clauses?.length) return this.#enter(source, name, clauses, args, scope);
      const defined = interfaceFunction(project, host, name);
      if (token && (receiver ?? defined)) visitFunction(this, host, token, args.length, defined);
      if (defined && !(this.surroundings.onlyProof && mayBeWritten(project, host, name)))
        return readInterfaceCall(this, defined, token, args, scope);
    }
    // A function without source, such as `book_fixture()`, is often named after the resource that it returns.
    return receiver
      ? undefined
      : this.surroundings.guess(name.replace(/(_fixture|_factory)?!?$/, ""));
  }

  #enter(
    module: CodeScope["module"],
    name: string,
    clauses: FunctionClause[],
    given: CallArgument[],
    caller: CodeScope,
  ): CodeValue | undefined {
    // Arguments that prove nothing are all alike, so a helper is not read again for each mix of them.
    const isAlike = (value: CodeValue | undefined) => this.surroundings.onlyProof && isPlain(value);
    const args = given.map(({ value }) => (isAlike(value) ? undefined : passedOn(value)));
    const key = `${module.name}.${name} ${args.map(valueKey).join(" | ")}`;
    if (this.#results.has(key)) return this.#results.get(key);
    if (this.#depth === 0) this.#stepsLeft = MAX_STEPS_A_CALL;
    else if (this.#depth >= MAX_CALL_DEPTH || this.#stepsLeft < 0) {
      // The function must still be read with unknown arguments, or its names would count as proved.
      const unknown = args.map(() => UNKNOWN_ARGUMENT);
      if (this.surroundings.onlyProof || !this.#entered.has(clauses[0]))
        this.#deferred.push(() => this.#enter(module, name, clauses, unknown, caller));
      this.#entered.add(clauses[0]);
      return undefined;
    }
    // A value that holds many maps has a long key, and costs as much to pass on.
    this.#stepsLeft -= key.length >> 6;
    this.#results.set(key, undefined);
    const { aliases, imports } = module === caller.module ? caller : (clauses[0]?.scope ?? caller);
    const home =
      (this.surroundings.onlyProof ? undefined : entryPoints(this.project).homeOf(module.name)) ??
      (module === caller.module ? caller.home : undefined);
    for (const { at } of clauses) this.#entered.add(spanKey(at));
    this.#depth++;
    const result = this.#clauses(clauses, args, {
      module,
      aliases,
      imports: [...imports],
      variables: new Map(),
      home,
    });
    this.#depth--;
    if (this.#depth === 0 && this.#stepsLeft < 0) this.tooHard.add(`${module.name}.${name}`);
    const value = passedOn(result);
    this.#results.set(key, value);
    return value;
  }

  /** Reads the special forms, which bind names or hold something other than Elixir. Returns nothing for other calls. */
  #special(
    call: Call,
    scope: CodeScope,
    piped: CallArgument[],
  ): { value: CodeValue | undefined } | undefined {
    const { name, args, blocks = {} } = call;
    const resolve = (node: Node | undefined) => moduleAt(node, scope);
    const clauses = (body: Node[] = []) => body.filter((node) => node.kind === "clause");
    switch (name) {
      case "alias":
      case "require":
        scope.aliases = withAliasStatement(call, scope.aliases, resolve);
        return { value: OTHER };
      case "import":
        scope.imports = [...scope.imports, resolve(args[0]) ?? ""];
        return { value: OTHER };
      case "defmodule":
        return { value: this.#module(call, scope) };
      case "defimpl":
        return { value: this.#moduleBody(spanKey(call.at), call, scope) };
      case "def":
      case "defp":
        return { value: this.#definition(call, scope) };
      case "quote":
        // `__MODULE__` and local calls mean another module in here.
        return this.surroundings.onlyProof ? { value: undefined } : undefined;
      case "assert_receive":
      case "assert_received":
        bindPattern(this, args[0], undefined, scope);
        return { value: undefined };
      case "expr":
        for (const arg of args) this.#pinsIn(arg, scope);
        noteActorReads(this, call, scope);
        // If no call has given the expression a resource by the end of the file, it is likely about `scope.home`.
        if (this.surroundings.onlyProof || (scope.isDsl && this.sites)) return { value: OTHER };
        this.#deferred.push(() => {
          const isSeen = (word: Token) => this.observations.has(word) || this.sites?.has(word);
          if (wordsIn(call).some(isSeen)) return;
          noteDslValue(this, call, FILTER, scope.home && { ...scope.home, doubt: "atHome" }, scope);
        });
        return { value: OTHER };
      case "actor_attribute_equals":
        noteActorReads(this, call, scope);
        return { value: OTHER };
      case "case": {
        const subject = piped[0] ? piped[0].value : this.read(args[0], scope);
        return { value: this.#clauses(clauses(blocks.do), [subject], scope) };
      }
      case "cond":
        return {
          value: either(
            clauses(blocks.do).map(({ params, body }) => this.#block([...params, ...body], scope)),
          ),
        };
      case "if":
      case "unless":
        this.read(args[0], scope);
        return { value: either([this.#block(blocks.do, scope), this.#block(blocks.else, scope)]) };
      case "with":
      case "for": {
        const inner = nested(scope);
        for (const arg of args)
          if (name === "for" && isOperator(arg, "<-"))
            bindPattern(this, arg.operands[0], itemOf(this.read(arg.operands[1], inner)), inner);
          else this.read(arg, inner);
        const value = this.#block(blocks.do, inner);
        if (name === "for") return { value: listOf(value) };
        // A `with` also returns the value that fails to match, which is harmless only if that is an error.
        const otherwise = this.#clauses(clauses(blocks.else), [], scope);
        const onlyErrors = blocks.else
          ? otherwise === OTHER || (otherwise?.kind === "tuple" && otherwise.tag === "error")
          : args.every((arg) => !isOperator(arg, "<-") || expectsSuccess(arg.operands[0]));
        return { value: onlyErrors ? value : loosened(value) };
      }
      default:
        return undefined;
    }
  }

  #module(call: Call, outer: CodeScope): CodeValue {
    const { name = "", aliases } = declareModule(call, outer.aliases, outer.module.name);
    outer.aliases = aliases;
    return this.#moduleBody(name, call, outer);
  }

  #moduleBody(name: string, call: Call, outer: CodeScope): CodeValue {
    this.#block(call.blocks?.do, {
      ...this.surroundings.scopeOf(name, call, outer.aliases),
      variables: new Map(),
      isDsl: isDslModule(this.project, name),
    });
    return OTHER;
  }

  #definition(call: Call, outer: CodeScope): CodeValue {
    const head = functionHead(call);
    const scope = { ...outer, variables: new Map(), isDsl: false };
    const clause = head && { ...head, body: call.blocks?.do };
    const home = (head?.params.length ?? 0) < CALLBACK_ARITY ? undefined : scope.home;
    const given = (name: string): (CodeValue | undefined)[] =>
      scope.isCheck && CHECK_CALLBACKS.includes(name)
        ? [{ kind: "actor" }]
        : argumentsFor(name, home);
    const read = () => {
      if (clause) this.#clauses([clause], call.name === "def" ? given(clause.name) : [], scope);
      for (const [name, block] of Object.entries(call.blocks ?? {}))
        if (name !== "do") this.#block(block, scope);
    };
    // With nothing known of its arguments, one reading serves both the function and its callers.
    const clauses =
      head &&
      scope.module.functions
        .get(head.name)
        ?.filter(({ body, params }) => body && takesArity(params, head.params.length));
    const isShared =
      this.surroundings.onlyProof &&
      !home &&
      Object.keys(call.blocks ?? {}).join() === "do" &&
      clauses?.some(({ at }) => at === call.at);
    if (call.name === "def" && isShared && head && clauses) {
      const unknown = head.params.map(() => UNKNOWN_ARGUMENT);
      this.#enter(scope.module, head.name, clauses, unknown, scope);
    } else if (call.name === "def") read();
    else this.#deferred.push(() => this.#entered.has(spanKey(call.at)) || read());

    // These callbacks of a calculation or a check give a load or an expression on its own resource.
    const result = call.blocks?.do?.at(-1);
    const meaning =
      head && { load: LOAD, select: LOAD, expression: FILTER, filter: FILTER }[head.name];
    // The `load` of a manual relationship gives `{:ok, …}` instead.
    const isCallback = call.name === "def" && (home ?? head?.name === "expression");
    if (isCallback && result && result.kind !== "tuple" && meaning)
      noteDslValue(this, result, meaning, scope.home, scope);
    return OTHER;
  }
}

/** A map that is stored or passed on may be put to other uses too, so its keys are only likely names. */
function passedOn(value: CodeValue | undefined): CodeValue | undefined {
  return value?.kind === "literal" ? doubted(value, "mapInVariable") : value;
}

/** Whether a node consists of literals and of statements that take literals. */
function isPlainDsl(node: Node): boolean {
  switch (node.kind) {
    case "list":
    case "tuple":
      return node.items.every(isPlainDsl);
    case "pair":
      return isPlainDsl(node.key) && isPlainDsl(node.value);
    case "call":
      if (node.receiver || node.name === "def" || node.name === "defp") return false;
      for (const word in node.blocks) if (!node.blocks[word]?.every(isPlainDsl)) return false;
      return node.args.every(isPlainDsl);
    default:
      return ["atom", "string", "number", "alias"].includes(node.kind);
  }
}
