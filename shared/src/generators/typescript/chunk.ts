import { unique } from "../../collections";
import type { Span } from "../../elixir/span";
import type { Snippet } from "../generator";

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
  needs: Needs;
}

export function neededBy<Kind extends keyof Needs>(
  chunks: Chunk[],
  kind: Kind,
): Needs[Kind][number][] {
  return unique(chunks.flatMap(({ needs }): Needs[Kind][number][] => needs[kind]));
}
