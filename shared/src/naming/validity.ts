import type { Project } from "../model/project";
import { DEFAULT_SIDE, LIBRARIES, type Side, SIDES, isBuiltInSide } from "../sides";

/**
 * Whether a side refuses a name. By default it refuses `?`, and an underscore before a digit, because
 * no formatter can restore those.
 */
export function isInvalidName(name: string, side = DEFAULT_SIDE): boolean {
  return name.search(LIBRARIES[side].naming.invalidNames?.pattern ?? /_\d|\?/) >= 0;
}

/** Whether ash_typescript accepts a `field_names` entry for a name. */
export function needsMapping(project: Project, name: string): boolean {
  return isInvalidName(name) || (project.supports("clientNameChecks") && !isAsciiIdentifier(name));
}

export function suggestName(name: string): string {
  return name.replaceAll("?", "").replace(/_+(?=\d)/g, "");
}

/** Whether ash_typescript accepts a name as the value of a `field_names` entry. */
export function isAsciiIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof var
  void while with yield`.split(/\s+/),
);

const PREDEFINED_TYPES = new Set(
  "any bigint boolean never number object string symbol undefined unknown".split(" "),
);

/** Whether a JavaScript module cannot give this name to a function or constant. */
export function isReservedWord(name: string): boolean {
  return RESERVED_WORDS.has(name);
}

export function isReservedTypeName(name: string): boolean {
  return RESERVED_WORDS.has(name) || PREDEFINED_TYPES.has(name);
}

/**
 * An endless list of valid names to replace an invalid name, best first. `sold?` gives `sold`,
 * `is_sold`, `sold2` and so on.
 */
function* replacementsFor(name: string): Generator<string, never> {
  const plain = suggestName(name.replace(/[^\p{L}\p{N}_?]+/gu, "_")).replace(/_+$/, "");
  const base = /^[\p{L}_]/u.test(plain) ? plain : `value${plain}`;
  yield base;
  if (name.endsWith("?") && !/^(is|has|can)_/.test(base)) yield `is_${base}`;
  const stem = /\d$/.test(base) ? `${base}_v` : base;
  for (let count = 2; ; count++) yield `${stem}${count}`;
}

/** A side's own naming rule might refuse every candidate, so the rule is ignored after this many. */
const MAX_REFUSED = 20;

/** The first replacement that is not taken. `isTaken` must be true for only finitely many names. */
export function freeReplacement(
  name: string,
  isTaken: (candidate: string) => boolean,
  side = DEFAULT_SIDE,
): string {
  const candidates = replacementsFor(name);
  for (let refused = 0; ;) {
    const { value } = candidates.next();
    if (isInvalidName(value, side) && refused++ < MAX_REFUSED) continue;
    if (!isTaken(value)) return value;
  }
}

/** The sides that check the names of arguments and RPC actions, and not only those of fields. */
export function sidesJudgingEveryName(): Side[] {
  return SIDES.filter((side) => side === DEFAULT_SIDE || !isBuiltInSide(side));
}
