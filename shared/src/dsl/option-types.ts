import { isNil, type Term } from "../elixir/term";

/** An option's type, read from the way Spark prints it. */
export interface OptionType {
  /** The atoms that it names one by one. */
  atoms: string[];
  takesAnyAtom: boolean;
  takesString: boolean;
  takesNumber: boolean;
  /** What the items may be, where the only list that it takes is `list(…)`. */
  items: OptionType | undefined;
}

function alternativesOf(type: string): string[] {
  const alternatives = [""];
  let depth = 0;
  for (const character of type) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === "|" && depth === 0) alternatives.push("");
    else alternatives.push((alternatives.pop() ?? "") + character);
  }
  return alternatives.map((one) => one.trim());
}

const ATOM = /^(:[\w?!*]+|true|false|nil)$/;
const STRING = /^(String\.t|".*")$/;
const NUMBER = /^((pos_|non_neg_)?integer|float|number|-?\d+)$/;
const NO_SCALAR = /^(boolean|atom|module|keyword|map|mfa|list\(.*\)|\(.*->.*\)|%?\{.*\})$/;

function read(type: string): OptionType {
  const all = alternativesOf(type);
  const has = (pattern: RegExp) => all.some((one) => pattern.test(one));
  // What is not understood, such as `any`, may take anything.
  const isOpen = !all.every((one) =>
    [ATOM, STRING, NUMBER, NO_SCALAR].some((form) => form.test(one)),
  );
  const lists = all.flatMap((one) => /^list\((.*)\)$/.exec(one)?.[1] ?? []);
  const atoms = all.flatMap((one) =>
    one === "boolean" ? ["true", "false"] : ATOM.test(one) ? one : [],
  );
  return {
    atoms: atoms.map((atom) => atom.replace(/^:/, "")),
    takesAnyAtom: isOpen || has(/^(atom|module)$/),
    takesString: isOpen || has(STRING),
    takesNumber: isOpen || has(NUMBER),
    items: isOpen || lists.length === 0 ? undefined : read(lists.join(" | ")),
  };
}

const types = new Map<string, OptionType>();

export function optionType(type: string): OptionType {
  const known = types.get(type) ?? read(type);
  types.set(type, known);
  return known;
}

/** Only atoms, strings and numbers are judged. */
export function refuses(type: OptionType, value: Term): boolean {
  if (value.kind === "string") return !type.takesString;
  if (value.kind === "number") return !type.takesNumber;
  return (
    value.kind === "atom" && !isNil(value) && !type.takesAnyAtom && !type.atoms.includes(value.name)
  );
}
