/** Finds the places in the TypeScript front end that a change to the API breaks. */
import { unique } from "../../../../shared/src/collections";
import type { ApiChange, Breaks } from "../../../../shared/src/compatibility/change";
import type { ApiPart } from "../../../../shared/src/compatibility/parts";
import { sameSpan } from "../../../../shared/src/elixir/span";
import type { ScriptValue } from "../../script-checker/messages";
import type { FileRange } from "../../workspace/positions";
import { entryOf, lacks } from "../front-end/call-checks";
import type { FrontEndTrace, ScriptCall } from "../front-end/uses";

type Found = ScriptValue | "absent" | "unknown";

/** Follows keys into a call's config, through each item of a list: to a value, or to the lack of one. */
function valuesAlong(value: ScriptValue, keys: string[]): Found[] {
  const [key, ...rest] = keys;
  if (key === undefined) return [value];
  if (value.kind === "list" && !value.open)
    return value.items.flatMap((item) => valuesAlong(item, keys));
  const inner = entryOf(value, key);
  return inner ? valuesAlong(inner, rest) : [lacks(value, key) ? "absent" : "unknown"];
}

function mayBeOneOf(value: ScriptValue, texts: string[]): boolean {
  if (value.kind === "list")
    return value.open || value.items.some((item) => mayBeOneOf(item, texts));
  const possible = value.kind === "text" ? [value.text] : value.kind === "other" && value.texts;
  return !possible || possible.some((text) => texts.includes(text));
}

function isBroken({ config }: ScriptCall, inputs: ApiPart[], breaks: Breaks): boolean {
  // The forms of an identity are not keys, so any call that has one may be affected.
  const last = inputs.findIndex(({ noun }) => noun === "lookup by");
  const keys = inputs.slice(0, last < 0 ? undefined : last).map(({ key }) => key);
  return valuesAlong(config, keys).some((value) => {
    if (value === "unknown") return true;
    if (breaks.calls === "omitting")
      return (
        value === "absent" &&
        (keys.length < 3 || valuesAlong(config, keys.slice(0, -1)).some((one) => one !== "absent"))
      );
    if (value === "absent") return false;
    if (breaks.calls === "passing null") return value.kind === "other" && value.mayBeNull;
    return breaks.calls !== "passing one of" || mayBeOneOf(value, breaks.values);
  });
}

function selects(value: ScriptValue | undefined, [key, ...rest]: string[]): boolean {
  if (key === undefined || value?.kind === "other") return true;
  if (value?.kind === "text") return value.text === key && rest.length === 0;
  if (value?.kind === "list")
    return value.open || value.items.some((item) => selects(item, [key, ...rest]));
  const inner = entryOf(value, key);
  return inner !== undefined && selects(entryOf(inner, "fields") ?? inner, rest);
}

export function callSitesOf(
  { trail, breaks }: ApiChange,
  { uses, calls }: FrontEndTrace,
): FileRange[] {
  const [subject, ...below] = trail;
  const usesOf = (part: ApiPart | undefined) =>
    uses.filter(({ name, symbols }) =>
      symbols.some(
        ({ declared }) =>
          part &&
          sameSpan(declared.nameAt, part.origin.nameAt) &&
          (name === part.key || part === subject),
      ),
    );
  if (subject?.noun === "typed query") return usesOf(subject);
  if (subject?.noun === "route") return usesOf(subject).filter(({ isImport }) => !isImport);
  const last = below.at(-1);
  if (last?.noun === "sort by") return usesOf(below.at(-2)).filter(({ isSortKey }) => isSortKey);
  if (last?.noun === "filter by")
    return usesOf(below.at(-2)).filter(({ targets }) =>
      targets.some(({ within }) => within.endsWith("FilterInput")),
    );
  // A payload's fields need not have declarations of their own, so the event's listeners are listed too.
  if (subject?.noun === "channel") return unique([below[0], last]).flatMap(usesOf);
  const own = calls.filter(({ rpc }) => subject && sameSpan(rpc.nameAt, subject.origin.nameAt));
  const [first] = below;
  if (subject?.noun === "action" && first?.direction === "input" && breaks)
    return own.filter((call) => isBroken(call, below, breaks));
  if (first?.noun === "load")
    return own.filter(({ config }) =>
      selects(
        entryOf(config, "fields") ?? entryOf(config, "Fields"),
        below.map(({ key }) => key),
      ),
    );
  if (subject?.noun === "action" && !below.at(-1)?.key) return own;
  // What is new has no uses yet, so those of the field that holds it are listed.
  const parts =
    subject && below.length === 0
      ? subject.parts
      : [
          below.findLast(
            (part, index) =>
              index === 0 || !(breaks?.calls === "omitting" && part === below.at(-1)),
          ),
        ];
  const found = parts.flatMap((part) => usesOf(part?.noun === "option" ? first : part));
  return found.length > 0 || subject?.noun !== "action" || breaks?.calls !== "omitting"
    ? found
    : own;
}
