/** Finds the places in the TypeScript front end that a change to the API breaks. */
import { unique } from "../../../../shared/src/collections";
import type { ApiChange, Breaks } from "../../../../shared/src/compatibility/change";
import type { ApiPart } from "../../../../shared/src/compatibility/parts";
import { sameSpan } from "../../../../shared/src/elixir/span";
import type { ScriptValue } from "../../script-checker/messages";
import type { FileRange } from "../../workspace/positions";
import { entryOf, lacks } from "../front-end/call-checks";
import type { FrontEndTrace, ScriptCall } from "../front-end/uses";

/** The values at a path of keys in a call's config. A list on the path gives one value for each item. */
function valuesAlong(value: ScriptValue, keys: string[]): (ScriptValue | "absent" | "unknown")[] {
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
  // The parts below an identity are not keys of the config, so any call that passes an identity may break.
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
  if (subject?.noun === "action" && !last?.key) return own;
  // A new required member has no uses yet, so the uses of the part that holds it are listed.
  const changed = breaks?.calls === "omitting" && below.length > 1 ? below.at(-2) : last;
  const parts = subject && below.length === 0 ? subject.parts : [changed];
  const found = parts.flatMap((part) => usesOf(part?.noun === "option" ? first : part));
  return found.length > 0 || subject?.noun !== "action" || breaks?.calls !== "omitting"
    ? found
    : own;
}
