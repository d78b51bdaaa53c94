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

/** The folders and dependencies that `mix.exs` gives. All paths are absolute. */
export interface MixProject {
  root: string;
  app: string | undefined;
  sourceFolders: string[];
  configFile: string;
  depsFolder: string;
  lockFile: string;
  /** The direct dependencies. */
  dependencies: string[];
  /** The direct dependencies that come from a git repository. */
  gitDependencies: string[];
  /** The version requirement of each dependency, such as `~> 0.17`. */
  requirements: Partial<Record<string, string>>;
  /** The version requirement of ash_typescript. */
  ashTypescript: string | undefined;
  /** Set in an umbrella: the folder that holds its applications. */
  appsFolder: string | undefined;
  pathDependencies: string[];
}

/** An environment without modules. `mix.exs` and config run before any of the project's modules exist. */
export function scriptEnvironment(mixEnv: string): Environment {
  return { mixEnv, module: () => undefined, libraryCall: () => undefined };
}

type Dependency = ReturnType<typeof readDependency>;

/** One entry of `deps`, such as `{:ash, "~> 3.0", only: :dev}`. `app` is empty if it cannot be read. */
function readDependency(entry: Term) {
  const parts = entry.kind === "tuple" ? entry.items : [];
  const app = atomOf(parts[0])?.name ?? "";
  return { app, requirement: stringOf(parts[1]), options: parts.at(-1) };
}

/** Where the list of dependencies cannot be evaluated, its text still shows most requirements. */
function requirementsOf(dependencies: Dependency[], text: string): MixProject["requirements"] {
  const written = [...text.replace(/#.*/g, "").matchAll(/\{:(\w+),\s*"([^"]*)"/g)].reverse();
  const evaluated = dependencies.flatMap(({ app, requirement }) =>
    requirement ? [[app, requirement] as const] : [],
  );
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
  const entries = itemsOf(setting("deps")).map(readDependency);
  const pathDependencies = entries.flatMap(({ app, options }) =>
    booleanOf(keyword(options, "in_umbrella"))
      ? resolve(`../${app}`)
      : paths([keyword(options, "path")]),
  );
  const dependencies = entries.filter(({ app }) => app);
  const requirements = requirementsOf(dependencies, summary?.text ?? "");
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
