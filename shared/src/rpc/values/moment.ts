export type MomentKind = "date" | "time" | "naive" | "utc";

const TIME = String.raw`(\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)?(Z|[+-]\d\d(?::?\d\d)?)?`;
const DATE_AND_TIME = new RegExp(String.raw`^(\d{4}-\d\d-\d\d)(?:[T ]${TIME})?$`);
const DAY_MS = 86_400_000;

const UNIT_MS = new Map([
  ["millisecond", 1],
  ["second", 1000],
  ["minute", 60_000],
  ["hour", 3_600_000],
  ["day", DAY_MS],
  ["week", 7 * DAY_MS],
]);

function offsetMs(zone = "Z"): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

/** A date, time or both, to the microsecond, which JavaScript's `Date` cannot hold. */
export class Moment {
  constructor(
    readonly kind: MomentKind,
    readonly ms: number,
    /** Microseconds past `ms`, or absent if the value is kept to the second. */
    readonly micros?: number,
  ) {}

  /** Reads ISO 8601 as Ecto does. `precise` keeps the fraction of a second. */
  static parse(text: string, kind: MomentKind, precise: boolean): Moment | undefined {
    const match = DATE_AND_TIME.exec(kind === "time" ? `1970-01-01T${text}` : text);
    const [, date = "", time, seconds = "00", fraction = "", zone] = match ?? [];
    if (!match || (kind === "naive" && !time)) return undefined;
    const local = `${date}T${time ?? "00:00"}:${seconds}.000Z`;
    const ms = Date.parse(local);
    // `Date` rolls 30 February over into March, where Elixir refuses it.
    if (Number.isNaN(ms) || new Date(ms).toISOString() !== local) return undefined;
    if (kind === "date") return new Moment(kind, ms).startOfDay(kind);
    const whole = ms - (kind === "utc" ? offsetMs(zone) : 0);
    const micros = Number(fraction.padEnd(6, "0").slice(0, 6));
    return precise
      ? new Moment(kind, whole + Math.floor(micros / 1000), micros % 1000)
      : new Moment(kind, whole);
  }

  startOfDay(kind: MomentKind): Moment {
    return new Moment(kind, Math.floor(this.ms / DAY_MS) * DAY_MS);
  }

  shift(amount: number, unit: string): Moment | null {
    const date = new Date(this.ms + amount * (UNIT_MS.get(unit) ?? 0));
    if (unit === "month" || unit === "year") {
      const day = date.getUTCDate();
      date.setUTCMonth(date.getUTCMonth() + amount * (unit === "year" ? 12 : 1));
      // A day that the new month lacks becomes its last.
      if (date.getUTCDate() !== day) date.setUTCDate(0);
    }
    return Number.isNaN(date.getTime()) ? null : new Moment(this.kind, date.getTime(), this.micros);
  }

  compare(other: Moment): number {
    return this.ms - other.ms || (this.micros ?? 0) - (other.micros ?? 0);
  }

  toString(): string {
    const [date = "", clock = ""] = new Date(this.ms).toISOString().split("T");
    if (this.kind === "date") return date;
    const time =
      this.micros === undefined
        ? clock.slice(0, 8)
        : clock.slice(0, 12) + String(this.micros).padStart(3, "0");
    return this.kind === "time" ? time : `${date}T${time}${this.kind === "utc" ? "Z" : ""}`;
  }
}
