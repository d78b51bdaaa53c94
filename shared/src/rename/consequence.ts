import { keywords, type Change } from "../editing/change";
import { encloses, type Span } from "../elixir/span";
import type { Resource } from "../model/model";
import { sectionOf } from "../model/options";

/** A value that Ash derives from a name, such as a column. `pins` keep the old value, which otherwise changes. */
export interface Consequence {
  /** As the object of a sentence: "the column `title`". */
  what: string;
  pins?: Change[] | undefined;
}

/** Says why a rename cannot be made. A rename is refused whole, since a partial rename would break the program. */
export class RenameRefused extends Error {
  constructor(
    message: string,
    readonly at?: Span,
  ) {
    super(message);
  }
}

/** Adds an entry to a keyword option such as `field_names`, unless a wrapper or a fragment holds the option. */
export function pinEntry(
  resource: Resource,
  section: string,
  option: string,
  key: string,
  value: string,
): Change[] | undefined {
  const written = sectionOf(resource, section);
  const list = written?.term(option);
  const at = list?.at ?? written?.statement.at;
  if (!at || !encloses(resource.at, at) || (list && list.kind !== "list")) return undefined;
  return [
    list
      ? { kind: "add-entry", at, key, value }
      : { kind: "add-option", at, name: option, value: keywords([key, value]) },
  ];
}
