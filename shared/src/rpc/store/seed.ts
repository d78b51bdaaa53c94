import { isAttribute } from "../../introspection/fields";
import type { Resource } from "../../model/model";
import { SIDES } from "../../sides";
import { Context } from "../context";
import { describeProblem, fieldProblem, required } from "../errors";
import { dictionary, isObject, membersOf, type Json, type JsonObject } from "../json";
import { attributeAt, Caster, defaultOf } from "../values/cast";
import type { Fields, Value } from "../values/value";
import { nextNumber } from "./numbering";
import { storedResources } from "./sample-rows";
import type { Store } from "./store";
import { brokenKey, tenantColumn } from "./uniqueness";

/**
 * Casts a record that uses client or Elixir names, and may set private attributes. `caster`
 * collects the faults.
 */
function rowFrom(
  [context, main]: [own: Context, main: Context],
  store: Store,
  resource: Resource,
  json: JsonObject,
  caster: Caster,
): Fields {
  const attributes = resource.fields.filter(isAttribute);
  const nameOf = ({ name }: { name: string }) => context.names.field(resource, name);
  const row = dictionary<Value | undefined>();
  for (const [key, value] of membersOf(json)) {
    const attribute =
      context.names.resolve(key, attributes, nameOf) ??
      main.names.resolve(key, attributes, ({ name }) => main.names.field(resource, name));
    if (attribute) row[attribute.name] = caster.cast(attribute.type, value, attributeAt(key));
    else if (key === tenantColumn(resource)) row[key] = value;
    else
      caster.problems.push(
        fieldProblem("unknown_input", `is not an attribute of ${resource.name}`, [key]),
      );
  }
  for (const attribute of attributes) {
    if (!(attribute.name in row))
      row[attribute.name] = nextNumber(store, resource, attribute) ?? defaultOf(context, attribute);
    if (row[attribute.name] === null && !attribute.allowNil)
      caster.problems.push(required([nameOf(attribute)]));
  }
  return row;
}

/** Inserts the rows of a seed file, and returns the file's faults. */
export function plant(main: Context, store: Store, seed: Json): string[] {
  if (!isObject(seed)) return ["A seed is an object, with a list of records for each resource."];
  const { project } = main;
  const resources = storedResources(project);
  // A resource that only another side knows goes by that side's names.
  const contextOf = ({ clients }: Resource) => {
    const side = clients[main.names.side].hasExtension
      ? undefined
      : SIDES.find((one) => clients[one].hasExtension);
    return side ? new Context(project, side, { usesClientNames: true }) : main;
  };
  return membersOf(seed).flatMap(([name, records]) => {
    const byMain = resources.filter(
      (one) => one.name === name || main.names.resourceType(one) === name,
    );
    const named =
      byMain.length > 0
        ? byMain
        : resources.filter((one) => contextOf(one).names.resourceType(one) === name);
    const [resource] = named;
    if (!resource || named.length > 1)
      return `${name}: ${resource ? "several resources have" : "no resource has"} this module or type name.`;
    if (!Array.isArray(records)) return `${name}: this must be a list of records.`;
    const context = contextOf(resource);
    return records.flatMap((record, index) => {
      const place = `${name}[${index}]`;
      if (!isObject(record)) return `${place}: a record must be an object.`;
      const caster = new Caster(context);
      const row = rowFrom([context, main], store, resource, record, caster);
      if (caster.problems.length > 0)
        return caster.problems.map(
          (found) => `${[place, ...found.path].join(".")}: ${describeProblem(found)}`,
        );
      const broken = brokenKey(store, resource, row);
      if (broken) return `${place}: an earlier record has the same ${broken.keys.join(" and ")}.`;
      store.insert(resource.name, row);
      return [];
    });
  });
}
