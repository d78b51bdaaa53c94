import type { Selected } from "../../contract/selection";
import type { Pointer } from "../json";
import type { Fields } from "../values/value";
import type { NestedQuery } from "./query";

/** One selected field of a result, with its nested selection. */
export interface TemplateField extends Pick<Selected, "declared" | "resource" | "clientName"> {
  args: Fields | undefined;
  query?: NestedQuery | undefined;
  nested: Template | undefined;
  pointer: Pointer;
}

export type Template = TemplateField[];
