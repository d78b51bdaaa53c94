import { EXTENSION_OPTIONS, USE_OPTIONS } from "../../dsl/known/index";
import { DOMAIN, keywords, MODULE, type Meaning } from "../../dsl/meaning";
import { keyword } from "../../elixir/term";
import { findUse } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import type { Place, Site, Visitor, Walk } from "./site";
import { walkSections } from "./statements";
import { walkTyped } from "./types";
import { walkValue } from "./values";

const USED: Record<string, Meaning> = {
  ...Object.fromEntries([...EXTENSION_OPTIONS, "simple_notifiers"].map((name) => [name, MODULE])),
  fragments: { ...MODULE, ifWrong: "error" },
  domain: DOMAIN,
};

/**
 * Visits every site of a resource, a domain or a NewType. It is the one place that says what each
 * word and name in the DSL is: rules, references, completion and hover all go through it.
 */
export function walkModule(project: Project, module: string, visitor: Visitor): void {
  const [dsl, resource] = [project.dsl(module), project.resource(module)];
  const walk: Walk = {
    project,
    module,
    vocabulary: dsl?.vocabulary,
    visitor,
    value: (term, meaning, place) => walkValue(walk, term, meaning, place),
  };
  const place: Place = {
    subject: resource,
    owner: resource,
    isUnchecked: !project.packages.hasKnownAsh(),
  };
  if (!dsl) {
    const source = project.module(module);
    const options = source && findUse(source, "Ash.Type.NewType")?.options;
    return walkTyped(walk, keyword(options, "subtype_of"), keyword(options, "constraints"), place);
  }
  const { kind, schema } = dsl.vocabulary;
  const [own, ...ofFragments] = dsl.useOptions;
  const entries = Object.fromEntries(USE_OPTIONS[kind].map((name) => [name, USED[name]]));
  if (own) walk.value(own, { kind: "keywords", entries, ifWrong: "error" }, place);
  for (const options of ofFragments) walk.value(options, keywords("of", USED, "unchecked"), place);
  walkSections(walk, dsl.module.sections, schema, place);
}

export function sitesIn(project: Project, module: string): Site[] {
  const sites: Site[] = [];
  walkModule(project, module, { site: (site) => sites.push(site) });
  return sites;
}
