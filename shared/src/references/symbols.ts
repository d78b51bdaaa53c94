import type { Span } from "../elixir/span";
import { findField } from "../introspection/fields";
import type { Member, Shape } from "../introspection/shape";
import type {
  Action,
  Argument,
  Field,
  Identity,
  Resource,
  RpcAction,
  Typed,
  TypedQuery,
  TypeRef,
} from "../model/model";
import type { Publication } from "../model/publications";
import type { Route } from "../model/typescript/typed-controller";

/** A symbol: a declaration that has a name, together with its owner. */
export type Named =
  | { kind: "field"; declared: Field; resource: Resource }
  | { kind: "action"; declared: Action; resource: Resource }
  | { kind: "argument"; declared: Argument; resource: Resource; action: Action }
  | { kind: "calculation argument"; declared: Argument; resource: Resource }
  | { kind: "metadata"; declared: Typed; resource: Resource; action: Action }
  | { kind: "identity"; declared: Identity; resource: Resource }
  | { kind: "member"; declared: Member; shape: Shape | undefined }
  | { kind: "rpc"; declared: RpcAction | TypedQuery }
  | { kind: "event"; declared: Publication }
  | { kind: "route"; declared: Route }
  | { kind: "route argument"; declared: Typed; route: Route };

/** A place in the DSL that mentions something by name, other than its declaration. */
export interface Reference {
  at: Span;
  to: Named;
  /**
   * A `guess` only looks like the name, as in the options of a custom change. A `shared` reference is in a step that
   * several actions run, and means a different declaration in some of those actions.
   */
  doubt?: "guess" | "shared" | undefined;
}

/** Anything that a generator can be asked to describe. */
export type Subject =
  Named | { kind: "resource"; declared: Resource } | { kind: "type"; type: TypeRef; name: string };

/** A place where a subject is declared or used. */
export interface Mention {
  at: Span;
  subject: Subject;
}

export function isNamed(subject: Subject): subject is Named {
  return subject.kind !== "resource" && subject.kind !== "type";
}

/** The symbol of a resource's field, if the resource has a field of that name. */
export function fieldSymbol(
  resource: Resource | undefined,
  name: string,
): Extract<Named, { kind: "field" }> | undefined {
  const declared = findField(resource, name);
  return resource && declared && { kind: "field", declared, resource };
}

/** An argument that `get_by` implies has no declaration of its own, so its symbol is the field. */
export function argumentSymbol(resource: Resource, action: Action, declared: Argument): Named {
  const field = action.getBy.includes(declared.name) && fieldSymbol(resource, declared.name);
  return field || { kind: "argument", declared, resource, action };
}

/** A symbol, and the name that a rename gives it. */
export interface Renaming {
  symbol: Named;
  to: string;
}
