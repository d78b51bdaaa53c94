import { getLocation, parse, type JSONPath, type Node } from "jsonc-parser";
import { uniqueBy } from "../../../../shared/src/collections";
import { contractsByName } from "../../../../shared/src/contract/contract";
import { atomSource } from "../../../../shared/src/elixir/quoted-text";
import { clientNames } from "../../../../shared/src/naming/client-names";
import { parseName } from "../../../../shared/src/naming/formatters";
import { authorizationOf } from "../../../../shared/src/policies/read";
import { fromJavaScript, MAX_DEPTH, type Json } from "../../../../shared/src/rpc/json";
import { SIDES } from "../../../../shared/src/sides/index";
import { endpointFacts } from "../ash-summary";
import { stagingChoices } from "./actor-choices";
import { Choices, type RequestChoice, type RequestPlace } from "./choices";
import { requestAround, type WrittenRequest } from "./document";
import { KEYWORDS } from "./keywords";
import type { Recipient } from "./playground";
import { writtenAction } from "./written-action";

export type RecipientFinder = (json: Json) => Recipient | undefined;

/** A place in a request, and the choices there. */
export interface RequestCursor {
  request: WrittenRequest;
  json: Json;
  /** The keys and list indexes that lead to the cursor. */
  path: JSONPath;
  isKey: boolean;
  /** The key or value at or before the cursor. Its offset counts from the start of the request. */
  token: Node | undefined;
  choices: RequestChoice[];
  takesCommas: boolean;
}

function actionsOf({ project, side }: Recipient): RequestChoice[] {
  const endpoints = [side, ...SIDES].flatMap((one) => [...contractsByName(project, one).values()]);
  return uniqueBy(endpoints, ({ rpc }) => rpc.name).map((endpoint) => {
    const { rpc, resource, action } = endpoint;
    return {
      label: rpc.name,
      detail: `${action.type} on ${resource.name}`,
      documentation: rpc.description ?? action.description,
      source: () => `# ${resource.name}\n${action.type} ${atomSource(action.name)}`,
      facts: () => endpointFacts(project, rpc, endpoint),
    };
  });
}

/** Also matches a snake_case name, which the server accepts too. */
export function choiceNamed(choices: RequestChoice[], name: string): RequestChoice | undefined {
  const plain = (key: string) => parseName(key, "camel_case");
  return (
    choices.find(({ label }) => label === name) ??
    choices.find(({ label }) => plain(label) === plain(name))
  );
}

function keysOf({ keys = [], options = [] }: RequestPlace, isInList: boolean): RequestChoice[] {
  return isInList || options.length === 0 ? keys : options;
}

function choicesAt(
  root: RequestPlace,
  path: JSONPath,
  isKey: boolean,
): Pick<RequestCursor, "choices" | "takesCommas"> {
  let [place, isInList] = [root, false];
  for (const step of isKey ? path.slice(0, -1) : path) {
    if (typeof step === "string")
      place = choiceNamed(keysOf(place, isInList), step)?.inside?.() ?? {};
    isInList = typeof step === "number";
  }
  const { values = [], takesCommas = false } = place;
  return isKey
    ? { choices: keysOf(place, isInList), takesCommas: false }
    : { choices: values, takesCommas };
}

/** The parser skips the member that follows a key without a colon, so such a key is left out. */
function withoutBareKey(text: string, key: Node | undefined): string {
  const rest = key && text.slice(key.offset + key.length);
  return !key || rest?.trimStart().startsWith(":")
    ? text
    : text.slice(0, key.offset) + (rest ?? "");
}

export function cursorIn(
  text: string,
  offset: number,
  recipientOf: RecipientFinder,
): RequestCursor | undefined {
  const request = requestAround(text, offset);
  const within = offset - (request?.start ?? 0);
  if (!request || within <= 0 || within > request.text.length) return undefined;
  const { path, isAtPropertyKey: isKey, previousNode: token } = getLocation(request.text, within);
  if (path.length > MAX_DEPTH) return undefined;
  const json = fromJavaScript(parse(withoutBareKey(request.text, isKey ? token : undefined)));
  const action = writtenAction(request.text);
  const recipient = recipientOf(fromJavaScript({ action: action ?? null }));
  if (!recipient) return undefined;

  const { project, side } = recipient;
  const endpoint = action !== undefined && contractsByName(project, side).get(action);
  const actionKey: RequestChoice = {
    label: clientNames(project, side).keyword("action"),
    meaning: KEYWORDS.action,
    inside: () => ({ values: actionsOf(recipient) }),
  };
  const parameters = endpoint ? new Choices(project, endpoint).parameters() : [];
  // Without policies, `@actor` and `@seed` are seldom wanted, so they are offered only once `"@` is typed.
  const mayStage =
    endpoint &&
    (request.text.includes('"@') || authorizationOf(project, endpoint.resource.name).hasAuthorizer);
  if (mayStage) parameters.push(...stagingChoices(recipient, json, endpoint.resource));
  const keys = [actionKey, ...parameters];
  return { request, json, path, isKey, token, ...choicesAt({ keys }, path, isKey) };
}
