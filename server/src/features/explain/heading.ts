import { uniqueBy } from "../../../../shared/src/collections";
import type { Declared, DslModule } from "../../../../shared/src/model/model";
import type { Heading } from "./explanation";

/** The name and first paragraph of a declaration, with the gaps of the module that holds it. */
export function headingFor({ name, description, nameAt }: Declared, module: DslModule): Heading {
  const doubts = module.gaps.map(({ reason, at }) => ({
    text: `Possibly incomplete: ${reason}.`,
    at,
  }));
  return {
    name,
    description: description
      ?.trim()
      .split(/\n\s*\n/)[0]
      ?.replace(/\s+/g, " "),
    at: nameAt,
    doubts: uniqueBy(doubts, ({ text }) => text),
  };
}
