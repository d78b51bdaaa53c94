import { isPresent } from "../collections";
import { entryOf, isKnown, isNil, type Term } from "../elixir/term";

/** An option's type, read from the way Spark prints it. */
export interface OptionType {
  /** The parts between `|`, such as `atom` and `list(atom)`. */
  alternatives: string[];
  /** One test for each alternative that is understood. */
  tests: Test[];
  /** The atoms that the type lists, as in `:asc | :desc`. */
  atoms: string[];
  takesAnyAtom: boolean;
  /** One alternative is not understood, such as `any`, so every value may fit. */
  isOpen: boolean;
  /** The arities of the functions that the type allows. */
  arities: number[];
  /** The type of the items, if the type has a `list(…)` and every alternative is understood. */
  items: OptionType | undefined;
}

/** Splits at each separator that is outside all brackets. */
function split(type: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of type) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === separator && depth === 0) parts.push("");
    else parts.push((parts.pop() ?? "") + character);
  }
  return parts.map((one) => one.trim()).filter(Boolean);
}

const ATOM = /^(:[\w?!*]+|true|false|nil)$/;
const LIST = /^list\((.*)\)$/;
const TUPLE = /^\{(.*)\}$/;
const FUNCTION = /^\(([^.]*?)->[^>]*\)$/;

type Test = (value: Term) => boolean;

const isAtom: Test = ({ kind }) => kind === "atom" || kind === "module";
const integerFrom =
  (least: number): Test =>
  (value) =>
    value.kind === "number" && Number.isInteger(value.value) && value.value >= least;

const NAMED_TYPES = new Map<string, Test>(
  Object.entries({
    atom: isAtom,
    boolean: (value) => value.kind === "atom" && /^(true|false)$/.test(value.name),
    // Spark prints a module with options, and an Ash type such as `{:array, :string}`, as `module` too.
    module: (value) => isAtom(value) || (value.kind === "tuple" && value.items.length === 2),
    "String.t": ({ kind }) => kind === "string",
    integer: integerFrom(-Infinity),
    non_neg_integer: integerFrom(0),
    pos_integer: integerFrom(1),
    float: ({ kind }) => kind === "number",
    number: ({ kind }) => kind === "number",
    timeout: (value) =>
      integerFrom(0)(value) || (value.kind === "atom" && value.name === "infinity"),
    keyword: (value) => value.kind === "list" && value.items.every(mayBeEntry),
    map: ({ kind }) => kind === "map",
    mfa: (value) => value.kind === "tuple" && value.items.length === 3,
  } satisfies Record<string, Test>),
);

function mayBeEntry(item: Term): boolean {
  if (!isKnown(item) || entryOf(item)) return true;
  const [key] = item.kind === "tuple" && item.items.length === 2 ? item.items : [];
  return !!key && (!isKnown(key) || isAtom(key));
}

/** The test for one alternative, or `undefined` if the alternative is not understood. */
function testFor(type: string): Test | undefined {
  const [items, members] = [LIST.exec(type)?.[1], TUPLE.exec(type)?.[1]];
  if (items)
    return (value) => value.kind === "list" && value.items.every((one) => fits(items, one));
  if (members) {
    const types = split(members, ",");
    return (value) =>
      value.kind === "tuple" &&
      value.items.length === types.length &&
      value.items.every((one, index) => fits(types[index] ?? "any", one));
  }
  if (ATOM.test(type))
    return (value) => value.kind === "atom" && value.name === type.replace(/^:/, "");
  if (/^-?\d+$/.test(type)) return ({ kind }) => kind === "number";
  if (/^".*"$/.test(type)) return NAMED_TYPES.get("String.t");
  if (type.startsWith("%{")) return NAMED_TYPES.get("map");
  return FUNCTION.test(type) ? ({ kind }) => kind === "function" : NAMED_TYPES.get(type);
}

function read(type: string): OptionType {
  const all = split(type, "|");
  const tests = all.map(testFor).filter(isPresent);
  // Spark prints `nil` alone for an option that has no type.
  const isOpen = type === "nil" || all.length === 0 || tests.length < all.length;
  const lists = all.flatMap((one) => LIST.exec(one)?.[1] ?? []);
  const atoms = all.flatMap((one) =>
    one === "boolean" ? ["true", "false"] : ATOM.test(one) ? one : [],
  );
  return {
    alternatives: all,
    tests,
    atoms: atoms.map((atom) => atom.replace(/^:/, "")),
    takesAnyAtom: isOpen || all.some((one) => /^(atom|module|timeout)$/.test(one)),
    isOpen,
    arities: all
      .flatMap((one) => FUNCTION.exec(one)?.[1] ?? [])
      .map((parameters) => split(parameters, ",").length),
    items: isOpen || lists.length === 0 ? undefined : optionType(lists.join(" | ")),
  };
}

const types = new Map<string, OptionType>();

export function optionType(type: string): OptionType {
  let known = types.get(type);
  if (!known) types.set(type, (known = read(type)));
  return known;
}

/** `expr(a > 1)` gives a struct, whereas `expr(true)` and `expr(^value)` give their value. */
function isExpression(value: Term): boolean {
  const [inner] = value.kind === "call" && value.name === "expr" ? value.args : [];
  return inner?.kind === "variable" || (inner?.kind === "call" && inner.name !== "^");
}

/** Whether a value may be of a type. `nil` and unknown values always fit. Arity is not checked. */
export function fits(type: string, value: Term): boolean {
  if (isNil(value) || !(isKnown(value) || isExpression(value)) || value.kind === "quoted")
    return true;
  const { isOpen, tests } = optionType(type);
  return isOpen || tests.some((test) => test(value));
}

/** Whether a value is an atom outside the few that a type names. */
export function refuses(type: OptionType, value: Term): boolean {
  if (value.kind !== "atom" || isNil(value) || type.takesAnyAtom) return false;
  return type.atoms.length > 0 && !type.atoms.includes(value.name);
}

/** The innermost parts of a value that do not fit, each with the type that it should have. */
export function misfitsIn(type: string, value: Term): { value: Term; type: string }[] {
  if (fits(type, value)) return [];
  const items = optionType(type).items?.alternatives.join(" | ");
  return items && value.kind === "list"
    ? value.items.flatMap((item) => misfitsIn(items, item))
    : [{ value, type }];
}
