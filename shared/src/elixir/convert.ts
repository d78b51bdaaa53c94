import { dedentHeredoc, unescape } from "./quoted-text";
import type { Span } from "./span";
import {
  isLocalCall,
  isOperator,
  keywordEntry,
  type Call,
  type Clause,
  type Node,
  type Operator,
} from "./syntax";
import type { TreeNode } from "./tree-node";

const MAX_NESTING = 500;

export class NestedTooDeeply extends Error {
  constructor(readonly at: Span) {
    super(`This is nested more than ${MAX_NESTING} levels deep.`);
  }
}

const BLOCK_KEYWORDS = ["do", "else"];

/** Turns tree-sitter's tree into plain nodes, so that the tree can be freed. */
export class Converter {
  /** A call that took the following statement for its argument, as happens while typing. */
  unfinished: Span | undefined;
  /** The grammar takes an `end` that closes nothing for a variable. */
  strayEnd: Span | undefined;
  #depth = 0;
  readonly #names = new Map<string, string>();

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {}

  statements(parent: TreeNode): Node[] {
    const children = parent.children();
    return children.some(({ type }) => type === "ERROR")
      ? children.flatMap((child) =>
          child.type === "ERROR" ? this.statements(child) : this.#node(child),
        )
      : children.map((child) => this.#node(child));
  }

  #span(start: number, end: number): Span {
    return { file: this.file, start, end };
  }

  #source({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Each name is kept once, however often a file repeats it. */
  #name(at: Span): string {
    const name = this.#source(at);
    const known = this.#names.get(name);
    if (known === undefined) this.#names.set(name, name);
    return known ?? name;
  }

  #node(tree: TreeNode): Node {
    const at = this.#span(tree.startIndex, tree.endIndex);
    if (++this.#depth > MAX_NESTING) throw new NestedTooDeeply(at);
    const node = this.#convert(tree, at);
    if (node.kind === "variable" && node.name === "end" && this.text[at.start - 1] !== ".")
      this.strayEnd ??= at;
    if (isOperator(node, ".") || isOperator(node, "@")) this.#noteDangling(node);
    this.#depth--;
    return node;
  }

  #convert(tree: TreeNode, at: Span): Node {
    switch (tree.type) {
      // An operator stands as a name in `Kernel.++(a, b)`.
      case "operator_identifier":
      case "identifier":
        return { kind: "variable", name: this.#name(at), at };
      case "alias":
        return { kind: "alias", name: this.#source(at).replace(/\s/g, ""), at };
      case "boolean":
      case "nil":
        return { kind: "atom", name: this.#name(at), at };
      case "atom":
        return this.#atom(at.start + 1, at.end, at);
      case "keyword":
        return this.#atom(at.start, at.start + this.#source(at).lastIndexOf(":"), at);
      case "quoted_atom":
      case "quoted_keyword":
        return this.#quoted(tree, at, "atom");
      case "string":
        this.#noteRunawayString(at);
        return this.#quoted(tree, at, "string");
      case "sigil":
        return this.#sigil(tree, at);
      case "integer":
      case "float":
        return { kind: "number", value: Number(this.#source(at).replaceAll("_", "")), at };
      case "list":
        return { kind: "list", items: this.#items(tree), style: "brackets", at };
      case "keywords":
        return { kind: "list", items: this.statements(tree), style: "bare", at };
      case "tuple":
        return { kind: "tuple", items: this.statements(tree), at };
      case "pair": {
        const [key, value] = this.statements(tree);
        return key && value ? { kind: "pair", key, value, at } : { kind: "opaque", at };
      }
      case "map":
        return this.#map(tree, at);
      case "block":
        return { kind: "block", body: this.statements(tree), at };
      case "anonymous_function":
        return { kind: "fn", clauses: tree.children().map((c) => this.#clause(c)), at };
      case "stab_clause":
        return this.#clause(tree);
      case "call":
        return this.#call(tree, at);
      case "dot":
        return { kind: "operator", name: ".", operands: this.statements(tree), at };
      case "access_call":
        return { kind: "operator", name: "[]", operands: this.statements(tree), at };
      case "unary_operator":
      case "binary_operator": {
        const name = tree.field("operator")?.type ?? "";
        return { kind: "operator", name, operands: this.statements(tree), at };
      }
      default:
        return { kind: "opaque", at };
    }
  }

  #atom(start: number, end: number, written: Span): Node {
    const at = this.#span(start, end);
    return { kind: "atom", name: this.#name(at), at, written };
  }

  /** A container's items, with trailing keywords spliced in as Elixir does. */
  #items(parent: TreeNode): Node[] {
    return this.statements(parent).flatMap((item) =>
      item.kind === "list" && item.style === "bare" ? item.items : item,
    );
  }

  #map(tree: TreeNode, at: Span): Node {
    const children = tree.children();
    const struct = children.find((child) => child.type === "struct");
    const content = children.find((child) => child.type === "map_content");
    const items = (content ? this.#items(content) : []).map((item): Node => {
      const [key, value] = isOperator(item, "=>") ? item.operands : [];
      return key && value ? { kind: "pair", key, value, at: item.at } : item;
    });
    return { kind: "map", struct: struct && this.statements(struct)[0], items, at };
  }

  #inside(tree: TreeNode, at: Span): { inside: Span; heredoc: boolean } {
    const open = tree.field("quoted_start");
    const close = tree.field("quoted_end");
    return {
      inside: this.#span(open?.endIndex ?? at.start, close?.startIndex ?? at.end),
      heredoc: open?.type.length === 3,
    };
  }

  #quoted(tree: TreeNode, at: Span, into: "string" | "atom", escapes = true): Node {
    const { inside, heredoc } = this.#inside(tree, at);
    const holes = tree.children().filter((child) => child.type === "interpolation");
    const starts = [inside.start, ...holes.map((hole) => hole.endIndex)];
    const raw = starts.map((start, index) =>
      this.text.slice(start, holes[index]?.startIndex ?? inside.end).replaceAll("\r\n", "\n"),
    );
    const pieces = (heredoc ? dedentHeredoc(raw) : raw).map((p) => (escapes ? unescape(p) : p));
    if (holes.length === 0) {
      const value = pieces.join("");
      return into === "atom"
        ? { kind: "atom", name: value, at: inside, written: at }
        : { kind: "string", value, at };
    }
    const parts = pieces.flatMap((value, index): Node[] => {
      const hole = holes[index];
      return [{ kind: "string", value, at }, ...(hole ? this.statements(hole) : [])];
    });
    return { kind: "interpolation", into, parts, at };
  }

  #sigil(tree: TreeNode, at: Span): Node {
    const part = (type: string) => tree.children().find((child) => child.type === type)?.text;
    const name = part("sigil_name") ?? "";
    const modifiers = part("sigil_modifiers") ?? "";
    const content = this.#quoted(tree, at, "string", name === "s" || name === "w");
    if (/^s$/i.test(name)) return content;
    if (/^w$/i.test(name) && content.kind === "string") {
      const { inside } = this.#inside(tree, at);
      const items = [...this.#source(inside).matchAll(/\S+/g)].map(({ 0: word, index }): Node => {
        const wordAt = this.#span(inside.start + index, inside.start + index + word.length);
        return modifiers === "a"
          ? { kind: "atom", name: word, at: wordAt, written: wordAt }
          : { kind: "string", value: word, at: wordAt };
      });
      return { kind: "list", items, style: "words", at };
    }
    return {
      kind: "call",
      name: `sigil_${name}`,
      nameAt: at,
      receiver: undefined,
      args: [content, { kind: "string", value: modifiers, at }],
      parens: true,
      blocks: undefined,
      at,
    };
  }

  #clause(tree: TreeNode): Clause {
    const head = tree.field("left");
    const guarded = head?.type === "binary_operator";
    const params = guarded ? head.field("left") : head;
    const guard = guarded ? head.field("right") : null;
    const body = tree.field("right");
    return {
      kind: "clause",
      params: params ? this.statements(params) : [],
      guard: guard ? this.#node(guard) : undefined,
      body: body ? this.statements(body) : [],
      at: this.#span(tree.startIndex, tree.endIndex),
    };
  }

  #call(tree: TreeNode, at: Span): Node {
    const [targetTree, ...rest] = tree.children();
    if (!targetTree) return { kind: "opaque", at };
    const target = this.#node(targetTree);
    const argsTree = rest.find((child) => child.type === "arguments");
    const args = argsTree ? this.statements(argsTree) : [];

    const parts: (Node | undefined)[] = isOperator(target, ".")
      ? target.operands
      : [undefined, target];
    const [receiver, callee] = parts;
    if (receiver && !callee)
      return { kind: "operator", name: ".()", operands: [receiver, ...args], at };
    // In `unquote(name)(argument)` the callee is itself a call.
    if (!receiver && isLocalCall(callee, "unquote"))
      return { kind: "operator", name: ".()", operands: [callee, ...args], at };
    if (callee?.kind !== "variable") return { kind: "opaque", at };

    const doTree = rest.find((child) => child.type === "do_block");
    const parens = argsTree?.startIndex === callee.at.end;
    if (!parens) this.#noteSwallowedStatement(args, at);
    const blocks = doTree ? this.#blocks(doTree) : takeKeywordBlocks(args);
    return {
      kind: "call",
      name: callee.name,
      nameAt: callee.at,
      receiver,
      args,
      parens,
      blocks,
      at,
    };
  }

  #blocks(doTree: TreeNode): Call["blocks"] {
    const body: Node[] = [];
    const blocks: Call["blocks"] = { do: body };
    for (const child of doTree.children()) {
      const name = /^(\w+)_block$/.exec(child.type)?.[1];
      if (name) blocks[name] = this.statements(child);
      else if (child.type === "ERROR") body.push(...this.statements(child));
      else body.push(this.#node(child));
    }
    return blocks;
  }

  /** A `.` or `@` at the end of a line takes what the next line starts with. */
  #noteDangling({ name, operands }: Operator): void {
    const start = operands.at(-1)?.at.start ?? 0;
    if (!/\s/.test(this.text[start - 1] ?? "")) return;
    const before = this.text.slice(0, start).trimEnd();
    if (before.endsWith(name) && this.text.slice(before.length, start).includes("\n"))
      this.unfinished ??= this.#span(before.length - 1, before.length);
  }

  /** A quote that is not closed yet may pair with a later one, and take the statements between them. */
  #noteRunawayString(at: Span): void {
    const source = this.#source(at);
    if (!source.startsWith('"""') && /\n[ \t]*(use [A-Z]|defp? [a-z])/.test(source))
      this.unfinished ??= this.#span(at.start, at.start + source.indexOf("\n"));
  }

  #noteSwallowedStatement(args: Node[], at: Span): void {
    const last = args.at(-1);
    const lastPair = last?.kind === "list" && last.style === "bare" ? last.items.at(-1) : undefined;
    const tail = lastPair?.kind === "pair" ? lastPair.value : last;
    if (tail?.kind !== "call" || tail.parens || tail.receiver) return;
    const lineStart = (offset: number) => this.text.lastIndexOf("\n", offset - 1) + 1;
    const tailLine = lineStart(tail.at.start);
    const leadsItsLine = tailLine > at.start && !this.text.slice(tailLine, tail.at.start).trim();
    if (leadsItsLine && tail.at.start - tailLine <= at.start - lineStart(at.start))
      this.unfinished ??= this.#span(at.start, this.text.indexOf("\n", at.start));
  }
}

/** Moves `do:` and `else:` out of the arguments, so that both ways to write a block read alike. */
function takeKeywordBlocks(args: Node[]): Call["blocks"] {
  const last = args.at(-1);
  if (last?.kind !== "list" || last.style !== "bare") return undefined;
  if (!last.items.some((item) => keywordEntry(item)?.key.name === "do")) return undefined;
  const blocks: Call["blocks"] = {};
  last.items = last.items.filter((item) => {
    const entry = keywordEntry(item);
    if (!entry || !BLOCK_KEYWORDS.includes(entry.key.name)) return true;
    blocks[entry.key.name] = entry.value.kind === "block" ? entry.value.body : [entry.value];
    return false;
  });
  if (last.items.length === 0) args.pop();
  return blocks;
}
