import type { Aliases } from "../../elixir/aliases";
import type { ModuleState } from "../../elixir/term";
import type { Owned, CodeValue } from "./value";

/** The variables, aliases and imports in reach at some point of a function. */
export interface CodeScope {
  module: ModuleState;
  aliases: Aliases;
  imports: string[];
  /** A block assigns to this map as it is read, so each clause takes a copy. */
  variables: Map<string, CodeValue | undefined>;
  /** The resources that run this code, such as those that name its module in a `change`. */
  home: Owned | undefined;
  /** The module is a policy check. */
  isCheck?: boolean | undefined;
  /** This is the body of a resource or domain, where a call is a statement of the DSL. */
  isDsl?: boolean | undefined;
}
