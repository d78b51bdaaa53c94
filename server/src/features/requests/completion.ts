import { getLocation, parse } from "jsonc-parser";
import { SIDES } from "../../../../shared/src/model/sides";
import { uniqueBy } from "../../../../shared/src/collections";
import { clientNames } from "../../../../shared/src/naming/client-names";
import {
  fromJavaScript,
  isObject,
  MAX_DEPTH,
  valueAt,
  type Json,
} from "../../../../shared/src/rpc/json";
import { endpointsByName, parametersOf } from "../../../../shared/src/rpc/parse/request";
import { Choices, type Choice } from "./choices";
import { requestAt } from "./document";
import type { Recipient } from "./playground";

export interface Completion extends Choice {
  /** Replaces the text from `start` to `end`, quotes included. */
  snippet: string;
  /** What the typed text is matched against. */
  filterText: string;
  start: number;
  end: number;
}

function actionsOf({ project }: Recipient): Choice[] {
  const endpoints = SIDES.flatMap((side) => [...endpointsByName(project, side).values()]);
  return uniqueBy(endpoints, ({ rpc }) => rpc.name).map(({ rpc, resource, action }) => ({
    label: rpc.name,
    detail: `${action.type} on ${resource.name}`,
    documentation: rpc.description ?? action.description,
  }));
}

export function requestCompletions(
  text: string,
  offset: number,
  recipientOf: (json: Json) => Recipient | undefined,
): Completion[] {
  const request = requestAt(text, offset);
  const within = offset - (request?.start ?? 0);
  if (!request || within <= 0 || within > request.text.length) return [];
  const { path, isAtPropertyKey: isKey, previousNode: token } = getLocation(request.text, within);
  if (path.length > MAX_DEPTH) return [];
  const json = fromJavaScript(parse(request.text));
  const recipient = recipientOf(json);
  if (!recipient) return [];

  const container = path.slice(0, -1);
  const keys = (isKey ? container : path).filter((step) => typeof step === "string");
  const { action } = parametersOf(json);
  const actionKey = clientNames(recipient.project, recipient.side).keyword("action");
  const endpoint =
    typeof action === "string"
      ? endpointsByName(recipient.project, recipient.side).get(action)
      : undefined;
  const choices =
    keys.join() === actionKey
      ? actionsOf(recipient)
      : endpoint
        ? new Choices(recipient.project, endpoint).at(keys, isKey)
        : isKey && keys.length === 0
          ? [{ label: actionKey }]
          : [];

  const isOnToken = token && within <= token.offset + token.length;
  const typed = /\w*$/.exec(request.text.slice(Math.max(0, within - 100), within))?.[0] ?? "";
  const start = request.start + (isOnToken ? token.offset : within - typed.length);
  const isClosed =
    isOnToken && token.length > 1 && request.text[token.offset + token.length - 1] === '"';
  const end = isClosed ? start + token.length : offset;
  const hasValue = /^\s*:/.test(text.slice(end));
  const siblings = valueAt(json, container);
  const taken =
    isKey && isObject(siblings) ? Object.keys(siblings) : Array.isArray(siblings) ? siblings : [];

  return choices
    .filter(({ label }) => !taken.includes(label) || (isOnToken && token.value === label))
    .map((choice) => {
      const name = JSON.stringify(choice.label).replace(/[$}\\]/g, "\\$&");
      const entry = `${name}: ${choice.selection ?? ""}`;
      const snippet = isKey ? (hasValue ? name : entry) : choice.selection ? `{ ${entry} }` : name;
      const filterText = text[start] === '"' ? `"${choice.label}"` : choice.label;
      return { ...choice, snippet, filterText, start, end };
    });
}
