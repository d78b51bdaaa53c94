import { atomSource } from "../elixir/quoted-text";
import type { Declared, Cause } from "./model";

export const MANIFEST_DUMP = "the manifest dump";

function describe(cause: Cause): string {
  if ("relationship" in cause) return `\`${cause.kind} ${atomSource(cause.relationship)}\``;
  if (cause.kind === "extension") return cause.module;
  if (cause.kind === "action name") return "the name of its action";
  return cause.kind === "dump" ? MANIFEST_DUMP : `\`${cause.kind}\``;
}

/** The members that mark a declaration as implied. */
export function implied(cause: Cause): Pick<Declared, "cause" | "addedBy"> {
  return { cause, addedBy: describe(cause) };
}

export const isFromDump = ({ cause }: Pick<Declared, "cause">) => cause?.kind === "dump";
