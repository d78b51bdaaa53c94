import type { Node } from "../../elixir/syntax";
import { fieldsOnActor } from "../actor-keys";
import type { Evidence } from "../doubt";
import { symbolsOn, valueOfSymbols, type Role } from "./names";
import { pairsIn, tokenOf, type Reader, type Token } from "./reader";
import { asKind, doubted, isOwned, itemOf, OTHER, type Owned, type Value } from "./value";

/** Notes a name on a value, and returns what it holds. */
export function noteName(
  reader: Reader,
  token: Token,
  owner: Owned | undefined,
  role: Role,
): Value | undefined {
  const symbols = owner && symbolsOn(owner, role, token.name);
  // A guess that does not fit says nothing.
  const isRefuted = owner?.doubt !== undefined && symbols?.length === 0;
  reader.note(token, isRefuted ? undefined : symbols, owner?.doubt);
  return symbols?.length
    ? doubted(valueOfSymbols(reader.project, symbols), owner?.doubt)
    : undefined;
}

/** An atom, or a list of them. */
export function noteNames(
  reader: Reader,
  node: Node | undefined,
  owner: Owned | undefined,
  role: Role,
): Value | undefined {
  if (node?.kind === "list") for (const item of node.items) noteNames(reader, item, owner, role);
  const token = tokenOf(node);
  return token && noteName(reader, token, owner, role);
}

/** Notes the keys of `actor([:team, :plan])`, or the one key of `actor.team`, and returns what the last holds. */
export function noteActorPath(
  reader: Pick<Reader, "project" | "note" | "noteActorKey">,
  path: Token[],
  evidence?: Evidence,
): Value | undefined {
  let held: Value | undefined;
  for (const { key, symbols, isProved } of fieldsOnActor(reader.project, path)) {
    const doubt = isProved && !evidence ? undefined : "actor";
    reader.note(key, symbols, doubt);
    reader.noteActorKey(key);
    held = doubted(valueOfSymbols(reader.project, symbols), doubt);
  }
  return held;
}

/** A map that stands in for the actor, as in `actor: %{role: :admin}`, has to keep up with the policies. */
export function noteActorKeys(reader: Reader, given: Value | undefined): void {
  if (reader.surroundings.onlyProof) return;
  for (const { key } of given?.kind === "literal" ? given.nodes.flatMap(pairsIn) : [])
    noteActorPath(reader, [key], "actor");
}

/** `value.name`, or the key of a pattern. */
export function readKey(reader: Reader, value: Value | undefined, token: Token): Value | undefined {
  const { name } = token;
  const byName = () => reader.surroundings.guess(name);
  if (value?.kind === "list" && name === "results") return value;
  if (value?.kind === "actor") return noteActorPath(reader, [token], value.doubt);
  if (value?.kind === "literal") {
    reader.sameAs(
      token,
      value.nodes
        .flatMap(pairsIn)
        .filter(({ key }) => key.name === name)
        .map(({ key }) => key),
    );
    return byName();
  }
  if (!isOwned(value)) {
    reader.note(token, value && []);
    return byName();
  }
  if (value.kind === "record" && name === "__metadata__") return { ...value, kind: "metadata" };
  if (value.kind === "changeset" || value.kind === "query") {
    reader.note(token, []);
    if (name === "data" || name === "attributes") return asKind(value, "record");
    if (name === "source") return value;
    if (name === "resource")
      return {
        ...value,
        kind: "query",
        owners: value.owners.map(({ resource }) => ({ resource })),
      };
    return name === "arguments"
      ? asKind(value, "arguments")
      : name === "action"
        ? OTHER
        : undefined;
  }
  const role =
    value.kind === "record" ? "field" : value.kind === "metadata" ? "metadata" : "argument";
  return noteName(reader, token, value, role) ?? (value.doubt ? byName() : undefined);
}

/** The keys of what is given to an action or put on a record, and those of the records nested in it. */
export function noteKeys(
  reader: Reader,
  given: Value | undefined,
  owner: Owned | undefined,
  role: Role,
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
