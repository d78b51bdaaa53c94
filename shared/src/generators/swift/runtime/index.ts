import type { WireNames } from "../../../api/index";
import type { SwiftConfig } from "../settings";
import { stringLiteral } from "../syntax";
import { client } from "./client";
import { forEachCompiler } from "./isolation";
import { PRESENCE } from "./presence";
import { replies } from "./replies";
import { requests } from "./requests";
import { TIMES } from "./times";
import { values } from "./values";

/** The code that every generated declaration shares. */
export function runtime(settings: SwiftConfig, { sent, received }: WireNames): string {
  const { dialect } = settings;
  const key = (name: string) => stringLiteral(received.format(name));
  const errorKey =
    dialect.errors === "flat" ? (name: string) => stringLiteral(received.parameter(name)) : key;
  const parts = [
    client(settings, stringLiteral(sent.parameter("action"))),
    replies(key, errorKey, dialect),
    requests(sent, dialect),
    PRESENCE,
    values(key),
    TIMES,
  ];
  return forEachCompiler(parts.join("\n\n"));
}
