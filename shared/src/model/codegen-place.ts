import { posix } from "node:path";
import { resolvePath } from "../paths";
import type { Side } from "../sides/index";
import type { Project } from "./project";

/** The folder in which codegen runs. It differs from the project's root only in an umbrella. */
export interface CodegenPlace {
  /** The folder that `output_file` and the other configured paths are relative to. */
  base: string;
  /**
   * Whether the library's Mix task, run in `base`, writes the whole client. The task sees only the
   * `ash_domains` of the application that it runs in, so anywhere else it writes part of it, or nothing.
   */
  suitsMix: boolean;
  /** Whether the exposed domains are spread over applications, each of which gets a client of its own. */
  isSplit: boolean;
}

/** The applications that have any of `domains`, each with its root and its number of those domains. */
export function appsWith(project: Project, domains: string[]): { root: string; count: number }[] {
  const isConfigured = project.configuredDomains() !== undefined;
  const apps = project.sources.mixProjects().filter(({ appsFolder }) => !appsFolder);
  return apps
    .map(({ root, app, sourceFolders }) => {
      const has = (domain: string) =>
        isConfigured
          ? project.domainsListedBy(app)?.includes(domain)
          : sourceFolders.some((folder) =>
              project.domain(domain)?.at.file.startsWith(`${folder}/`),
            );
      return { root, count: domains.filter(has).length };
    })
    .filter(({ count }) => count > 0);
}

/**
 * An umbrella's config is at its root, but codegen runs in the application that has the domains. If a client already
 * exists relative to some application or to the root, that folder wins, since the front end imports from it.
 */
export function codegenPlace(project: Project, side: Side, outputFile: string): CodegenPlace {
  const { sources } = project;
  const [{ root, appsFolder }, ...apps] = sources.mixProjects();
  if (!appsFolder) return { base: root, suitsMix: true, isSplit: false };

  const exposing = project
    .activeDomainNames()
    .filter((domain) => project.domain(domain)?.exposed[side].length);
  const holders = appsWith(project, exposing).sort((a, b) => b.count - a.count);
  const whole = holders.filter(({ count }) => count === exposing.length).map((app) => app.root);
  const folders = [...holders, ...apps, { root }].map((app) => app.root);
  const clientIn = (folder: string) => resolvePath(folder, outputFile);
  const base =
    folders.find((folder) => sources.exists(clientIn(folder))) ??
    whole.find((folder) => sources.exists(posix.dirname(clientIn(folder)))) ??
    holders[0]?.root ??
    root;
  return {
    base,
    suitsMix: whole.includes(base),
    isSplit: holders.length > 1 && whole.length === 0,
  };
}
