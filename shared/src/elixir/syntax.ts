import type { Span } from "./span";

/** `at` is the name alone, without colon or quotes, so that it can be underlined or replaced. */
export interface Atom {
  kind: "atom";
  name: string;
  at: Span;
  /** The atom with its colon and quotes. Absent when it was computed. */
  written?: Span;
}

export type Literal =
  Atom | { kind: "string"; value: string; at: Span } | { kind: "number"; value: number; at: Span };

export interface Call {
  kind: "call";
  name: string;
  nameAt: Span;
  /** The module or value before the dot of a remote call. */
  receiver: Node | undefined;
  args: Node[];
  parens: boolean;
  /** The `do`, `else` and similar blocks, whether written with `end` or as keywords. */
  blocks: Partial<Record<string, Node[]>> | undefined;
  at: Span;
}

export interface List {
  kind: "list";
  items: Node[];
  /** `bare` is a keyword list without brackets, `words` a `~w` sigil. */
  style: "brackets" | "bare" | "words";
  at: Span;
}

export interface Clause {
  kind: "clause";
  params: Node[];
  guard: Node | undefined;
  body: Node[];
  at: Span;
}

export interface Operator {
  kind: "operator";
  /** Also `.` for `A.B` and `A.{B, C}`, `[]` for access, and `.()` for calling a function value. */
  name: string;
  operands: Node[];
  at: Span;
}

export type Node =
  | Literal
  | Call
  | List
  | Clause
  | Operator
  | { kind: "alias"; name: string; at: Span }
  | { kind: "variable"; name: string; at: Span }
  | { kind: "pair"; key: Node; value: Node; at: Span }
  | { kind: "tuple"; items: Node[]; at: Span }
  | { kind: "map"; struct: Node | undefined; items: Node[]; at: Span }
  | { kind: "interpolation"; into: "string" | "atom"; parts: Node[]; at: Span }
  | { kind: "block"; body: Node[]; at: Span }
  | { kind: "fn"; clauses: Clause[]; at: Span }
  | { kind: "opaque"; at: Span };

export function childrenOf(node: Node): Node[] {
  switch (node.kind) {
    case "call":
      return [
        ...(node.receiver ? [node.receiver] : []),
        ...node.args,
        ...Object.values(node.blocks ?? {}).flatMap((block) => block ?? []),
      ];
    case "list":
    case "tuple":
    case "map":
      return node.items;
    case "pair":
      return [node.key, node.value];
    case "operator":
      return node.operands;
    case "interpolation":
      return node.parts;
    case "clause":
      return [...node.params, ...node.body];
    case "block":
      return node.body;
    case "fn":
      return node.clauses;
    default:
      return [];
  }
}

/** The whole of a node as written, which for an atom includes its colon. */
export function extentOf(node: Node): Span {
  return (node.kind === "atom" && node.written) || node.at;
}

/** The name and value of `key: value` or `{:key, value}`. */
export function keywordEntry(node: Node): { key: Atom; value: Node } | undefined {
  const [key, value, extra] =
    node.kind === "pair" ? [node.key, node.value] : node.kind === "tuple" ? node.items : [];
  return key?.kind === "atom" && value && !extra ? { key, value } : undefined;
}

/** The value of a keyword in a call's last argument. */
export function keywordArgument(call: Call, name: string): Node | undefined {
  const last = call.args.at(-1);
  if (last?.kind !== "list") return undefined;
  return last.items.map(keywordEntry).find((entry) => entry?.key.name === name)?.value;
}

export function isOperator<Name extends string>(
  node: Node | undefined,
  name: Name,
): node is Operator & { name: Name } {
  return node?.kind === "operator" && node.name === name;
}

export function isLocalCall(
  node: Node | undefined,
  ...names: string[]
): node is Call & { receiver: undefined } {
  return node?.kind === "call" && !node.receiver && names.includes(node.name);
}

/** A call without a receiver that the source implies, such as the `expr(…)` around a filter. */
export function localCall(name: string, args: Node[], at: Span): Call {
  return {
    kind: "call",
    name,
    nameAt: at,
    receiver: undefined,
    args,
    parens: true,
    blocks: undefined,
    at,
  };
}

/** Whether a function with these parameters can be called with `arity` arguments, given its defaults. */
export function takesArity(params: Node[], arity: number): boolean {
  const required = params.filter((param) => !isOperator(param, "\\\\")).length;
  return required <= arity && arity <= params.length;
}

/** The parameter `options` of `options \\ []`. */
export function withoutDefault(param: Node): Node {
  return (isOperator(param, "\\\\") && param.operands[0]) || param;
}

export interface FunctionHead<Name = string> {
  name: Name;
  params: Node[];
  guard: Node | undefined;
}

function headAndGuard({ args: [written] }: Call): (Node | undefined)[] {
  return isOperator(written, "when") ? written.operands : [written];
}

/** The name, parameters and guard in the head of a `def`. */
export function functionHead(definition: Call): FunctionHead | undefined {
  const [head, guard] = headAndGuard(definition);
  if (head?.kind === "variable") return { name: head.name, params: [], guard };
  return head?.kind === "call" ? { name: head.name, params: head.args, guard } : undefined;
}

/** The head of `def unquote(name)(…)`. Its name is the `unquote` call. */
export function fragmentHead(definition: Call): FunctionHead<Call> | undefined {
  const [head, guard] = headAndGuard(definition);
  const [name, ...params] = isOperator(head, ".()") ? head.operands : head ? [head] : [];
  return isLocalCall(name, "unquote") ? { name, params, guard } : undefined;
}
