import { compareText, groupBy, uniqueBy } from "../collections";
import { query, queryBy } from "../memo";
import { RANK, type Grant, type Wish } from "./unit-writer";

/** The suffixes that `settle` may append to a name. */
const APPENDED = /(?:\d|Record|Type|Action)+$/;

/** Only names with the same stem can clash: `Status`, `Status2` and `StatusType` have the stem `Status`. */
export const stemOf = (name: string) => name.replace(APPENDED, "");

export const byStem = (wishes: Wish[]) => groupBy(wishes, ({ name }) => stemOf(name));

/** Gives each wish a unique name, by key. A reserved name gets a suffix, and a taken name gets a number. */
function settle(wishes: Wish[], reserved: Set<string>): Map<string, string> {
  const taken = new Set<string>();
  const names = new Map<string, string>();
  for (const { key, name, rank } of uniqueBy(wishes, ({ key }) => key).sort(
    (a, b) => a.rank - b.rank || compareText(a.key, b.key),
  )) {
    const base = !reserved.has(name)
      ? name
      : name + (rank === RANK.resource ? "Record" : /^\p{Lu}/u.test(name) ? "Type" : "Action");
    let free = base;
    for (let count = 2; taken.has(free); count++) free = `${base}${count}`;
    taken.add(free);
    names.set(key, free);
  }
  return names;
}

/** Settles all names of a client together, which needs the wishes of every resource. */
export function grantAmongAll(wishes: () => Wish[], reserved: Set<string>): Grant {
  const granted = query(() => settle(wishes(), reserved));
  return ({ key, name }) => granted().get(key) ?? name;
}

/** Gives the same names as `grantAmongAll`, but asks only for the wishes of one stem at a time. */
export function grantByStem(wishesWith: (stem: string) => Wish[], reserved: Set<string>): Grant {
  const granted = queryBy((stem) => settle(wishesWith(stem), reserved));
  return ({ key, name }) => granted(stemOf(name)).get(key) ?? name;
}
