import type { Doc } from "prettier";
import { remembering } from "../../memo";
import { joinSnippets, marked, type Origin } from "../generator";
import type { Chunk, Member } from "./chunk";
import { Marker } from "./print";
import { objectType, typeAlias, word, type Property } from "./syntax";

/** The declaration of an object less its members, so that they can be printed and kept one by one. */
export interface Shell {
  name: string;
  exported: "type" | "value";
  before: string;
  after: string;
  /** How far the members are indented. A long name sends the opening brace to the next line. */
  depth: number;
}

const STAND_IN: Property = { key: "$", type: word("$") };

export function shellAround(
  name: string,
  exported: Shell["exported"],
  declaration: (members: Property[]) => Doc,
): Shell {
  const { text } = new Marker().print(["export ", declaration([STAND_IN])]);
  const [before = "", indentation = "", after = ""] = text.split(/\n( +)\$: \$[;,]/);
  return { name, exported, before, after, depth: indentation.length / 2 };
}

export const typeShell = remembering((name) =>
  shellAround(name, "type", (members) => typeAlias(name, [], objectType(members, true))),
);

/** `start` is where the declaration begins, after its comment. */
export function filled(
  { name, exported, before, after }: Omit<Shell, "depth">,
  members: Member[],
  origin: Origin,
  start = 0,
): Chunk {
  const { text, marks } = marked(origin, joinSnippets([before, ...members, after], ""), start);
  return {
    declarations: [{ name, exported, text, marks }],
    needs: members.map(({ needs }) => needs),
  };
}
