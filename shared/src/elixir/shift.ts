import type { Span } from "./span";
import type { Call, Clause, Node } from "./syntax";

/** Copies of nodes, for the same text at another offset. */
export function shifted(nodes: Node[], by: number): Node[] {
  const span = ({ file, start, end }: Span): Span => ({ file, start: start + by, end: end + by });
  const all = (inner: Node[]) => inner.map(one);

  function clause({ params, guard, body, at }: Clause): Clause {
    return {
      kind: "clause",
      params: all(params),
      guard: guard && one(guard),
      body: all(body),
      at: span(at),
    };
  }

  function call({ name, nameAt, receiver, args, parens, blocks, at }: Call): Call {
    const moved: Call["blocks"] = blocks && {};
    if (moved) for (const keyword in blocks) moved[keyword] = blocks[keyword]?.map(one);
    return {
      kind: "call",
      name,
      nameAt: span(nameAt),
      receiver: receiver && one(receiver),
      args: all(args),
      parens,
      blocks: moved,
      at: span(at),
    };
  }

  function one(node: Node): Node {
    if (node.kind === "call") return call(node);
    if (node.kind === "clause") return clause(node);
    const at = span(node.at);
    switch (node.kind) {
      case "atom":
        return { kind: "atom", name: node.name, at, margins: node.margins };
      case "list":
        return { kind: "list", items: all(node.items), style: node.style, at };
      case "tuple":
        return { kind: "tuple", items: all(node.items), at };
      case "pair":
        return { kind: "pair", key: one(node.key), value: one(node.value), at };
      case "map":
        return { kind: "map", struct: node.struct && one(node.struct), items: all(node.items), at };
      case "operator":
        return { kind: "operator", name: node.name, operands: all(node.operands), at };
      case "interpolation":
        return { kind: "interpolation", into: node.into, parts: all(node.parts), at };
      case "block":
        return { kind: "block", body: all(node.body), at };
      case "fn":
        return { kind: "fn", clauses: node.clauses.map(clause), at };
      default:
        return { ...node, at };
    }
  }
  return by === 0 ? nodes : all(nodes);
}
