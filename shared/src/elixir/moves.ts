type AnyObject = Record<string, unknown>;
const isObject = (value: unknown): value is AnyObject =>
  typeof value === "object" && value !== null;

/** Says whether two objects are equal, or returns `undefined` to have them compared member by member. */
type Shortcut = (old: AnyObject, now: AnyObject) => boolean | undefined;

const lengthOf = (span: unknown) => isObject(span) && Number(span.end) - Number(span.start);

function equalButForPlaces(old: unknown, now: unknown, shortcut: Shortcut): boolean {
  if (old === now) return true;
  if (!isObject(old) || !isObject(now)) return false;
  if (Array.isArray(old))
    return (
      old.length === now.length &&
      old.every((item, index) => equalButForPlaces(item, now[index], shortcut))
    );
  if (typeof old.start === "number") return old.file === now.file;
  // `1` and `1.0` have one value, and only their length tells an integer from a float.
  if (old.kind === "number" && lengthOf(old.at) !== lengthOf(now.at)) return false;
  const decided = shortcut(old, now);
  if (decided !== undefined) return decided;
  if (old instanceof Map)
    return now instanceof Map && equalButForPlaces([...old], [...now], shortcut);
  for (const key in old) if (!equalButForPlaces(old[key], now[key], shortcut)) return false;
  for (const key in now) if (!(key in old) && now[key] !== undefined) return false;
  return true;
}

const aritiesOf = ({ clauses }: AnyObject) =>
  Array.isArray(clauses)
    ? clauses.map(({ params }: { params: unknown[] }) => params.length).join()
    : "";

/** Whether two values differ only in where they are written, and in the bodies of their functions. */
export function sameSignature(old: unknown, now: unknown): boolean {
  return equalButForPlaces(old, now, (one, other) => {
    // A schema is shared, so two that are not the same object differ.
    if ("blocks" in one && "parent" in one) return false;
    const isCode = one.kind === "function" || one.kind === "quoted";
    return isCode ? one.kind === other.kind && aritiesOf(one) === aritiesOf(other) : undefined;
  });
}

/** Whether two values, with all their code, differ only in where they are written. */
export function onlyMoved(old: unknown, now: unknown): boolean {
  // A function's scope leads back to its module, and many functions share one scope.
  const met = new Map<AnyObject, AnyObject>();
  return equalButForPlaces(old, now, (one, other) => {
    if (!("aliases" in one || one instanceof Map)) return undefined;
    if (met.get(one) === other) return true;
    met.set(one, other);
    return undefined;
  });
}
