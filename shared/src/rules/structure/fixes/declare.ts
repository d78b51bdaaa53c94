import type { Change, Fix, NewStatement } from "../../../editing/change";
import { atomSource } from "../../../elixir/quoted-text";
import { encloses } from "../../../elixir/span";
import type { Declared, DslModule, Resource } from "../../../model/model";
import { optionOf } from "../../../model/options";
import { replaceTerm } from "../../names/fixes/mappings";
import { code } from "../../support/wording";

/** Adds to a section in the module's own text, which is written first if need be. */
export function addToSection(module: DslModule, section: string, statement: NewStatement): Change {
  const at = module.sections.findLast(
    (one) => one.name === section && encloses(module.at, one.at),
  )?.at;
  return at
    ? { kind: "add-statement", at, statement }
    : {
        kind: "add-section",
        at: module.at,
        section: { name: section, args: [], body: [statement] },
      };
}

/** Never preferred, since a new attribute is a new column. */
export function declareAttributeFix(resource: Resource, name: string, type: string): Fix {
  const statement = { name: "attribute", args: [atomSource(name), type] };
  return {
    title: `Declare the attribute ${code(name)} in ${resource.name}`,
    preferred: false,
    changes: [addToSection(resource, "attributes", statement)],
  };
}

/** Sets an option of a declaration that is written in the module itself. */
export function setOptionFix(
  module: DslModule,
  declared: Declared,
  name: string,
  value: string,
): Fix | undefined {
  const written = optionOf(declared, name);
  if (
    declared.addedBy ||
    !encloses(module.at, declared.at) ||
    (written && !encloses(declared.at, written.at))
  )
    return undefined;
  const change: Change = written
    ? replaceTerm(written, value)
    : { kind: "add-option", at: declared.at, name, value };
  return { title: `Set ${code(`${name} ${value}`)}`, preferred: false, changes: [change] };
}

/** Sets an option of the module's `use`. */
export function useOptionFix(
  module: DslModule,
  name: string,
  value: string,
  preferred: boolean,
): Fix {
  const change: Change = { kind: "add-option", at: module.useAt, name, value };
  return { title: `Add ${code(`${name}: ${value}`)}`, preferred, changes: [change] };
}
