import { NONE } from "../collections";
import type { Statement } from "../elixir/expand";
import {
  atom,
  entriesOf,
  entryOf,
  gapIn,
  isKnown,
  type KeywordEntry,
  type Term,
} from "../elixir/term";
import type { Parameter } from "./meanings/built-ins";
import { innerBlock, type Block } from "./schema";

/**
 * An option of a statement. Spark takes one as an argument (`attribute :title, :string`), as a
 * keyword (`public?: true`) or as a line of the block (`public? true`).
 */
export interface Given extends KeywordEntry {
  name: string;
  form: "argument" | "keyword" | "line";
}

/** A statement with its options paired to their names. The model, rules and sites all read this tree. */
export interface Bound extends Statement {
  /** The section or entity that the statement opens, if the module's schema has one. */
  block: Block | undefined;
  /** The arguments, then the keywords, then the lines of the body. */
  given: Given[];
  /** The last argument, if that is a keyword list of options or an unknown value in its place. */
  inline: Term | undefined;
  body: Bound[];
}

/** Corrects typos while statements are bound, so that a typo causes one finding and hides no declaration. */
export interface Speller {
  word(statement: Statement, outer: Block): string;
  keywords(inline: Term, block: Block): Term;
}

/** Pairs arguments with parameters as Elixir does: optional ones are filled from the left. */
export function bindArguments(parameters: readonly Parameter[], args: Term[]): Given[] {
  let spare = args.length - requiredAmong(parameters);
  const given: Given[] = [];
  for (const { name, optional } of parameters) {
    const value = !optional || spare-- > 0 ? args[given.length] : undefined;
    if (value) given.push({ name, key: atom(name, value.at), value, form: "argument" });
  }
  return given;
}

export const requiredAmong = (parameters: readonly Pick<Parameter, "optional">[]) =>
  parameters.filter(({ optional }) => !optional).length;

function inlineOptions(args: Term[], block: Block | undefined): Term | undefined {
  const [last, parameters = NONE] = [args.at(-1), block?.parameters];
  if (!last || !block) return undefined;
  if (args.length > parameters.length)
    return last.kind === "list" || !isKnown(last) ? last : undefined;
  if (last.kind !== "list" || !last.items.every(entryOf)) return undefined;
  if (last.items.length === 0)
    return args.length > Math.max(1, requiredAmong(parameters)) ? last : undefined;
  // Arguments may be given as keywords too. But an argument may itself be a keyword list, as in `filter state: :open`.
  const isFilter = parameters[args.length - 1]?.meaning?.kind === "filter";
  const namesOption = entriesOf(last).some(({ key }) => block.options.has(key.name));
  return !isFilter && (args.length > 1 || namesOption) ? last : undefined;
}

/** A line that the schema lacks counts too, since the installed version may be newer. */
function linesOf(body: Bound[], block: Block | undefined): Given[] {
  const lines: Given[] = [];
  for (const { name, nameAt, args } of body)
    if (args[0] && (args.length === 1 || (block?.options.has(name) && !block.blocks.has(name))))
      lines.push({ name, key: atom(name, nameAt), value: args[0], form: "line" });
  return lines;
}

/**
 * Binds the statements of a block. Without a speller, `outer` is not from the module's own schema: it only names the
 * arguments, and the result has no `block` for rules to check against.
 */
export function bind(
  statements: Statement[],
  outer: Block | undefined,
  speller?: Speller,
): Bound[] {
  return statements.length === 0 ? NONE : statements.map((one) => bindOne(one, outer, speller));
}

function bindOne(statement: Statement, outer: Block | undefined, speller?: Speller): Bound {
  const name = outer && speller ? speller.word(statement, outer) : statement.name;
  const block = outer && innerBlock(outer, name);
  const written = inlineOptions(statement.args, block);
  const inline = written && block && speller ? speller.keywords(written, block) : written;
  const positional = inline ? statement.args.slice(0, -1) : statement.args;
  const body = bind(statement.body, block, speller);
  const keywords = entriesOf(inline).map(({ key, value }): Given => ({
    name: key.name,
    key,
    value,
    form: "keyword",
  }));
  return {
    name,
    args: inline && inline !== written ? [...positional, inline] : statement.args,
    body,
    gaps: statement.gaps,
    nameAt: statement.nameAt,
    at: statement.at,
    block: speller && block,
    given:
      block || body.length > 0
        ? bindArguments(block?.parameters ?? NONE, positional).concat(
            keywords,
            linesOf(body, block),
          )
        : NONE,
    inline,
  };
}

/** Whether part of an entity's options cannot be read, so that any might be set. */
export function hidesOptions({ block, gaps, inline }: Bound): boolean {
  return !!block?.parameters && (gaps.length > 0 || !!gapIn(inline));
}
