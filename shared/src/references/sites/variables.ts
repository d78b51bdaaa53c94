import type { OptionType } from "../../dsl/option-types";
import { encloses, type Span } from "../../elixir/span";
import { childrenOf, isLocalCall, type Node } from "../../elixir/syntax";
import type { Project } from "../../model/project";
import type { Token } from "./names";
import { type Walk, type Place, objectionAt } from "./site";

function mentions(node: Node, name: string): boolean {
  return node.kind === "variable"
    ? node.name === name
    : childrenOf(node).some((child) => mentions(child, name));
}

function binds(node: Node, name: string, use: Span): boolean {
  const isPattern = node.kind === "operator" && (node.name === "=" || node.name === "<-");
  const patterns = isPattern
    ? node.operands.slice(0, 1)
    : node.kind === "clause"
      ? node.params
      : [];
  // A function has a scope of its own.
  const isScope = node.kind === "fn" || isLocalCall(node, "def", "defp", "defmacro", "defmacrop");
  if (isScope) return encloses(node.at, use);
  return (
    patterns.some((one) => mentions(one, name)) ||
    childrenOf(node).some((child) => binds(child, name, use))
  );
}

/** Whether a pattern or a macro may bind a variable that the evaluator has no value for. */
export function isBoundSomewhere(
  project: Project,
  module: string,
  name: string,
  use: Span,
): boolean {
  const source = project.module(module);
  if (!source || !encloses(source.syntax.at, use) || name.startsWith("_")) return true;
  return (
    source.expansion.gaps.length > 0 || source.syntax.body.some((node) => binds(node, name, use))
  );
}

/** A bare word where a value should be is a variable to Elixir: `allow_nil? flase`, or `accept [title]`. */
export function visitStrayVariable(
  walk: Walk,
  { name, at }: Token,
  { atoms, takesAnyAtom }: OptionType,
  place: Place,
): void {
  const isBound =
    walk.vocabulary?.imports(name) || isBoundSomewhere(walk.project, walk.module, name, at);
  const literals = atoms.filter((atom) => atom === "true" || atom === "false");
  const lacksColon =
    atoms.includes(name) ||
    (takesAnyAtom && literals.length === 0 && !walk.vocabulary?.mayHaveMore.calls);
  walk.visitor.site({
    name,
    at,
    category: "word",
    form: "bare",
    meant: undefined,
    candidates: () => literals.map((literal) => ({ name: literal })),
    objection: isBound
      ? undefined
      : objectionAt(place, "error", {
          problem: "is not a variable here",
          needsNearMiss: walk.vocabulary?.mayHaveMore.statements,
          ...(lacksColon && { remedy: `:${name}` }),
        }),
  });
}
