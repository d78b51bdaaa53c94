import { callFunction, expand } from "../elixir/expand";
import type { Environment } from "../elixir/scope";
import type { FileSummary } from "../elixir/summary";
import {
  atomOf,
  booleanOf,
  entriesOf,
  isKnown,
  itemsOf,
  keyword,
  stringOf,
  type Term,
} from "../elixir/term";
import { resolvePath } from "../paths";

/** What `mix.exs` says about where things are. All paths are absolute. */
export interface MixProject {
  root: string;
  app: string | undefined;
  sourceFolders: string[];
  configFile: string;
  depsFolder: string;
  lockFile: string;
  /** The applications that it depends on directly. */
  dependencies: string[];
  /** Those of them that come from a git repository. */
  gitDependencies: string[];
  /** What it requires of each, such as `~> 0.17`. */
  requirements: Partial<Record<string, string>>;
  /** What it requires of ash_typescript. */
  ashTypescript: string | undefined;
  /** Set in an umbrella: the folder that holds its applications. */
  appsFolder: string | undefined;
  pathDependencies: string[];
}

/** For `mix.exs` and config, which run before any of the project's modules exist. */
export function scriptEnvironment(mixEnv: string): Environment {
  return { mixEnv, module: () => undefined, libraryCall: () => undefined };
}

/** Where the list of dependencies cannot be evaluated, its text still shows most requirements. */
function requirementsOf(dependencies: Term[], text: string): MixProject["requirements"] {
  const written = [...text.replace(/#.*/g, "").matchAll(/\{:(\w+),\s*"([^"]*)"/g)].reverse();
  const evaluated = dependencies.flatMap((one) => {
    const [app, requirement] = one.kind === "tuple" ? one.items : [];
    const [name, value] = [atomOf(app)?.name, stringOf(requirement)];
    return name && value ? [[name, value] as const] : [];
  });
  return Object.fromEntries([
    ...written.map(([, app = "", value]) => [app, value] as const),
    ...evaluated,
  ]);
}

export function readMixProject(
  root: string,
  summary: FileSummary | undefined,
  mixEnv: string,
): MixProject {
  const environment = scriptEnvironment(mixEnv);
  const settings = summary?.modules
    .map((module) => callFunction(expand(module, environment), "project", [], environment))
    .find((result) => result && isKnown(result));
  const setting = (name: string) => keyword(settings, name);
  const resolve = (path: string) => resolvePath(root, path);
  const paths = (terms: (Term | undefined)[]) =>
    terms.flatMap((t) => stringOf(t) ?? []).map(resolve);

  const sourceFolders = paths(itemsOf(setting("elixirc_paths")));
  const pathDependencies = itemsOf(setting("deps")).flatMap((dependency) => {
    const parts = dependency.kind === "tuple" ? dependency.items : [];
    const inUmbrella = booleanOf(keyword(parts.at(-1), "in_umbrella"));
    return inUmbrella
      ? resolve(`../${atomOf(parts[0])?.name ?? ""}`)
      : paths([keyword(parts.at(-1), "path")]);
  });
  const dependencies = itemsOf(setting("deps")).flatMap((one) => {
    const parts = one.kind === "tuple" ? one.items : [];
    const app = atomOf(parts[0])?.name;
    return app ? { app, options: parts.at(-1) } : [];
  });
  const requirements = requirementsOf(itemsOf(setting("deps")), summary?.text ?? "");
  return {
    root,
    app: atomOf(setting("app"))?.name,
    sourceFolders: sourceFolders.length > 0 ? sourceFolders : [resolve("lib")],
    configFile: resolve(stringOf(setting("config_path")) ?? "config/config.exs"),
    depsFolder: resolve(stringOf(setting("deps_path")) ?? "deps"),
    lockFile: resolve(stringOf(setting("lockfile")) ?? "mix.lock"),
    dependencies: dependencies.map(({ app }) => app),
    gitDependencies: dependencies
      .filter(({ options }) => entriesOf(options).some(({ key }) => /^git(hub)?$/.test(key.name)))
      .map(({ app }) => app),
    requirements,
    ashTypescript: requirements.ash_typescript,
    appsFolder: paths([setting("apps_path")])[0],
    pathDependencies,
  };
}
