import { movedSpan, type Moves } from "../../elixir/moves";
import type { Span } from "../../elixir/span";
import type { Snippet } from "../generator";
import { movedSnippet } from "../moved";

export interface Declaration extends Snippet {
  name: string;
  exported: "type" | "value" | false;
}

/** What a part of the client needs from the rest. */
export interface Needs {
  /** Names that the types file has to declare. */
  shared: string[];
  /** Resources whose Zod schema has to be declared first. */
  zodSchemas: string[];
  /** The modules of the custom types whose aliases have to be declared. */
  aliases: string[];
  /** The places of the types that came out as `unknown`. */
  unknowns: Span[];
}

/** The declarations of one resource or action. */
export interface Chunk {
  declarations: Declaration[];
  needs: Needs[];
}

/** A member of a declared object, with the line break before it. */
export interface Member extends Snippet {
  needs: Needs;
}

export function joinChunks(...chunks: (Chunk | undefined)[]): Chunk {
  const joined: Chunk = { declarations: [], needs: [] };
  for (const chunk of chunks) {
    joined.declarations.push(...(chunk?.declarations ?? []));
    joined.needs.push(...(chunk?.needs ?? []));
  }
  return joined;
}

export function neededBy<Kind extends keyof Needs>(
  chunks: Chunk[],
  kind: Kind,
): Needs[Kind][number][] {
  const found = new Set<Needs[Kind][number]>();
  for (const { needs } of chunks)
    for (const one of needs) for (const item of one[kind]) found.add(item);
  return [...found];
}

function movedNeeds(needs: Needs, moves: Moves): Needs {
  if (needs.unknowns.length === 0) return needs;
  return { ...needs, unknowns: needs.unknowns.map((at) => movedSpan(at, moves)) };
}

export function movedMember(member: Member, moves: Moves): Member {
  const [moved, needs] = [movedSnippet(member, moves), movedNeeds(member.needs, moves)];
  return needs === moved.needs ? moved : { ...moved, needs };
}

export function movedChunk({ declarations, needs }: Chunk, moves: Moves): Chunk {
  return {
    declarations: declarations.map((declaration) => movedSnippet(declaration, moves)),
    needs: needs.map((one) => movedNeeds(one, moves)),
  };
}
