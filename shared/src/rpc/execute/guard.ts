import type { Action, Resource, ValueField } from "../../model/model";
import type { Hop } from "../expressions/expression";
import type { Json } from "../json";
import type { Request } from "../parse/request";
import type { Fields } from "../values/value";

/** The input of one `manage_relationship`. */
export interface Managed {
  inputs: Json[];
  /** Whether the change looks up and relates existing records. */
  relates: boolean;
}

/** An action with its input, after its changes have run and before anything is saved. */
export interface Attempt {
  resource: Resource;
  action: Action;
  args: Fields;
  changes: Fields;
  defaults: Fields;
  row: Fields;
  /** By relationship name. */
  managed: ReadonlyMap<string, Managed>;
  isChanging(name: string): boolean;
}

export type RowTest = (row: Fields) => boolean;

/** Where stages 2 and 3 ask for permission. A method that refuses throws a `Refusal`. */
export interface Guard {
  /** Whether a resource has any authorizer. */
  guards(resource: Resource): boolean;
  /** The records that a read may return. */
  read(attempt: Attempt): RowTest;
  /** The records that an update or destroy may find as its target. */
  lookup(request: Request): RowTest;
  /** The records that can be reached along a hop. Only a hop that loads is ever refused. */
  related(hop: Hop): RowTest;
  /** The records that an aggregate over a whole resource counts. */
  unrelated(resource: Resource): RowTest;
  /** Refuses at once if no record could pass. Otherwise returns a function that refuses a forbidden record. */
  write(attempt: Attempt, through?: Hop): (row: Fields) => void;
  hides(resource: Resource, row: Fields, field: ValueField, through?: Hop): boolean;
}
