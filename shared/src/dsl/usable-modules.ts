import { editsBetween } from "./near-miss";

/** The modules that Ash projects `use`. */
const USABLE = `Ash.Resource Ash.Domain Ash.Type Ash.Type.Enum Ash.Type.NewType Ash.TypedStruct
  Ash.Resource.Change Ash.Resource.Validation Ash.Resource.Preparation Ash.Resource.Calculation
  Ash.Resource.Actions.Implementation Ash.Resource.ManualRead Ash.Resource.ManualCreate
  Ash.Resource.ManualUpdate Ash.Resource.ManualDestroy Ash.Resource.ManualRelationship
  Ash.Resource.Aggregate.CustomAggregate Ash.Policy.Check Ash.Policy.SimpleCheck Ash.Policy.FilterCheck
  Ash.Notifier Ash.CustomExpression Ash.Generator Ash.Reactor Spark.Dsl.Fragment AshPostgres.Repo
  AshSqlite.Repo AshAuthentication.Secret AshAuthentication.Sender AshTypescript.Manifest
  AshTypescript.TypedChannel AshTypescript.TypedController`.split(/\s+/);

/** The names of Ash 2, and short names that never existed. */
const FORMER = new Map(
  Object.entries({
    "Ash.Api": "Ash.Domain",
    "Ash.Calculation": "Ash.Resource.Calculation",
    "Ash.Change": "Ash.Resource.Change",
    "Ash.Validation": "Ash.Resource.Validation",
    "Ash.Preparation": "Ash.Resource.Preparation",
    "Ash.Enum": "Ash.Type.Enum",
    "Ash.NewType": "Ash.Type.NewType",
  }),
);

/** The candidate that a module's name misses by one letter, or by capitals alone. */
export function misspeltModule(name: string, candidates: string[]): string | undefined {
  if (candidates.includes(name)) return undefined;
  return candidates.find(
    (other) =>
      Math.abs(other.length - name.length) <= 1 &&
      editsBetween(name.toLowerCase(), other.toLowerCase()) <= 1,
  );
}

/** The module that a wrong `use` means: `Ash.Resource` for `Ash.Resouce`. */
export function meantByUse(name: string): string | undefined {
  return FORMER.get(name) ?? misspeltModule(name, USABLE);
}
