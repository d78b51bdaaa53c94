import type { Statement } from "../elixir/expand";
import type { Atom } from "../elixir/syntax";
import { entriesOf, entryOf, gapIn, isKnown, type Term } from "../elixir/term";
import type { Parameter } from "./meanings/built-ins";
import type { Block } from "./schema";

/** An option of a statement, however it is written. */
export interface Given {
  name: string;
  value: Term;
  /** The keyword, if it is written as one. */
  key?: Atom;
  /** The line of the block, if it is written as one. */
  line?: Statement;
}

/** Pairs arguments with parameters as Elixir does: optional ones are filled from the left. */
export function bindArguments(parameters: Parameter[], args: Term[]): Given[] {
  let spare = args.length - parameters.filter(({ optional }) => !optional).length;
  return parameters
    .filter(({ optional }) => !optional || spare-- > 0)
    .map(({ name }, index) => ({ name, value: args[index] }))
    .filter((one): one is Given => one.value !== undefined);
}

/** The keyword list that ends a statement's arguments, if it is options and not the last argument. */
export function inlineOptions(
  { args }: Statement,
  { parameters = [], options }: Block,
): Term | undefined {
  const last = args.at(-1);
  if (!last) return undefined;
  if (args.length > parameters.length)
    return last.kind === "list" || !isKnown(last) ? last : undefined;
  if (last.kind !== "list" || last.items.length === 0 || !last.items.every(entryOf))
    return undefined;
  // Arguments may be given as keywords too. But one may be a keyword list itself, as in `filter state: :open`.
  const isFilter = parameters[args.length - 1]?.meaning?.kind === "filter";
  return !isFilter && (args.length > 1 || entriesOf(last).some(({ key }) => options.has(key.name)))
    ? last
    : undefined;
}

/** All that a statement gives its block: arguments, then keywords, then the lines of its body. */
export function bindStatement(statement: Statement, block: Block): Given[] {
  const inline = inlineOptions(statement, block);
  const given = bindArguments(
    block.parameters ?? [],
    inline ? statement.args.slice(0, -1) : statement.args,
  );
  for (const { key, value } of entriesOf(inline)) given.push({ name: key.name, value, key });
  for (const line of statement.body) {
    const [value] = line.args;
    if (value && block.options.has(line.name) && !block.blocks.has(line.name))
      given.push({ name: line.name, value, line });
  }
  return given;
}

/** Whether part of a statement's options cannot be read, so that any might be set. */
export function hidesOptions(statement: Statement, block: Block): boolean {
  const inline = inlineOptions(statement, block);
  return !!block.parameters && (statement.gaps.length > 0 || (!!inline && !!gapIn(inline)));
}
