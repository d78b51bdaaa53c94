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
  /** The way down to what changed, from the subject, in the old API. Its last step may be new. */
  trail: ApiPart[];
  /** Where it is declared now, or what held it if it is gone. */
  now: Declared | undefined;
  breaks?: Breaks | undefined;
}
