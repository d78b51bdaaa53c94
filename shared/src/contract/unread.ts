import type { Span } from "../elixir/span";
import type { Unknown } from "../elixir/term";

/** A declaration that the real codegen would see, and that Ash Lens cannot find or read. */
export interface Missing {
  message: string;
  at?: Span | undefined;
}

export function unreadIn(what: string, { reason, at }: Unknown): Missing {
  return { message: `Part of ${what} cannot be read: ${reason}.`, at };
}
