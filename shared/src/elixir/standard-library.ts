import { compareText, isPresent, uniqueBy } from "../collections";
import { isAbsolute, resolvePath } from "../paths";
import { camelize, underscore } from "./inflection";
import { applyBinary, boundedList, boundedText, fetchKey } from "./operators";
import type { Span } from "./span";
import {
  atom,
  atomsOf,
  boolean,
  entryOf,
  gapIn,
  isFullyKnown,
  isKnown,
  isNil,
  isTruthy,
  itemsOf,
  list,
  mergeKeywords,
  moduleOf,
  moduleTerm,
  nil,
  numberOf,
  pair,
  showTerm,
  string,
  stringOf,
  textOf,
  tuple,
  type Term,
} from "./term";

export interface CallSite {
  at: Span;
  apply(fn: Term, args: Term[]): Term;
}

/** A standard function gets at least one argument, and returns `undefined` when its result cannot be worked out. */
type StandardFunction = (
  site: CallSite,
  subject: Term,
  ...rest: (Term | undefined)[]
) => Term | undefined;

/** A function over a list or map all of whose items are known. */
const overItems =
  (
    run: (
      site: CallSite,
      items: Term[],
      ...rest: (Term | undefined)[]
    ) => Term[] | Term | undefined,
  ): StandardFunction =>
  (site, subject, ...rest) => {
    if ((subject.kind !== "list" && subject.kind !== "map") || gapIn(subject)) return undefined;
    const result = run(site, subject.items, ...rest);
    return Array.isArray(result) ? boundedList(result, site.at) : result;
  };

const overText =
  (run: (text: string, at: Span) => Term): StandardFunction =>
  ({ at }, subject) => {
    const text = subject.kind === "module" ? `Elixir.${subject.name}` : textOf(subject);
    return text === undefined ? undefined : run(text, at);
  };

const changeText = (change: (text: string) => string) => overText((t, at) => string(change(t), at));

const isKind =
  (...kinds: Term["kind"][]): StandardFunction =>
  ({ at }, subject) =>
    isKnown(subject) ? boolean(kinds.includes(subject.kind), at) : undefined;

const select = (keep: boolean) =>
  overItems((site, items, fn) => {
    const verdicts = items.map((item) => fn && isTruthy(site.apply(fn, [item])));
    return verdicts.includes(undefined) ? undefined : items.filter((_, i) => verdicts[i] === keep);
  });

const column = (index: number) =>
  overItems((_, items) =>
    items.flatMap((item) => (item.kind === "tuple" && item.items[index]) || []),
  );

const toMap = overItems((site, items, fn) => ({
  kind: "map",
  struct: undefined,
  items: fn ? items.map((item) => site.apply(fn, [item])) : items,
  at: site.at,
}));

const identity: StandardFunction = (_, subject) => subject;

function withItems(container: Term, items: Term[]): Term {
  return container.kind === "map" ? { ...container, items } : list(items, container.at);
}

function pick(container: Term, keys: Term | undefined, keep: boolean): Term | undefined {
  if (!keys || !isFullyKnown(keys) || !("items" in container)) return undefined;
  const names = atomsOf(keys).map(({ name }) => name);
  const wanted = (item: Term) =>
    !isKnown(item) || names.includes(entryOf(item)?.key.name ?? "") === keep;
  return withItems(container, container.items.filter(wanted));
}

function put(container: Term, key: Term | undefined, value: Term | undefined): Term | undefined {
  if (key?.kind !== "atom" || !value) return undefined;
  const rest = pick(container, key, false) ?? container;
  return withItems(container, [pair(key, value), ...("items" in rest ? rest.items : [rest])]);
}

function update(site: CallSite, container: Term, key?: Term, initial?: Term, fn?: Term) {
  if (!key || !fn) return undefined;
  const current = fetchKey(container, key, undefined);
  return put(container, key, current ? site.apply(fn, [current]) : initial);
}

/** `Keyword` and `Map` share these. */
const KEYED: Record<string, StandardFunction> = {
  get: ({ at }, container, key, fallback) => key && fetchKey(container, key, fallback ?? nil(at)),
  fetch: ({ at }, container, key) => {
    const absent = atom("error", at);
    const value = key && fetchKey(container, key, absent);
    return value === absent || value?.kind === "unknown"
      ? value
      : value && tuple([atom("ok", at), value], at);
  },
  "fetch!": (_, container, key) => key && fetchKey(container, key, undefined),
  "has_key?": overItems(({ at }, items, key) =>
    boolean(!!key && !!fetchKey(list(items, at), key, undefined), at),
  ),
  put: (_, container, key, value) => put(container, key, value),
  put_new: (_, container, key, value) =>
    put(container, key, (key && fetchKey(container, key, undefined)) ?? value),
  update,
  "update!": (site, container, key, fn) => update(site, container, key, undefined, fn),
  delete: (_, container, key) => pick(container, key, false),
  drop: (_, container, keys) => pick(container, keys, false),
  take: (_, container, keys) => pick(container, keys, true),
  split: ({ at }, container, keys) => {
    const halves = [pick(container, keys, true), pick(container, keys, false)];
    return halves.every(isPresent) ? tuple(halves, at) : undefined;
  },
  pop: ({ at }, container, key, fallback) => {
    const parts = [
      key && fetchKey(container, key, fallback ?? nil(at)),
      pick(container, key, false),
    ];
    return parts.every(isPresent) ? tuple(parts, at) : undefined;
  },
  merge: (_, base, override, resolver) => {
    const flat = (term?: Term) => (term?.kind === "map" ? list(term.items, term.at) : term);
    return resolver
      ? undefined
      : withItems(base, itemsOf(mergeKeywords(flat(base), flat(override))));
  },
  keys: column(0),
  values: column(1),
};

const flatten = (items: Term[]): Term[] =>
  items.flatMap((item) => (item.kind === "list" ? flatten(item.items) : [item]));

const toText = overText(string);
const toAtom = overText(atom);
const count = overItems(({ at }, items, fn) =>
  fn ? undefined : { kind: "number", value: items.length, at },
);
const mapItems = overItems((site, items, fn) =>
  fn ? items.map((i) => site.apply(fn, [i])) : items,
);

const LIBRARY: Partial<Record<string, Partial<Record<string, StandardFunction>>>> = {
  Kernel: {
    is_atom: isKind("atom", "module"),
    is_binary: isKind("string"),
    is_list: isKind("list"),
    is_map: isKind("map"),
    is_number: isKind("number"),
    is_tuple: isKind("tuple"),
    is_nil: ({ at }, subject) => (isKnown(subject) ? boolean(isNil(subject), at) : undefined),
    length: count,
    hd: overItems((_, items) => items[0]),
    elem: (_, subject, index) =>
      subject.kind === "tuple" ? subject.items[numberOf(index) ?? -1] : undefined,
    inspect: ({ at }, subject) =>
      isFullyKnown(subject) ? string(showTerm(subject), at) : undefined,
    then: (site, subject, fn) => fn && site.apply(fn, [subject]),
    to_string: toText,
    get_in: ({ at }, subject, path) =>
      itemsOf(path).reduce<Term | undefined>(
        (value, key) => value && applyBinary("[]", value, key, at),
        subject,
      ),
    "var!": identity,
  },
  Access: { get: KEYED.get },
  Keyword: { ...KEYED, new: mapItems },
  Map: { ...KEYED, new: toMap, to_list: mapItems },
  List: {
    wrap: ({ at }, subject) => list(itemsOf(subject), at),
    flatten: overItems((_, items) => flatten(items)),
    first: overItems(({ at }, items) => items[0] ?? nil(at)),
    last: overItems(({ at }, items) => items.at(-1) ?? nil(at)),
    delete: ({ at }, items, item) => item && applyBinary("--", items, list([item], at), at),
  },
  Enum: {
    map: mapItems,
    to_list: mapItems,
    flat_map: overItems(
      (site, items, fn) => fn && items.flatMap((i) => itemsOf(site.apply(fn, [i]))),
    ),
    filter: select(true),
    reject: select(false),
    count,
    concat: ({ at }, left, right) =>
      boundedList((right ? [left, right] : itemsOf(left)).flatMap(itemsOf), at),
    uniq: ({ at }, subject) =>
      list(
        uniqueBy(itemsOf(subject), (item) =>
          isFullyKnown(item) ? showTerm(item) : `?${item.at.start}`,
        ),
        at,
      ),
    reverse: overItems((_, items) => items.toReversed()),
    sort: overItems((_, items, order) =>
      order
        ? undefined
        : items.toSorted((a, b) =>
            a.kind === "number" && b.kind === "number"
              ? a.value - b.value
              : compareText(showTerm(a), showTerm(b)),
          ),
    ),
    "member?": ({ at }, items, item) => item && applyBinary("in", item, items, at),
    join: overItems(({ at }, items, separator) => {
      const texts = items.map(textOf);
      if (!texts.every(isPresent)) return undefined;
      const glue = textOf(separator) ?? "";
      return boundedText(
        texts.map((text, index) => (index > 0 ? glue + text : text)),
        at,
      );
    }),
  },
  Atom: { to_string: toText },
  Integer: { to_string: toText },
  String: {
    to_atom: toAtom,
    to_existing_atom: toAtom,
    upcase: changeText((text) => text.toUpperCase()),
    downcase: changeText((text) => text.toLowerCase()),
    trim: changeText((text) => text.trim()),
  },
  Path: {
    // Where the result would depend on the working folder or the home folder, it is not known.
    expand: ({ at }, written, from) => {
      const [path, folder] = [stringOf(written), stringOf(from ?? written)];
      const isCertain = path && folder && isAbsolute(folder) && !path.startsWith("~");
      return isCertain ? string(resolvePath(folder, path), at) : undefined;
    },
    join: ({ at }, first, second) => {
      const parts = (second ? [first, second] : itemsOf(first)).map(stringOf);
      if (!parts.every(isPresent)) return undefined;
      const joined = parts.filter((part) => part !== "").join("/");
      return boundedText([joined.replace(/(?<=.)\/+/g, "/").replace(/(?<=.)\/$/, "")], at);
    },
  },
  Macro: {
    camelize: changeText(camelize),
    underscore: changeText((text) => underscore(text.replace(/^Elixir\./, ""))),
    // Macro arguments are already values here, so these have nothing left to do.
    escape: identity,
    expand: identity,
    expand_once: identity,
    expand_literals: identity,
  },
  Module: {
    concat: ({ at }, first, second) => {
      const segments = (second ? [first, second] : itemsOf(first)).map(
        (p) => moduleOf(p) ?? textOf(p),
      );
      return segments.every(isPresent) ? moduleTerm(segments.join("."), at) : undefined;
    },
    split: ({ at }, subject) =>
      subject.kind === "module"
        ? list(
            subject.name.split(".").map((segment) => string(segment, at)),
            at,
          )
        : undefined,
  },
};

export function isStandardModule(module: string): boolean {
  return Object.hasOwn(LIBRARY, module);
}

/** Evaluates the pure functions of Elixir's standard library that declarations tend to use. */
export function callStandard(module: string, name: string, args: Term[], site: CallSite) {
  const functions = isStandardModule(module) ? LIBRARY[module] : undefined;
  const [subject, ...rest] = args;
  if (!functions || !subject || !Object.hasOwn(functions, name)) return undefined;
  return functions[name]?.(site, subject, ...rest);
}
