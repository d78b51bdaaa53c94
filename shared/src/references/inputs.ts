import { uniqueBy } from "../collections";
import { needsValue } from "../introspection/actions";
import { findField } from "../introspection/fields";
import type { Action, Resource, TypeRef } from "../model/model";
import type { InterfaceFunction } from "./interfaces";
import type { Candidate } from "./sites/site";
import { argumentSymbol } from "./symbols";

/** A name that can be written at a site in a function body. */
export interface CodeCandidate extends Candidate {
  /** The candidate is an input that the call has to give. */
  required?: boolean;
  /** The type of an input. */
  type?: TypeRef;
  function?: InterfaceFunction;
}

/** The inputs that Elixir code may give to an action: its arguments, then its accepted attributes. */
export function inputCandidates(resource: Resource, action: Action): CodeCandidate[] {
  const args = action.arguments.map((declared): CodeCandidate => ({
    name: declared.name,
    type: declared.type,
    required: declared.public && needsValue(declared),
    symbol: argumentSymbol(resource, action, declared),
  }));
  const attributes = action.accept.flatMap((name): CodeCandidate[] => {
    const declared = findField(resource, name);
    if (!declared || declared.kind === "relationship") return [];
    const required =
      action.type === "create" &&
      !action.allowNilInput.includes(name) &&
      (action.requireAttributes.includes(name) || needsValue(declared));
    return [{ name, type: declared.type, required, symbol: { kind: "field", declared, resource } }];
  });
  return uniqueBy([...args, ...attributes], ({ name }) => name);
}
