import type { Node } from "../../elixir/syntax";
import { fieldsOnActor } from "../actor-keys";
import type { Evidence } from "../doubt";
import { symbolsOn, valueOfSymbols, type NameRole } from "./names";
import { pairsIn, tokenOf, type Reader, type Token } from "./reader";
import { asKind, doubted, isOwned, itemOf, OTHER, type Owned, type CodeValue } from "./value";

/** Notes a name on a record, query or changeset, and returns the value of the field or argument. */
export function noteName(
  reader: Reader,
  token: Token,
  owner: Owned | undefined,
  role: NameRole,
): CodeValue | undefined {
  const symbols = owner && symbolsOn(owner, role, token.name);
  // If a guessed resource lacks the name, the guess was wrong and the token stays unknown.
  const isRefuted = owner?.doubt !== undefined && symbols?.length === 0;
  reader.observations.note(token, isRefuted ? undefined : symbols, owner?.doubt);
  return symbols?.length
    ? doubted(valueOfSymbols(reader.project, symbols), owner?.doubt)
    : undefined;
}

/** Calls `noteName` for an atom, or for each atom of a list. */
export function noteNames(
  reader: Reader,
  node: Node | undefined,
  owner: Owned | undefined,
  role: NameRole,
): CodeValue | undefined {
  if (node?.kind === "list") for (const item of node.items) noteNames(reader, item, owner, role);
  const token = tokenOf(node);
  return token && noteName(reader, token, owner, role);
}

/** Notes the keys of `actor([:team, :plan])`, or the key of `actor.team`, and returns the value of the last. */
export function noteActorPath(
  { project, observations }: Reader,
  path: Token[],
  evidence?: Evidence,
): CodeValue | undefined {
  let held: CodeValue | undefined;
  for (const { key, symbols, isProved } of fieldsOnActor(project, path)) {
    const doubt = isProved && !evidence ? undefined : "actor";
    observations.note(key, symbols, doubt);
    observations.noteActorKey(key);
    held = doubted(valueOfSymbols(project, symbols), doubt);
  }
  return held;
}

/** Notes the keys of a map that is passed as the actor, as in `actor: %{role: :admin}`, since policies read them. */
export function noteActorKeys(reader: Reader, given: CodeValue | undefined): void {
  if (reader.surroundings.onlyProof) return;
  for (const { key } of given?.kind === "literal" ? given.nodes.flatMap(pairsIn) : [])
    noteActorPath(reader, [key], "actor");
}

/** Notes the key in `value.name` or in a map pattern, and returns the value under that key. */
export function readKey(
  reader: Reader,
  value: CodeValue | undefined,
  token: Token,
): CodeValue | undefined {
  const { name } = token;
  const guessed = () => reader.surroundings.guess(name);
  if (value?.kind === "list" && name === "results") return value;
  if (value?.kind === "actor") return noteActorPath(reader, [token], value.doubt);
  if (value?.kind === "literal") {
    const written = value.nodes.flatMap(pairsIn).map(({ key }) => key);
    const namesakes = written.filter((key) => key.name === name);
    reader.observations.sameAs(token, namesakes);
    return guessed();
  }
  if (!isOwned(value)) {
    reader.observations.note(token, value && []);
    return guessed();
  }
  if (value.kind === "record" && name === "__metadata__") return { ...value, kind: "metadata" };
  if (value.kind === "changeset" || value.kind === "query") {
    reader.observations.note(token, []);
    if (name === "data" || name === "attributes") return asKind(value, "record");
    if (name === "source") return value;
    if (name === "resource")
      return {
        ...value,
        kind: "query",
        owners: value.owners.map(({ resource }) => ({ resource })),
      };
    if (name === "arguments") return asKind(value, "arguments");
    return name === "action" ? OTHER : undefined;
  }
  const role =
    value.kind === "record" ? "field" : value.kind === "metadata" ? "metadata" : "argument";
  return noteName(reader, token, value, role) ?? (value.doubt ? guessed() : undefined);
}

/** Notes the keys of a map that is given to an action or merged into a record, and those of nested inputs. */
export function noteKeys(
  reader: Reader,
  given: CodeValue | undefined,
  owner: Owned | undefined,
  role: NameRole,
): void {
  if (given?.kind === "list") return noteKeys(reader, itemOf(given), owner, role);
  if (given?.kind !== "literal") return;
  const target = owner && { ...owner, doubt: owner.doubt ?? given.doubt };
  for (const { key, value } of given.nodes.flatMap(pairsIn)) {
    const held = noteName(reader, key, target, role);
    const nodes =
      value.kind === "list" && value.items.some(({ kind }) => kind === "map")
        ? value.items
        : [value];
    const inner = asKind(held, "changeset") ?? managedBy(reader, target, key.name);
    if (inner) noteKeys(reader, { kind: "literal", nodes }, inner, "input");
  }
}

/** An argument that is named like a relationship is, as a rule, the input for its records. */
function managedBy({ project }: Reader, owner: Owned | undefined, name: string): Owned | undefined {
  const related =
    owner && asKind(valueOfSymbols(project, symbolsOn(owner, "field", name)), "changeset");
  return related && { ...related, doubt: "relatedInput" };
}
