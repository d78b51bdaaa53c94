import type { Span } from "../../elixir/span";
import type {
  Action,
  Argument,
  Field,
  Resource,
  RpcAction,
  Typed,
  TypedQuery,
  TypeRef,
} from "../../model/model";
import type { Member, Shape } from "../shape";

/** Something that is declared under a name. */
export type Named =
  | { kind: "field"; declared: Field; resource: Resource }
  | { kind: "action"; declared: Action; resource: Resource }
  | { kind: "argument"; declared: Argument; resource: Resource; action: Action }
  | { kind: "calculation argument"; declared: Argument; resource: Resource }
  | { kind: "metadata"; declared: Typed; resource: Resource; action: Action }
  | { kind: "member"; declared: Member; shape: Shape | undefined }
  | { kind: "rpc"; declared: RpcAction | TypedQuery };

/** A place in the DSL that mentions something by name, other than its declaration. */
export interface Reference {
  at: Span;
  to: Named;
}

/** Anything that a generator can be asked to describe. */
export type Subject =
  Named | { kind: "resource"; declared: Resource } | { kind: "type"; type: TypeRef; name: string };
