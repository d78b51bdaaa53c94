import type { Node } from "../../elixir/syntax";
import type { Project } from "../../model/project";
import { CodeReader } from "./code-reader";
import { SiteCollector, type CodeSite } from "./code-site";
import { Observations } from "./observations";
import { signaturesOnly, wholeProject, type Surroundings } from "./surroundings";

function readSites(project: Project, file: string, body: Node[], around: Surroundings) {
  const sites = new SiteCollector(file, around.onlyProof);
  new CodeReader(project, new Observations(new Set()), around, sites).readFile(body);
  return sites.settled();
}

/**
 * Every site in the plain Elixir of a file, as `sitesIn` gives those of the DSL. A site whose resource is
 * only guessed, as from a variable's name, has `isGuess` and no objection.
 */
export function sitesInCode(project: Project, file: string): CodeSite[] {
  const body = project.sources.summary(file)?.body ?? [];
  return readSites(project, file, body, wholeProject(project));
}

/** Like `sitesInCode`, for a text that the model does not have, such as a completion's draft of a file without DSL. */
export function sitesInDraft(project: Project, file: string, body: Node[]): CodeSite[] {
  return readSites(project, file, body, wholeProject(project, { isDraft: true }));
}

/** The sites that a file's own syntax proves wrong, against the signatures of the resources that it uses. */
export function provedSites(project: Project, file: string, body: Node[]): CodeSite[] {
  return readSites(project, file, body, signaturesOnly(project)).filter(
    ({ objection }) => objection,
  );
}
