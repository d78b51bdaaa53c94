import { keywords, type Change, type Fix, type Written } from "../../../editing/change";
import { camelize } from "../../../elixir/inflection";
import { atomSource } from "../../../elixir/quoted-text";
import { encloses } from "../../../elixir/span";
import { entriesOf, isFullyKnown, showTerm, type Term } from "../../../elixir/term";
import type { ShapeOf } from "../../../introspection/shape";
import type { TypeRef } from "../../../model/model";
import type { Project } from "../../../model/project";
import { clientNames } from "../../../naming/client-names";
import { freeReplacement } from "../../../naming/validity";
import { LIBRARIES, type Side } from "../../../sides/index";
import { code } from "../../support/wording";
import { callbackEntries, type Pair } from "./mappings";

function isLiteral(term: Term): boolean {
  if (term.kind === "function" || term.kind === "quoted") return false;
  if (term.kind === "call")
    return term.name.startsWith("sigil_") && !showTerm(term).slice(0, -1).includes("]");
  return "items" in term ? term.items.every(isLiteral) : isFullyKnown(term);
}

/** Moves inline constraints into a NewType, because only a module can have a mapping callback. */
export function extractNewTypeFix(
  project: Project,
  { type, shape, holder }: { type: TypeRef; shape: ShapeOf<"fields">; holder: string },
  side: Side,
  pairs: Pair[],
): Fix | undefined {
  const { constraints } = shape;
  const { file } = type.at;
  const summary = project.sources.summary(file);
  const module = summary?.modules.findLast(({ at }) => encloses(at, type.at));
  if (!summary || !module || constraints?.at.file !== file || !isLiteral(constraints))
    return undefined;

  // Constraints that come from a constant may serve other declarations too.
  const before = summary.text.slice(
    summary.text.lastIndexOf("\n", constraints.at.start - 40) + 1,
    constraints.at.start,
  );
  if (!/\b(constraints|items)(:|\()?\s*$/.test(before)) return undefined;

  const moduleFor = (name: string) => `${module.name}.${camelize(name)}`;
  const name = moduleFor(
    freeReplacement(holder, (candidate) => project.module(moduleFor(candidate)) !== undefined),
  );
  const written = keywords(
    ...entriesOf(constraints).map(({ key, value }): [string, Written] => [
      key.name,
      showTerm(value),
    ]),
  );
  const options = keywords(["subtype_of", atomSource(shape.container)], ["constraints", written]);
  const callback = LIBRARIES[side].fieldNamesCallback;
  const typeStart = summary.text[type.at.start - 1] === ":" ? type.at.start - 1 : type.at.start;
  const changes: Change[] = [
    { kind: "remove", at: constraints.at },
    { kind: "replace", at: { ...type.at, start: typeStart }, text: name },
    {
      kind: "add-module",
      at: module.at,
      name,
      use: { name: "use", args: ["Ash.Type.NewType", options] },
      functions: [[callback, callbackEntries(clientNames(project, side), pairs)]],
    },
  ];
  return {
    title: `Extract into ${code(name)} and map it in ${code(`${callback}/0`)}`,
    preferred: true,
    changes,
  };
}
