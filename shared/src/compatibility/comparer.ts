import { unique } from "../collections";
import type { Declared } from "../model/model";
import { code, listOf } from "../prose";
import type { ApiChange, Breaks } from "./change";
import { partId, type ApiPart, type ValueType } from "./parts";

/** Pairs `"from to"` of types where every JSON value of the first type is also valid for the second. */
const JSON_WIDENINGS = [
  "integer float",
  "enum string",
  "uuid string",
  "uuid_v7 string",
  "uuid_v7 uuid",
];

function widens(widenings: string[], from: string, to: string): boolean {
  const inner = from.split("list of ");
  const outer = to.split("list of ");
  return (
    inner.length === outer.length &&
    widenings.includes(`${inner.at(-1) ?? ""} ${outer.at(-1) ?? ""}`)
  );
}

function labelOf(trail: ApiPart[]): string {
  const last = trail.at(-1);
  const path = trail
    .slice(1)
    .filter(
      (part) => part.key && (part.noun !== "option" || part === last || last?.noun === "option"),
    );
  if (!last || trail.length === 1) return `the ${last?.noun ?? ""}`;
  if (path.length === 0) return `the ${last.noun}`;
  return last.noun === "lookup by"
    ? `the lookup by ${last.key}`
    : `the ${last.noun} ${code(path.map(({ key }) => key).join("."))}`;
}

export class Comparer<Api> {
  readonly changes: ApiChange<Api>[] = [];

  constructor(
    private readonly side: Api,
    private readonly widenings = JSON_WIDENINGS,
  ) {}

  #note(
    trail: ApiPart[],
    now: Declared | undefined,
    breaking: boolean,
    what: string,
    breaks?: Breaks,
  ): void {
    const message = `${labelOf(trail)} ${what}`;
    const subject = trail[0]?.key ?? "";
    this.changes.push({ side: this.side, breaking, subject, message, trail, now, breaks });
  }

  parts(
    trail: ApiPart[],
    old: Omit<ValueType, "form">,
    now: Omit<ValueType, "form">,
    holder?: Declared,
  ): void {
    const keyed = ({ parts }: typeof old) => new Map(parts.map((part) => [partId(part), part]));
    const [before, after] = [keyed(old), keyed(now)];
    for (const key of unique([...before.keys(), ...after.keys()])) {
      const [was, is] = [before.get(key), after.get(key)];
      if (was && is) this.#part([...trail, was], was, is);
      else if (was && !now.incomplete)
        this.#note([...trail, was], holder, true, "was removed", { calls: "passing" });
      else if (is && !old.incomplete) {
        const isRequired = is.direction === "input" && !is.optional;
        const mayArrive = is.direction === "output" && now.oneOf === true;
        const what = isRequired
          ? "was added, and is required"
          : mayArrive
            ? "was added, so clients may receive it"
            : "was added";
        this.#note([...trail, is], is.origin, isRequired || mayArrive, what, { calls: "omitting" });
      }
    }
  }

  #part(trail: ApiPart[], old: ApiPart, now: ApiPart): void {
    if (old.form === undefined || now.form === undefined) return;
    const isInput = old.direction === "input";
    /** A narrower input breaks calls, and a wider output breaks the code that reads it. */
    const note = (narrower: boolean, what: string, breaks?: Breaks) =>
      this.#note(trail, now.origin, narrower === isInput, what, breaks);
    if (isInput && !!old.optional !== !!now.optional)
      note(!now.optional, now.optional ? "became optional" : "became required", {
        calls: "omitting",
      });
    if (!!old.nullable !== !!now.nullable)
      note(!now.nullable, now.nullable ? "may now be null" : "may no longer be null", {
        calls: "passing null",
      });
    if (old.form !== now.form) {
      const what = `changed from ${old.form} to ${now.form}`;
      const narrower =
        !widens(this.widenings, old.form, now.form) &&
        (widens(this.widenings, now.form, old.form) || isInput);
      return note(narrower, what, { calls: "passing" });
    }
    const missingFrom = (some: ApiPart, others: ApiPart) =>
      some.values?.filter((value) => !others.values?.includes(value)) ?? [];
    const [lost, gained] = [missingFrom(old, now), missingFrom(now, old)];
    if (lost.length > 0)
      note(true, `lost ${listOf(lost.map(code))}`, { calls: "passing one of", values: lost });
    if (gained.length > 0) note(false, `gained ${listOf(gained.map(code))}`);
    for (const name of Object.keys({ ...old.bounds, ...now.bounds })) {
      const unbounded = name.startsWith("min") ? -Infinity : Infinity;
      const [was = unbounded, is = unbounded] = [old.bounds?.[name], now.bounds?.[name]];
      const what =
        is === unbounded ? `lost its ${code(name)}` : `now has ${code(`${name}: ${is}`)}`;
      if (was !== is)
        note(name.startsWith("min") ? is > was : is < was, what, { calls: "passing" });
    }
    this.parts(trail, old, now, now.origin);
  }
}
