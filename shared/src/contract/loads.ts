import type { Atom } from "../elixir/syntax";
import { entryOf, itemsOf, type Term } from "../elixir/term";

/** An entry of `allowed_loads` or `denied_loads`: `:author`, or `comments: [:author]`. */
export interface Load {
  field: Atom;
  nested: Load[] | undefined;
}

export function loadsOf(term: Term | undefined): Load[] {
  return itemsOf(term).flatMap((item): Load[] => {
    const entry = entryOf(item);
    if (entry) return [{ field: entry.key, nested: loadsOf(entry.value) }];
    if (item.kind === "atom") return [{ field: item, nested: undefined }];
    return item.kind === "list" ? loadsOf(item) : [];
  });
}
