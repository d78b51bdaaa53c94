import { childrenOf, isOperator, type Node } from "./syntax";
import { isFullyKnown, isKnown, list, sameValue, unknown, type Term } from "./term";

/** `undefined` where the outcome depends on an unknown value. */
type Match = boolean | undefined;

function all(verdicts: Match[]): Match {
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

/** Matches values against patterns. Variables that cannot be settled are bound to unknowns. */
export function matchPatterns(
  patterns: Node[],
  values: Term[],
  evaluate: (node: Node) => Term,
): { matches: Match; bindings: Map<string, Term> } {
  const bindings = new Map<string, Term>();

  function giveUp(pattern: Node): undefined {
    if (pattern.kind === "variable")
      bindings.set(
        pattern.name,
        unknown(`\`${pattern.name}\` comes from an unknown value`, pattern.at),
      );
    childrenOf(pattern).forEach(giveUp);
  }

  function each(nodes: Node[], terms: Term[]): Match {
    if (nodes.length !== terms.length) return false;
    return all(nodes.map((node, index) => terms[index] && match(node, terms[index])));
  }

  function matchList(nodes: Node[], items: Term[], whole: Term): Match {
    const last = nodes.at(-1);
    if (!isOperator(last, "|")) return each(nodes, items);
    const rest = list(items.slice(nodes.length), whole.at);
    return each([...nodes.slice(0, -1), ...last.operands], [...items.slice(0, nodes.length), rest]);
  }

  function matchMapEntry(entry: Node, items: Term[]): Match {
    if (entry.kind !== "pair") return undefined;
    const key = evaluate(entry.key);
    for (const item of items) {
      const [itemKey, value] = item.kind === "tuple" ? item.items : [];
      if (itemKey && value && sameValue(itemKey, key)) return match(entry.value, value);
    }
    return false;
  }

  function match(pattern: Node, value: Term): Match {
    if (pattern.kind === "variable" && pattern.name !== "__MODULE__") {
      bindings.set(pattern.name, value);
      return true;
    }
    if (isOperator(pattern, "=")) return all(pattern.operands.map((side) => match(side, value)));
    if (!isKnown(value)) return giveUp(pattern);
    switch (pattern.kind) {
      case "tuple":
      case "pair":
        return value.kind === "tuple" && each(childrenOf(pattern), value.items);
      case "list":
        if (value.kind !== "list") return false;
        return value.items.every(isKnown)
          ? matchList(pattern.items, value.items, value)
          : giveUp(pattern);
      case "map":
        return value.kind === "map" && all(pattern.items.map((e) => matchMapEntry(e, value.items)));
      default: {
        const wanted = evaluate((isOperator(pattern, "^") && pattern.operands[0]) || pattern);
        return isFullyKnown(wanted) ? sameValue(wanted, value) : giveUp(pattern);
      }
    }
  }

  return { matches: each(patterns, values), bindings };
}
