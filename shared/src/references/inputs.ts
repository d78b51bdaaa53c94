import { uniqueBy } from "../collections";
import { needsValue } from "../introspection/actions";
import { findField } from "../introspection/fields";
import type { Action, Resource, TypeRef } from "../model/model";
import type { InterfaceFunction } from "./interfaces";
import type { Candidate } from "./sites/site";

/** Something that can be written at a site in a function. */
export interface CodeCandidate extends Candidate {
  /** An input that the call has to give. */
  required?: boolean;
  /** The type of an input. */
  type?: TypeRef;
  function?: InterfaceFunction;
}

/** What Elixir code may give to an action: its arguments, then the attributes that it accepts. */
export function inputCandidates(resource: Resource, action: Action): CodeCandidate[] {
  const args = action.arguments.map((declared): CodeCandidate => {
    const { name, type } = declared;
    // The argument that `get_by` implies has no declaration of its own.
    const field = action.getBy.includes(name) && findField(resource, name);
    return {
      name,
      type,
      required: declared.public && needsValue(declared),
      symbol: field
        ? { kind: "field", declared: field, resource }
        : { kind: "argument", declared, resource, action },
    };
  });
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
