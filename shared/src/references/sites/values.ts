import { named, RESOURCE, type Meaning, type MeaningOf } from "../../dsl/meaning";
import { atomOf, entryOf, isNil, itemsOf, type Term } from "../../elixir/term";
import { walkElixir } from "./expressions";
import { visitModule } from "./modules";
import { enterDeclaration, enterName, visitName } from "./names";
import { walkFilter, walkLoad, walkSort } from "./queries";
import type { Place, Walk } from "./site";
import { walkStep } from "./steps";
import { nameInString, walkRoute } from "./strings";
import { walkConstraints, walkType } from "./types";
import { visitWord, walkChoice, walkEnumValue, walkKeywords } from "./words";

const RELATIONSHIP = named("relationship");

/** `nil`, `true` and `false` turn an option off or on. */
const isName = (term: Term): term is Term & { kind: "atom" } =>
  term.kind === "atom" && !isNil(term) && term.name !== "true" && term.name !== "false";

function walkNames(
  walk: Walk,
  term: Term,
  meaning: MeaningOf<"name">,
  place: Place,
): Place | undefined {
  if (isName(term) && meaning.enters) return enterName(walk, term, "atom", meaning, place);
  if (isName(term)) visitName(walk, term, "atom", meaning, place);
  // A string in an index is a column too, unless it is an SQL expression.
  const column = meaning.of.includes("column") ? nameInString(walk, term) : undefined;
  if (column) visitName(walk, column, "bare", meaning, place);
  if (term.kind === "list") for (const item of term.items) walkNames(walk, item, meaning, place);
  const { key: tag, value } = entryOf(term) ?? {};
  if (tag && value) {
    const { tags } = meaning;
    if (tags) visitWord(walk, tag, "atom", { values: tags, ifWrong: "error" }, place);
    // Ash looks up the default of an optional argument as it compiles.
    const inner: typeof meaning =
      tag.name === "optional" ? { ...meaning, ifWrong: "error" } : meaning;
    walkNames(walk, value, inner, place);
  }
  if (term.kind === "call") walkElixir(walk, term, place);
  return undefined;
}

function walkKeyed(walk: Walk, term: Term, meaning: MeaningOf<"keyed">, place: Place): void {
  for (const item of term.kind === "map" ? term.items : itemsOf(term)) {
    const { key, value } = entryOf(item) ?? { key: item };
    if (!isName(key)) continue;
    const inner = enterName(walk, key, value ? "key" : "atom", meaning.key, place);
    if (value && meaning.value) walk.value(value, meaning.value, inner);
  }
}

function walkPath(walk: Walk, term: Term, { on }: MeaningOf<"path">, place: Place): Place {
  const start = { ...place, subject: place[on ?? "subject"] };
  const steps = itemsOf(term);
  const end = steps.reduce((from: Place, step): Place => {
    if (isName(step)) return enterName(walk, step, "atom", RELATIONSHIP, from);
    return { ...from, subject: walk.value(step, RESOURCE, from)?.subject };
  }, start);
  return { ...end, parent: steps.length === 1 ? start : undefined };
}

/**
 * Only a `:create` or `:update` instruction surely names an action of the destination, and not of the source or join.
 */
function walkInstruction(walk: Walk, term: Term, place: Place): void {
  const [tag, action] = term.kind === "tuple" ? term.items : [];
  const isOnDestination = /^(create|update)$/.test(atomOf(tag)?.name ?? "");
  if (action)
    walk.value(action, named("action"), isOnDestination ? place : { ...place, isGuess: true });
}

function walkModules(
  walk: Walk,
  term: Term,
  meaning: MeaningOf<"module">,
  place: Place,
): Place | undefined {
  for (const item of itemsOf(term))
    if (item.kind === "module") visitModule(walk, item, meaning, place);
  const resource =
    meaning.is === "resource" && term.kind === "module" && walk.project.resource(term.name);
  return resource ? { ...place, subject: resource, owner: resource } : undefined;
}

/** Walks a value by its meaning. If the value names one declaration, returns the place inside it. */
export function walkValue(
  walk: Walk,
  term: Term,
  meaning: Meaning | undefined,
  outer: Place,
): Place | undefined {
  const isUnchecked = !meaning || meaning.ifWrong === "unchecked";
  if (!meaning && term.kind !== "call" && !("items" in term)) return undefined;
  const place = isUnchecked ? { ...outer, isUnchecked } : outer;
  switch (meaning?.kind) {
    case "name":
      return walkNames(walk, term, meaning, outer);
    case "declaration":
      return term.kind === "atom"
        ? enterDeclaration(walk.project, term, meaning.of, place)
        : undefined;
    case "path":
      return walkPath(walk, term, meaning, place);
    case "module":
      return walkModules(walk, term, meaning, outer);
    case "keyed":
      walkKeyed(walk, term, meaning, place);
      break;
    case "choice":
      walkChoice(walk, term, meaning, place);
      break;
    case "keywords":
      walkKeywords(walk, term, meaning, place);
      break;
    case "step":
      walkStep(walk, term, meaning, place);
      break;
    case "instruction":
      walkInstruction(walk, term, place);
      break;
    case "route":
      if (term.kind === "string") walkRoute(walk, term, place);
      break;
    case "load":
      walkLoad(walk, term, place);
      break;
    case "sort":
      walkSort(walk, term, place);
      break;
    case "filter":
      walkFilter(walk, term, place);
      break;
    case "type":
      walkType(walk, term, meaning, place);
      break;
    case "constraints":
      walkConstraints(walk, term, place);
      break;
    case "value":
      walkEnumValue(walk, term, place);
      walkElixir(walk, term, place);
      break;
    case undefined:
      walkElixir(walk, term, place);
  }
  return undefined;
}
