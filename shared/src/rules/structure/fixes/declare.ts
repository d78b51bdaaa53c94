import type { Change, Fix, NewStatement } from "../../../editing/change";
import { atomSource } from "../../../elixir/quoted-text";
import { encloses } from "../../../elixir/span";
import type { Declared, DslModule, Resource } from "../../../model/model";
import { optionOf } from "../../../model/options";
import { fixWith, replaceTerm } from "../../support/fixes";
import { code } from "../../support/wording";

/** Adds to a section in the module's own text, which is written first if need be. */
export function addToSection(module: DslModule, section: string, statement: NewStatement): Change {
  const at = module.sections.findLast(
    (one) => one.name === section && encloses(module.at, one.at),
  )?.at;
  if (at) return { kind: "add-statement", at, statement };
  return {
    kind: "add-section",
    at: module.at,
    section: { name: section, args: [], body: [statement] },
  };
}

/** Never preferred, since a new attribute is a new column. */
export function declareAttributeFix(resource: Resource, name: string, type: string) {
  const statement = { name: "attribute", args: [atomSource(name), type] };
  const change = addToSection(resource, "attributes", statement);
  return fixWith(`Declare the attribute ${code(name)} in ${resource.name}`, change);
}

/** Sets an option of a declaration that is written in the module itself. */
export function setOptionFix(
  module: DslModule,
  declared: Declared,
  name: string,
  value: string,
): Fix | undefined {
  if (declared.addedBy || !encloses(module.at, declared.at)) return undefined;
  const written = optionOf(declared, name);
  if (written && !encloses(declared.at, written.at)) return undefined;
  const change: Change = written
    ? replaceTerm(written, value)
    : { kind: "add-option", at: declared.at, name, value };
  return fixWith(`Set ${code(`${name} ${value}`)}`, change);
}

/** Sets an option of the module's `use`. */
export function useOptionFix(module: DslModule, name: string, value: string, preferred = false) {
  const change: Change = { kind: "add-option", at: module.useAt, name, value };
  return fixWith(`Add ${code(`${name}: ${value}`)}`, change, preferred);
}
