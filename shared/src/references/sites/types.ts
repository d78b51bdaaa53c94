import { unique } from "../../collections";
import { choice, CONSTRAINTS, TYPE, type Meaning } from "../../dsl/meaning";
import {
  ARRAY_CONSTRAINTS,
  MEMBER_OPTIONS,
  NO_CONSTRAINTS,
  TYPE_CONSTRAINTS,
} from "../../dsl/meanings/constraints";
import type { Atom } from "../../elixir/syntax";
import { entriesOf, gapIn, isNil, keyword, type Term } from "../../elixir/term";
import { constraintsOfType } from "../../extensions";
import type { TypeRef } from "../../model/model";
import { BUILT_IN_TYPES, builtInName } from "../../model/type-ref";
import { visitModule } from "./modules";
import { objectionAt, type Place, type Walk } from "./site";
import { doubtAboutAsh, installedWords, walkKeywords } from "./words";

function visitShortName(walk: Walk, { name, at }: Atom, { ifWrong }: Meaning, place: Place): void {
  const { project } = walk;
  const custom = project.setting("ash", "custom_types");
  const installed = installedWords(walk, (ash) => ash.types());
  const names = unique([
    ...BUILT_IN_TYPES,
    ...(installed ?? []),
    ...entriesOf(custom).map(({ key }) => key.name),
  ]);
  // A calculation's type may be left for Ash to work out.
  const isKnown = names.includes(name) || (name === "auto" && place.calculation !== undefined);
  const isUnknowable = isKnown || (custom && gapIn(custom));
  walk.visitor.site({
    name,
    at,
    category: "word",
    form: "atom",
    meant: isKnown ? { name } : undefined,
    candidates: () => names.map((one) => ({ name: one, detail: "type" })),
    objection: isUnknowable
      ? undefined
      : objectionAt(place, ifWrong, {
          problem: "is neither a built-in type nor in `custom_types`",
          ...doubtAboutAsh(walk, installed),
          ...(!project.hasWholeConfig() && { needsNearMiss: true }),
        }),
  });
}

export function walkType(walk: Walk, term: Term, meaning: Meaning, place: Place): void {
  if (term.kind === "module") visitModule(walk, term, { ifWrong: meaning.ifWrong }, place);
  else if (term.kind === "atom" && !isNil(term)) visitShortName(walk, term, meaning, place);
  else if (term.kind === "tuple" && term.items[0] && term.items[1]) {
    walk.value(term.items[0], choice("array", meaning.ifWrong), place);
    walkType(walk, term.items[1], meaning, place);
  }
}

function innermost(type: TypeRef): TypeRef {
  return type.kind === "array" ? innermost(type.item) : type;
}

function walkBuiltInConstraints(walk: Walk, term: Term, type: string, place: Place): void {
  const known = TYPE_CONSTRAINTS[type] ?? NO_CONSTRAINTS;
  const installed = installedWords(walk, (ash) => ash.constraints(type));
  if (!installed || known.kind !== "keywords") return void walk.value(term, known, place);
  const entries = {
    ...Object.fromEntries(installed.map((key) => [key, undefined])),
    ...known.entries,
  };
  walkKeywords(walk, term, { ...known, entries }, place, doubtAboutAsh(walk, installed));
}

/** Only the types of Ash and of known packages are judged, since any other may have constraints of its own. */
export function walkConstraints(walk: Walk, term: Term, place: Place): void {
  const { valueType: type } = place;
  const item = type && innermost(type);
  const name = item?.kind === "named" ? builtInName(item.module) : undefined;
  const ofPackage = type?.kind === "named" ? constraintsOfType(type.module) : undefined;
  if (ofPackage?.kind === "keywords")
    walkKeywords(walk, term, ofPackage, place, { needsNearMiss: true });
  if (!type || !name) return;
  if (type.kind === "array") {
    walk.value(term, ARRAY_CONSTRAINTS, place);
    const items = keyword(term, "items");
    if (items) walkConstraints(walk, items, { ...place, valueType: type.item });
    return;
  }
  walkBuiltInConstraints(walk, term, name, place);
  for (const { key, value: members } of entriesOf(term)) {
    const options = Object.hasOwn(MEMBER_OPTIONS, key.name) && MEMBER_OPTIONS[key.name];
    if (!options) continue;
    for (const { value } of entriesOf(members)) {
      walk.value(value, options, place);
      walkTyped(walk, keyword(value, "type"), keyword(value, "constraints"), place);
    }
  }
}

export function walkTyped(
  walk: Walk,
  type: Term | undefined,
  constraints: Term | undefined,
  place: Place,
): void {
  if (!type) return;
  walk.value(type, TYPE, place);
  const valueType = walk.project.readType(type, undefined, type.at);
  if (constraints) walk.value(constraints, CONSTRAINTS, { ...place, valueType });
}
