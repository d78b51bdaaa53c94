import { unknown, type Unknown } from "../../elixir/term";
import { SIDES, LIBRARIES } from "../../sides";
import { type FindModule } from "../expanded-module";
import type { DslModule } from "../model";
import { READ_ONLY_EXTENSIONS, mayHave } from "../vocabulary";
import { archival } from "./archival";
import { authentication } from "./authentication";
import { authenticationToken } from "./authentication-token";
import { cloak } from "./cloak";
import type { Extension } from "./draft";
import { oban } from "./oban";
import { paperTrail } from "./paper-trail";
import { stateMachine } from "./state-machine";

export const KNOWN_EXTENSIONS: Extension[] = [
  stateMachine,
  authentication,
  authenticationToken,
  archival,
  paperTrail,
  oban,
  cloak,
];

/** Whether an extension might change a resource in ways that are not modelled. */
export function mayTransform(name: string, find: FindModule): boolean {
  if (
    SIDES.some(
      (side) => LIBRARIES[side].resourceExtension === name || LIBRARIES[side].rpcExtension === name,
    )
  )
    return false;
  if (READ_ONLY_EXTENSIONS.test(name) || KNOWN_EXTENSIONS.some(({ module }) => module === name))
    return false;
  return mayHave(find(name), ["transformers", "add_extensions", "dsl_patches"]);
}

export function extensionGaps(dsl: DslModule, find: FindModule): Unknown[] {
  return dsl.extensions
    .filter((name) => mayTransform(name, find))
    .map((name) => ({
      ...unknown(`the extension ${name} may add fields or actions`, dsl.useAt),
      extension: name,
    }));
}
