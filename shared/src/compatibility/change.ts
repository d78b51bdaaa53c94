import type { Declared } from "../model/model";
import type { Side } from "../sides/index";
import type { ApiPart } from "./parts";

/** Which calls a change to an input breaks. */
export type Breaks =
  | { calls: "passing" | "omitting" | "passing null" }
  | { calls: "passing one of"; values: string[] };

export interface ApiChange<Api = Side> {
  side: Api;
  breaking: boolean;
  /** The type, action or typed query that changed, by its client name. */
  subject: string;
  message: string;
  /** The path from the subject to the changed part, in the old API. For an added part, the last step is new. */
  trail: ApiPart[];
  /** The part's declaration in the new version. For a removed part, the declaration that held it. */
  now: Declared | undefined;
  breaks?: Breaks | undefined;
}
