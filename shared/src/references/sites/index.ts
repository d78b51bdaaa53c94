import { EXTENSION_OPTIONS, USE_OPTIONS } from "../../dsl/known/index";
import { DOMAIN, keywords, MODULE, type Meaning, type IfWrong } from "../../dsl/meaning";
import { mayDefine } from "../../elixir/expand";
import { keyword, type Term } from "../../elixir/term";
import type { Dsl } from "../../model/dsl-module";
import { findUse } from "../../model/expanded-module";
import type { Project } from "../../model/project";
import { placeOn, type Place, type Site, type Visitor, type Walk } from "./site";
import { walkBody } from "./statements";
import { walkTyped } from "./types";
import { walkValue } from "./values";

function meaningsOfUse(ifExtensionIsWrong: IfWrong): Record<string, Meaning> {
  const extension: Meaning = { ...MODULE, ifWrong: ifExtensionIsWrong };
  return {
    ...Object.fromEntries(EXTENSION_OPTIONS.map((name) => [name, extension])),
    simple_notifiers: MODULE,
    fragments: { ...MODULE, ifWrong: "error" },
    domain: DOMAIN,
  };
}

const MEANINGS_OF_USE = { error: meaningsOfUse("error"), warning: meaningsOfUse("warning") };

/** A misspelt extension compiles, until one of its sections is written. */
function optionsOfUse({ module, vocabulary: { schema, extensionWith } }: Dsl) {
  const lacksSection = module.sections.some(
    ({ name }) => !schema.blocks.has(name) && extensionWith(name),
  );
  return MEANINGS_OF_USE[lacksSection ? "error" : "warning"];
}

function walkNewType(walk: Walk, place: Place): void {
  const source = walk.project.module(walk.module);
  const options = source && findUse(source, "Ash.Type.NewType")?.options;
  if (!options) return;
  walk.value(options, keywords("subtype_of constraints lazy_init?", {}, "error"), place);
  const constraints = mayDefine(source.expansion, "constraints")
    ? undefined
    : keyword(options, "constraints");
  walkTyped(walk, keyword(options, "subtype_of"), constraints, place);
}

function walkOf(project: Project, module: string, visitor: Visitor): Walk {
  const walk: Walk = {
    project,
    module,
    vocabulary: project.dsl(module)?.vocabulary,
    visitor,
    value: (term, meaning, place) => walkValue(walk, term, meaning, place),
  };
  return walk;
}

/**
 * Visits every site of a resource, a domain or a NewType. Rules, references, completion and hover all use this walk,
 * so they agree on the meaning of each word and name.
 */
export function walkModule(project: Project, module: string, visitor: Visitor): void {
  const [dsl, resource] = [project.dsl(module), project.resource(module)];
  const walk = walkOf(project, module, visitor);
  const place = { ...placeOn(resource), isUnchecked: !project.packages.hasKnownAsh() };
  if (!dsl) return walkNewType(walk, place);
  const used = optionsOfUse(dsl);
  const { kind, schema } = dsl.vocabulary;
  const [own, ...ofFragments] = dsl.useOptions;
  const entries = Object.fromEntries(USE_OPTIONS[kind].map((name) => [name, used[name]]));
  if (own) walk.value(own, { kind: "keywords", entries, ifWrong: "error" }, place);
  for (const options of ofFragments) walk.value(options, keywords("of", used, "unchecked"), place);
  walkBody(walk, dsl.module.sections, schema, [], place);
}

export function sitesIn(project: Project, module: string): Site[] {
  const sites: Site[] = [];
  const add = (site: Site) => sites.push(site);
  walkModule(project, module, { site: add, word: add });
  return sites;
}

/** Visits the sites of one value that is written outside the DSL. */
export function walkTerm(
  project: Project,
  term: Term,
  meaning: Meaning,
  place: Place,
  site: Visitor["site"],
): void {
  walkOf(project, "", { site }).value(term, meaning, place);
}
