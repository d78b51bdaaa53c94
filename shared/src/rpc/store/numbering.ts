import { perOwner } from "../../memo";
import type { Attribute, Resource } from "../../model/model";
import type { Store } from "./store";

const lastNumbers = perOwner<Store, Map<string, number>>(() => new Map());

/** The next value of an integer that the database would generate. Like a sequence, it never goes back. */
export function nextNumber(
  store: Store,
  resource: Resource,
  attribute: Attribute,
): number | undefined {
  const { generated, type, name } = attribute;
  const isInteger = type.kind === "named" && type.module === "Ash.Type.Integer";
  if (!generated || attribute.default || !isInteger) return undefined;
  const key = `${resource.name}.${name}`;
  let number = (lastNumbers(store).get(key) ?? 0) + 1;
  while (store.rowsWith(resource.name, name, number).length > 0) number++;
  lastNumbers(store).set(key, number);
  return number;
}
