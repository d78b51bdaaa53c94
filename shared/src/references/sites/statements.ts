import { byName } from "../../collections";
import { bindStatement, hidesOptions, type Given } from "../../dsl/binding";
import type { Meaning } from "../../dsl/meaning";
import { SHARED_SECTIONS } from "../../dsl/meanings/ash";
import { optionType, refuses, type OptionType } from "../../dsl/option-types";
import { innerBlock, meaningsOf, namedOptions, type Block, type Option } from "../../dsl/schema";
import type { Statement } from "../../elixir/expand";
import { entriesOf, type Term } from "../../elixir/term";
import { LIBRARIES, SIDES } from "../../sides/index";
import { enterName } from "./names";
import type { Candidate, Place, Walk } from "./site";
import { visitStrayVariable } from "./variables";
import { visitWord, walkEnumValue } from "./words";

/** The client libraries' options have rules of their own. */
export function isClientBlock({ app }: Block): boolean {
  return SIDES.some((side) => LIBRARIES[side].app === app);
}

const NO_ATOMS = optionType("String.t");

const asCandidate = (option: Option): Candidate => ({ name: option.name, option });

/** The options that a statement has not set yet, but for the one that is being written. */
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
      !block.isComplete && option.type !== "boolean",
    );
  else if (isJudged && (block.isComplete || option.type === "boolean"))
    walk.visitor.misuse?.(value.at, `\`${option.name}\` takes \`${option.type}\`.`);
}

/** What is not known inside a statement whose resource, action or relationship cannot be read. */
function lostIn(place: Place, meaning: Meaning): Place {
  if (meaning.kind === "module") return { subject: undefined, owner: undefined };
  const isAction =
    meaning.kind === "name"
      ? meaning.of.join().endsWith("action")
      : meaning.kind === "declaration" && meaning.of === "action";
  return isAction ? { ...place, actions: undefined } : { subject: undefined, owner: place.owner };
}

/** Walks the options that say what a statement is about, and returns the place of all the others. */
function enter(walk: Walk, block: Block, given: Given[], outer: Place): Place {
  let place = outer;
  for (const { name, meaning } of block.options.values()) {
    if (!meaning?.enters && !meaning?.defaultsTo) continue;
    const value = byName(given, name)?.value;
    const fallback = value ? undefined : byName(given, meaning.defaultsTo)?.value;
    if (value && meaning.enters)
      place = walk.value(value, meaning, place) ?? lostIn(place, meaning);
    else if (fallback?.kind === "atom" && meaning.kind === "name")
      place = enterName(walk, fallback, "atom", meaning, place, true);
  }
  return place;
}

function walkEntity(walk: Walk, statement: Statement, block: Block, outer: Place): void {
  const given = bindStatement(statement, block);
  const customInputs =
    block.blocks.has("custom_input") &&
    statement.body.filter(({ name }) => name === "custom_input");
  const start = hidesOptions(statement, block) ? { ...outer, isUnchecked: true } : outer;
  const place = enter(walk, block, given, customInputs ? { ...start, customInputs } : start);
  walk.visitor.statement?.({ statement, block, given, place });

  const type = (byName(given, "type") ?? byName(given, "returns"))?.value;
  for (const { name, value, key } of given) {
    const option = block.options.get(name);
    if (key)
      walk.visitor.site({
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
    if (meaning?.enters) continue;
    const isWaived = meaning?.waivedBy?.some((other) => byName(given, other));
    const isTyped = type && (meaning?.kind === "constraints" || name === "default");
    const inner = isWaived
      ? { ...place, isUnchecked: true }
      : isTyped
        ? {
            ...place,
            valueType: walk.project.readType(type, byName(given, "constraints")?.value, type.at),
          }
        : place;
    if (name === "default" && isTyped) walkEnumValue(walk, value, inner, true);
    else walk.value(value, meaning, inner);
  }
  walkBody(walk, statement.body, block, given, place);
}

/** In a section that no schema describes, an option is known by its name alone. */
function walkUndescribed(walk: Walk, section: string, statement: Statement, place: Place): void {
  const meanings = meaningsOf(section);
  const lines = statement.body.flatMap(({ name, args }) => args.map((value) => ({ name, value })));
  const keywords = entriesOf(statement.args.at(-1)).map(({ key, value }) => ({
    name: key.name,
    value,
  }));
  for (const { name, value } of [...lines, ...keywords])
    walk.value(value, Object.hasOwn(meanings, name) ? meanings[name] : undefined, place);
  for (const inner of statement.body) walkUndescribed(walk, section, { ...inner, args: [] }, place);
}

function walkBody(walk: Walk, body: Statement[], outer: Block, given: Given[], place: Place): void {
  for (const statement of body) {
    const { name, nameAt: at } = statement;
    const [block, option] = [innerBlock(outer, name), outer.options.get(name)];
    walk.visitor.site({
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
    if (block) walkEntity(walk, statement, block, inner);
    else if (!option)
      walkUndescribed(walk, name, statement, {
        ...inner,
        isUnchecked: true,
        isGuess: Object.keys(meaningsOf(name)).length === 0,
      });
  }
}

export function walkSections(walk: Walk, sections: Statement[], schema: Block, place: Place): void {
  walkBody(walk, sections, schema, [], place);
}
