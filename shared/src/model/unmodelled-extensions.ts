import { unknown, type Unknown } from "../elixir/term";
import { modelled } from "../extensions";
import { LIBRARIES, SIDES } from "../sides";
import type { FindSignature } from "./expanded-module";
import type { DslModule } from "./model";
import { mayHave, READ_ONLY_EXTENSIONS } from "./vocabulary";

/** Whether an extension might change a resource in ways that are not modelled. */
export function mayTransform(name: string, find: FindSignature): boolean {
  if (
    SIDES.some(
      (side) => LIBRARIES[side].resourceExtension === name || LIBRARIES[side].rpcExtension === name,
    )
  )
    return false;
  if (READ_ONLY_EXTENSIONS.test(name) || modelled([name]).length > 0) return false;
  return mayHave(find(name), ["transformers", "add_extensions", "dsl_patches"]);
}

export function extensionGaps(dsl: DslModule, find: FindSignature): Unknown[] {
  return dsl.extensions
    .filter((name) => mayTransform(name, find))
    .map((name) => ({
      ...unknown(`the extension ${name} may add fields or actions`, dsl.useAt),
      extension: name,
    }));
}
