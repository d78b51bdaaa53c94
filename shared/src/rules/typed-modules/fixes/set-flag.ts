import type { Change, Fix } from "../../../editing/change";
import { encloses } from "../../../elixir/span";
import type { Declared } from "../../../model/model";
import { optionOf } from "../../../model/options";
import { fixWith } from "../../support/fixes";
import { code } from "../../support/wording";

/** Sets a boolean option, unless its present value is written outside the declaration. */
export function setFlag(declared: Declared, name: string, value: boolean): Fix | undefined {
  const [written, text] = [optionOf(declared, name), String(value)];
  if (written && !encloses(declared.at, written.at)) return undefined;
  const change: Change = written
    ? { kind: "replace", at: written.at, text }
    : { kind: "add-option", at: declared.at, name, value: text };
  return fixWith(`Set ${code(`${name}: ${text}`)}`, change);
}
