import { isPresent, unique, type Snippet, type Span } from "../../api/index";

export interface ChunkDeclaration extends Snippet {
  name: string;
  exported: "type" | "value" | false;
}

/** The declarations that a chunk needs from the rest of the client. */
export interface Needs {
  /** Names that the types file has to declare. */
  shared: string[];
  /** Resources whose Zod or Valibot schema has to be declared first. */
  validatedResources: string[];
  /** The modules of the custom types whose aliases have to be declared. */
  aliases: string[];
  /** The places of the types that came out as `unknown`. */
  unknowns: Span[];
}

/** The declarations of one resource or action. */
export interface Chunk {
  declarations: ChunkDeclaration[];
  needs: Needs;
}

/**
 * The chunk of an RPC action or a route. It may be in a namespace, and its input has a schema in
 * each validation library.
 */
export interface CallChunk extends Chunk {
  namespace: string | undefined;
  /** The schemas of the input, by validation library. They are written to other files. */
  validators: Partial<Record<string, Chunk>>;
}

export const declarationsIn = (chunks: Chunk[]) =>
  chunks.flatMap(({ declarations }) => declarations);

/** Some calls, each followed by its schemas. */
export function withValidators(calls: CallChunk[]): Chunk[] {
  return calls.flatMap((call) => [call, ...Object.values(call.validators).filter(isPresent)]);
}

export function neededBy<Kind extends keyof Needs>(
  chunks: Chunk[],
  kind: Kind,
): Needs[Kind][number][] {
  return unique(chunks.flatMap(({ needs }): Needs[Kind][number][] => needs[kind]));
}
