import {
  compareText,
  docComment,
  shapeOf,
  type ChannelContract,
  type ChannelEvent,
  type TypeRef,
} from "../../api/index";
import {
  functionDeclaration,
  identifier,
  objectType,
  orNull,
  other,
  ref,
  stringLiteral,
  templateText,
  word,
  type Code,
} from "./syntax";
import { outputType, typeCode } from "./types";
import type { Writer } from "./writer";

/** Nothing is selected from a payload. Older versions still keep the selection tags below its outermost map. */
export function payloadType(w: Writer, type: TypeRef | undefined): Code {
  if (!type) return word("unknown");
  if (w.project.supports("customTypes"))
    return typeCode(w, type, { direction: "value", spelledOut: true });
  const shape = shapeOf(w.project, type);
  if (shape.kind !== "fields") return outputType(w, type);
  return objectType(
    shape.fields.map((field) =>
      w.property(
        field,
        w.names.typeField(shape, field.name),
        orNull(outputType(w, field.type), field.allowNil),
      ),
    ),
  );
}

export function writePayload(
  w: Writer,
  { payloadName, publication, subscription }: ChannelEvent,
): void {
  w.declareType(
    identifier(payloadName, true),
    payloadType(w, publication?.payload),
    publication ?? subscription,
  );
}

export function writeChannelTypes(w: Writer, { channel, typeName, events }: ChannelContract): void {
  const name = identifier(typeName, true);
  const brand = [
    `readonly __channelType: ${stringLiteral(typeName)};`,
    "on(event: string, callback: (payload: unknown) => void): number;",
    "off(event: string, ref: number): void;",
  ];
  const block = (lines: string[]) => other(`{\n${lines.map((line) => `  ${line}\n`).join("")}}`);
  const members = events
    .toSorted((a, b) => compareText(a.subscription.name, b.subscription.name))
    .map(({ subscription, publication, payloadName }) =>
      w.property(
        publication ?? subscription,
        subscription.name,
        ref(identifier(payloadName, true)),
      ),
    );
  const byEvent = (value: string) => block([`[E in keyof ${name}Events]?: ${value};`]);
  w.declareType(
    `${name}Events`,
    objectType(members, true),
    channel,
    docComment(`The payload of each event of ${channel.name}.`),
  );
  w.declareType(name, block(brand), channel);
  w.declareType(`${name}Handlers`, byEvent(`(payload: ${name}Events[E]) => void`), channel);
  w.declareType(`${name}Refs`, byEvent("number"), channel);
}

export function writeChannelFunctions(w: Writer, { channel, typeName }: ChannelContract): void {
  const name = identifier(typeName, true);
  const imported = (type: string) => {
    w.shared(type);
    return type;
  };
  const own = imported(name);
  const events = imported(`${name}Events`);
  const handlers = imported(`${name}Handlers`);
  const refs = imported(`${name}Refs`);
  function declare(
    given: string,
    comment: string,
    parameters: string[],
    returns: string,
    body: string[],
    generics = "",
  ) {
    const head = `function ${given}${generics}`;
    const doc = functionDeclaration(head, parameters, word(returns), body);
    w.declare(given, "value", channel, doc, docComment(comment));
  }

  const [prefix = "", wildcard] = (channel.topic ?? "").split("*");
  const topic =
    wildcard === undefined ? stringLiteral(prefix) : `\`${templateText(prefix)}\${suffix}\``;
  declare(
    `create${name}`,
    `Makes the channel for the topic ${channel.topic ?? ""}. It is not joined yet.`,
    [
      "socket: { channel(topic: string, params?: object): unknown }",
      ...(wildcard === undefined ? [] : ["suffix: string"]),
    ],
    own,
    [`return socket.channel(${topic}) as ${own};`],
  );
  declare(
    `on${name}Message`,
    "Listens for one event, and returns the ref that `channel.off` takes.",
    [`channel: ${own}`, "event: E", `handler: (payload: ${events}[E]) => void`],
    "number",
    ["return $listen(channel, event, handler);"],
    `<E extends keyof ${events}>`,
  );
  declare(
    `on${name}Messages`,
    `Listens for several events, and returns what \`unsubscribe${name}\` takes.`,
    [`channel: ${own}`, `handlers: ${handlers}`],
    refs,
    ["return $listenToAll(channel, handlers);"],
  );
  declare(`unsubscribe${name}`, "Stops listening.", [`channel: ${own}`, `refs: ${refs}`], "void", [
    "$unlisten(channel, refs);",
  ]);
}

export const CHANNEL_HELPERS = `interface $Channel {
  on(event: string, callback: (payload: any) => void): number;
  off(event: string, ref: number): void;
}

type $Handler = (payload: any) => void;

// Phoenix passes a callback its own refs too, which are not the handler's business.
function $listen(channel: $Channel, event: string, handler: $Handler): number {
  return channel.on(event, (payload) => handler(payload));
}

function $listenToAll(
  channel: $Channel,
  handlers: Record<string, $Handler | undefined>,
): Record<string, number> {
  const refs: Record<string, number> = {};
  Object.keys(handlers).forEach((event) => {
    const handler = handlers[event];
    if (handler) refs[event] = $listen(channel, event, handler);
  });
  return refs;
}

function $unlisten(channel: $Channel, refs: Record<string, number | undefined>): void {
  Object.keys(refs).forEach((event) => {
    const ref = refs[event];
    if (ref !== undefined) channel.off(event, ref);
  });
}`;
