import type { Span } from "../../elixir/span";
import { queryForBy, transient } from "../../memo";
import type { Project } from "../../model/project";
import { walkModule } from "./index";
import type { BoundStatement, Objection, Place, Site } from "./site";

/** A site or value of a module's DSL that may be wrong, or a statement that the rules have to check. */
export type DslSuspect =
  | { kind: "site"; site: Site; objection: Objection }
  | { kind: "misuse"; at: Span; message: string }
  | { kind: "statement"; bound: BoundStatement };

export interface Survey {
  /** In the order of the walk. */
  suspects: DslSuspect[];
  /** The functions that are written in the DSL, each with the word that it is given to, such as `change`. */
  closures: { at: Span; word: string; place: Place }[];
  /** The modules that run as a change, a check or the like. */
  stepModules: { name: string; place: Place }[];
  /** Each place that names a module. */
  moduleSites: Site[];
}

/** Walks a module's DSL once, for the rules and for the reader of its functions. */
export const surveyOf = queryForBy((project: Project, module): Survey => {
  const survey: Survey = { suspects: [], closures: [], stepModules: [], moduleSites: [] };
  walkModule(project, module, {
    site(site) {
      const { objection, category } = site;
      if (objection) survey.suspects.push({ kind: "site", site, objection });
      if (category === "module") survey.moduleSites.push(site);
    },
    misuse: (at, message) => survey.suspects.push({ kind: "misuse", at, message }),
    statement: (bound) => survey.suspects.push({ kind: "statement", bound }),
    closure: ({ at }, word, place) => survey.closures.push({ at, word, place }),
    stepModule: (name, place) => survey.stepModules.push({ name, place }),
  });
  return survey;
}, transient);
