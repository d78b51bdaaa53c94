import type { Meaning } from "../../dsl/meaning";
import { childrenOf, isLocalCall, isOperator, localCall, type Node } from "../../elixir/syntax";
import { actorPathsIn } from "../actor-keys";
import { walkTerm } from "../sites/index";
import { noteActorPath } from "./fields";
import { tokenOf, type CodeScope, type Reader, type Token } from "./reader";
import type { Owned } from "./value";

/** Every atom, key and bare word in a node, except those behind a pin. */
export function wordsIn(node: Node): Token[] {
  if (isOperator(node, "^")) return [];
  if (node.kind === "atom" || node.kind === "variable") return [node];
  const own =
    node.kind === "call" && node.receiver
      ? { name: node.name, at: node.nameAt }
      : node.kind === "pair" && node.key.kind === "string" && tokenOf(node.key);
  return [...(own ? [own] : []), ...childrenOf(node).flatMap(wordsIn)];
}

/** Notes the keys of each `^actor(:role)` and `actor_attribute_equals(:role, …)` in a node. */
export function noteActorReads(reader: Reader, node: Node, scope: CodeScope): void {
  if (reader.surroundings.onlyProof) return;
  for (const path of actorPathsIn(reader.evaluate(node, scope))) noteActorPath(reader, path);
}

/** Reads a load, a sort or an expression in a function as the same value would be read in the DSL. */
export function noteDslValue(
  reader: Reader,
  node: Node,
  meaning: Meaning,
  subject: Owned | undefined,
  scope: CodeScope,
): void {
  const { sites } = reader;
  noteActorReads(reader, node, scope);
  if (!subject) {
    for (const word of wordsIn(node)) {
      reader.observations.note(word, undefined);
      sites?.undecided(word);
    }
    return;
  }
  const term = reader.evaluate(node, scope);
  for (const { resource, actions } of subject.owners)
    walkTerm(
      reader.project,
      term,
      meaning,
      { subject: resource, owner: resource, actions, isUnchecked: !sites },
      (site) => {
        const { name, at, category, form, meant, isGuess, objection } = site;
        // The code after a `^` is plain Elixir, which the compiler checks.
        const isElixir = form === "call" && objection?.severity === "error";
        const kind = category === "word" && form === "key" ? "option" : "name";
        if (category !== "module" && !isElixir) sites?.add({ ...site, kind }, subject);
        if (category === "name" && meant?.symbol && !isGuess)
          reader.observations.note({ name, at }, [meant.symbol], subject.doubt);
      },
    );
}

/** Wraps the argument of a macro such as `Ash.Query.filter` in the `expr(…)` that the macro implies. */
export function asExpression(node: Node): Node {
  if (node.kind === "list" || isLocalCall(node, "expr")) return node;
  return localCall("expr", [node], node.at);
}
