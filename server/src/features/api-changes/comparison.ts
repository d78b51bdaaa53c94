import type { AccessChange } from "../../../../shared/src/compatibility/access";
import type { NotCompared } from "../../../../shared/src/compatibility/not-compared";
import type { WebApiName } from "../../../../shared/src/compatibility/web/web-api";
import type { Side } from "../../../../shared/src/sides/index";
import type { FileRange } from "../../workspace/positions";

/** A call in Kotlin or Swift is found by its name alone, so it is `likely`. */
export type AffectedCall = FileRange & { likely?: true };

export interface LocatedChange {
  side: Side | WebApiName;
  breaking: boolean;
  subject: string;
  message: string;
  place: FileRange | undefined;
  /** The places in the front end that a breaking change may break. */
  callSites: AffectedCall[];
}

export type LocatedAccessChange = Omit<AccessChange, "at"> & { place: FileRange | undefined };

export interface ApiComparison {
  revision: string;
  /** Breaking changes come first. */
  changes: LocatedChange[];
  /** Changes that may let more actors in come first. */
  access: LocatedAccessChange[];
  notCompared: NotCompared[];
  skipped: { folder: string; reason: string }[];
}

/** The levels of `diff --fail-on`. Each includes the levels before it. */
export const FAILURE_LEVELS = ["breaking", "wider-access", "access"] as const;
export type FailureLevel = (typeof FAILURE_LEVELS)[number];

/** A change that is not proved to be narrower may be wider. */
export function failsAt(level: FailureLevel, { direction }: LocatedAccessChange): boolean {
  return level === "access" || (level === "wider-access" && direction !== "narrower");
}

export function comparisonFails({ changes, access }: ApiComparison, level: FailureLevel): boolean {
  return changes.some(({ breaking }) => breaking) || access.some((one) => failsAt(level, one));
}
