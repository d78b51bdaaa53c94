import { keyword, textOf } from "../elixir/term";
import { perOwner, query } from "../memo";
import type { MixProject } from "../model/mix-project";
import { Project } from "../model/project";
import { resolvePath } from "../paths";
import { DEFAULT_SIDE, type Side } from "../sides/index";
import { sideCalled, type Generator } from "./generator";

/** An umbrella as codegen sees it from inside one application, whose `ash_domains` alone count. */
const seenFrom = perOwner((umbrella: Project) => {
  const { sources } = umbrella;
  const views = new Map<string, Project>();
  return (root: string): Project => {
    const mixProjects = query((): [MixProject, ...MixProject[]] => {
      const [top, ...apps] = sources.mixProjects();
      return [top, ...apps.map((one) => (one.root === root ? one : { ...one, app: undefined }))];
    });
    // Hides the files of other applications, so that their clients are not mistaken for this
    // application's.
    const exists = (path: string) => path.startsWith(`${root}/`) && sources.exists(path);
    const view = views.get(root) ?? new Project({ ...sources, mixProjects, exists });
    views.set(root, view);
    return view;
  };
});

/** The roots of the applications that each get a client. Empty if one client covers all domains. */
function rootsWithClient(project: Project, side: Side): string[] {
  const exposes = (domain: string) => !!project.domain(domain)?.exposed[side].length;
  const listed = ({ app }: MixProject) => project.domainsListedBy(app)?.filter(exposes) ?? [];
  const apps = project.sources.mixProjects().filter((one) => listed(one).length > 0);
  const all = project.activeDomainNames().filter(exposes);
  const hasAll = (app: MixProject) => all.every((domain) => listed(app).includes(domain));
  if (!project.configuredDomains() || apps.some(hasAll)) return [];

  // From 0.18 the manifest module decides which domains the client has, wherever Mix runs.
  const hasManifest = side === DEFAULT_SIDE && project.supports("manifestModule");
  const options = hasManifest ? project.manifestModule()?.options : undefined;
  if (keyword(options, "domains")) return [];
  const named = apps.filter(({ app }) => app === textOf(keyword(options, "otp_app")));
  return (named.length > 0 ? named : apps).map(({ root }) => root);
}

/**
 * One project for each client. An umbrella has several clients if several applications expose
 * domains of their own. It keeps a single client if their files would overwrite each other, or if
 * its client already lies outside those applications.
 */
export function clientProjects(
  project: Project,
  generator: Generator,
  mainFileOf: (project: Project) => string,
): Project[] {
  if (!project.sources.mixProjects()[0].appsFolder) return [project];
  const roots = rootsWithClient(project, sideCalled(project, generator));
  const base = generator.baseFolder?.(project);
  if (base === undefined || !roots.includes(base)) return [project];
  const views = roots.map(seenFrom(project));
  const paths = views.map((view) =>
    resolvePath(generator.baseFolder?.(view) ?? base, mainFileOf(view)),
  );
  return new Set(paths).size === views.length ? views : [project];
}
