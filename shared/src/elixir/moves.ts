type Part = Record<string, unknown>;
const isPart = (value: unknown): value is Part => typeof value === "object" && value !== null;

/** Whether two terms differ in nothing but where they are written. */
export function onlyMoved(old: unknown, now: unknown): boolean {
  if (!isPart(old) || !isPart(now)) return old === now;
  // Nothing is derived from code, and its scope leads back to the whole module.
  if (old.kind === "function" || old.kind === "quoted") return old.kind === now.kind;
  const isPlace = typeof old.start === "number";
  return isPlace || Object.keys({ ...old, ...now }).every((key) => onlyMoved(old[key], now[key]));
}
