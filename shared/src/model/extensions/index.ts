import { isNil, itemsOf, keyword, unknown, type Unknown } from "../../elixir/term";
import { findUse, type FindModule } from "../dsl-module";
import type { DslModule } from "../model";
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

/** These read a resource without adding fields or actions to it. */
const READ_ONLY =
  /^(Ash|AshTypescript|AshKotlinMultiplatform|AshGraphql|AshJsonApi|AshAdmin|AshPhoenix|AshPostgres|AshSqlite|AshJason|AshRateLimiter)(\.|$)/;

/** The extensions of a resource that might change it in ways that are not modelled. */
function unfamiliarExtensions({ extensions }: DslModule, find: FindModule): string[] {
  return extensions.filter((name) => {
    if (READ_ONLY.test(name) || KNOWN_EXTENSIONS.some(({ module }) => module === name))
      return false;
    const source = find(name);
    const definition = source && findUse(source, "Spark.Dsl.Extension");
    if (!definition) return true;
    return ["transformers", "add_extensions", "dsl_patches"]
      .map((option) => keyword(definition.options, option))
      .some((value) => !isNil(value) && itemsOf(value).length > 0);
  });
}

export function extensionGaps(dsl: DslModule, find: FindModule): Unknown[] {
  return unfamiliarExtensions(dsl, find).map((name) => ({
    ...unknown(`the extension ${name} may add fields or actions`, dsl.useAt),
    extension: name,
  }));
}
