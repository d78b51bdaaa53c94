import type { Change } from "../../editing/change";
import type { Span } from "../../elixir/span";

/** Something that Ash derives from a name. The changes keep its old value; without them, it moves. */
export interface Consequence {
  /** As the object of a sentence: "the column `title`". */
  what: string;
  pins?: Change[] | undefined;
}

/** Says why a rename cannot be made. Half a rename is worse than none. */
export class RenameRefused extends Error {
  constructor(
    message: string,
    readonly at?: Span,
  ) {
    super(message);
  }
}
