import type { Span } from "../elixir/span";
import type { Unknown } from "../elixir/term";

/** Something that the real codegen would see, and that cannot be read here. */
export interface Missing {
  message: string;
  at?: Span | undefined;
}

export function unreadIn(what: string, { reason, at }: Unknown): Missing {
  return { message: `Part of ${what} cannot be read: ${reason}.`, at };
}
