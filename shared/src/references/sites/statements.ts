import { byName } from "../../collections";
import { hidesOptions, type Bound, type Given } from "../../dsl/binding";
import type { Meaning } from "../../dsl/meaning";
import { SHARED_SECTIONS } from "../../dsl/meanings/ash";
import { optionType, refuses, type OptionType } from "../../dsl/option-types";
import { namedOptions, type Block, type Option } from "../../dsl/schema";
import { atomOf, type Term } from "../../elixir/term";
import { KNOWN_PACKAGES, meaningsOf } from "../../extensions";
import { perOwner } from "../../memo";
import { LIBRARIES, SIDES } from "../../sides/index";
import { enterName, visitName, type Token } from "./names";
import { placeOn, type Candidate, type Place, type Walk } from "./site";
import { walkLookAlikes } from "./steps";
import { visitStrayVariable } from "./variables";
import { visitWord, walkEnumValue } from "./words";

/** The client libraries' options have rules of their own. */
export function isClientBlock({ app }: Block): boolean {
  return SIDES.some((side) => LIBRARIES[side].app === app);
}

const NO_ATOMS = optionType("String.t");

const asCandidate = (option: Option): Candidate => ({ name: option.name, option });

/** The options that a statement has not set yet. The option that is being written counts as not set. */
function unusedOptions(block: Block, given: Given[], written: string): Candidate[] {
  return namedOptions(block)
    .filter(({ name }) => name === written || !byName(given, name))
    .map(asCandidate);
}

function walkByType(
  walk: Walk,
  value: Term,
  type: OptionType,
  option: Option,
  block: Block,
  place: Place,
): void {
  if (value.kind === "list") {
    if (type.items)
      for (const item of value.items) walkByType(walk, item, type.items, option, block, place);
    return;
  }
  if (value.kind === "variable")
    return visitStrayVariable(walk, value, option.type === "any" ? NO_ATOMS : type, place);
  const isJudged = !isClientBlock(block) && refuses(type, value);
  const choices = type.takesAnyAtom ? [] : type.atoms;
  if (value.kind === "atom" && choices.length > 0 && value.name !== "nil")
    visitWord(
      walk,
      value,
      "atom",
      { values: choices, ifWrong: isJudged ? "error" : "unchecked" },
      place,
      (block.isFromGit || !block.isComplete) && option.type !== "boolean"
        ? { mayBeOf: block.app }
        : {},
    );
  else if (isJudged && (block.isComplete || option.type === "boolean"))
    walk.visitor.misuse?.(value.at, `\`${option.name}\` takes \`${option.type}\`.`);
}

/** The place inside a statement whose resource, action or relationship cannot be read. */
function lostIn(place: Place, meaning: Meaning): Place {
  if (meaning.kind === "module") return placeOn(undefined);
  const isAction =
    meaning.kind === "name"
      ? meaning.of.join().endsWith("action")
      : meaning.kind === "declaration" && meaning.of === "action";
  return isAction ? { ...place, actions: undefined } : placeOn(undefined, place.owner);
}

/** The name that a default gives, such as `register_with_password`. */
function defaultName(pattern: string, { given, nameAt }: Bound, block: Block): Token {
  const strategy = block.parameters?.length ? block : block.parent;
  const name = atomOf(byName(given, "name")?.value)?.name ?? strategy?.name ?? "";
  return { name: pattern.replace("{name}", () => name), at: nameAt };
}

/** The options that give a statement its subject, such as `destination`, and the options with a default name. */
const leadingOptions = perOwner((block: Block) =>
  [...block.options.values()].filter(
    ({ meaning }) => !!meaning?.enters || !!meaning?.defaultsTo || !!meaning?.byDefault,
  ),
);

/** Walks the leading options of a statement, and returns the place of all its other options. */
function enter(walk: Walk, statement: Bound, block: Block, outer: Place): Place {
  const { given } = statement;
  let place = outer;
  for (const { name, meaning } of leadingOptions(block)) {
    if (!meaning) continue;
    const value = byName(given, name)?.value;
    if (value && meaning.enters)
      place = walk.value(value, meaning, place) ?? lostIn(place, meaning);
    if (value || meaning.kind !== "name") continue;
    const implied = { option: name, statement: statement.at };
    const fallback = atomOf(byName(given, meaning.defaultsTo)?.value);
    if (fallback) place = enterName(walk, fallback, "atom", meaning, place, implied);
    if (!meaning.byDefault) continue;
    const token = defaultName(meaning.byDefault, statement, block);
    visitName(walk, token, "atom", meaning, { ...place, isUnchecked: true }, implied);
  }
  return place;
}

function walkEntity(walk: Walk, statement: Bound, block: Block, outer: Place): void {
  const { given } = statement;
  const customInputs =
    block.blocks.has("custom_input") &&
    statement.body.filter(({ name }) => name === "custom_input");
  const start = hidesOptions(statement) ? { ...outer, isUnchecked: true } : outer;
  const place = enter(walk, statement, block, customInputs ? { ...start, customInputs } : start);
  walk.visitor.statement?.({ statement, block, given, place });

  const type = (byName(given, "type") ?? byName(given, "returns"))?.value;
  for (const { name, value, key, form } of given) {
    const option = block.options.get(name);
    if (form === "line" && (!option || block.blocks.has(name))) continue;
    if (form === "keyword")
      walk.visitor.word?.({
        name,
        at: key.at,
        category: "word",
        form: "key",
        meant: option && asCandidate(option),
        candidates: () => unusedOptions(block, given, name),
      });
    const meaning = option?.meaning;
    if (option && meaning?.kind !== "keywords")
      walkByType(walk, value, optionType(option.type), option, block, outer);
    if (value.kind === "function") walk.visitor.closure?.(value, name, place);
    if (meaning?.enters) continue;
    const isWaived = meaning?.waivedBy?.some((other) => byName(given, other));
    const isTyped = type && (meaning?.kind === "constraints" || name === "default");
    let inner = place;
    if (isWaived) inner = { ...place, isUnchecked: true };
    else if (isTyped) {
      const constraints = byName(given, "constraints")?.value;
      inner = { ...place, valueType: walk.project.readType(type, constraints, type.at) };
    }
    if (name === "default" && isTyped) walkEnumValue(walk, value, inner, true);
    else walk.value(value, meaning, inner);
  }
  walkBody(walk, statement.body, block, given, place);
}

/** In a section that no schema describes, an option is known by its name alone, or is a guess. */
function walkUndescribed(
  walk: Walk,
  section: string,
  { name, args, body }: Bound,
  place: Place,
): void {
  const meanings = meaningsOf(section);
  const meaning = Object.hasOwn(meanings, name) ? meanings[name] : undefined;
  for (const value of args)
    if (meaning) walk.value(value, meaning, place);
    else walkLookAlikes(walk, value, { ...place, isGuess: true }, () => true);
  for (const inner of body) walkUndescribed(walk, section, inner, place);
}

export function walkBody(
  walk: Walk,
  body: Bound[],
  outer: Block,
  given: Given[],
  place: Place,
): void {
  for (const statement of body) {
    const { name, nameAt: at, block } = statement;
    const option = outer.options.get(name);
    walk.visitor.word?.({
      name,
      at,
      category: "word",
      form: "statement",
      meant: block ? { name, block } : option && asCandidate(option),
      candidates: () => [
        ...[...outer.blocks.values()].map((one) => ({ name: one.name, block: one })),
        ...unusedOptions(outer, given, name).filter((one) => !outer.blocks.has(one.name)),
      ],
    });
    const inner =
      outer.parent || !SHARED_SECTIONS.includes(name)
        ? place
        : { ...place, actions: place.owner?.actions };
    // The words of an extension that we know only by its own description have no known meaning.
    if (block && !outer.parent && !Object.hasOwn(KNOWN_PACKAGES, block.app))
      walkUndescribed(walk, name, statement, { ...inner, isUnchecked: true });
    if (block) walkEntity(walk, statement, block, inner);
    else if (!option) walkUndescribed(walk, name, statement, { ...inner, isUnchecked: true });
  }
}
