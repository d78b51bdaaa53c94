import { posix } from "node:path";
import { groupBy, unique, uniqueBy } from "../../../shared/src/collections";
import type { Parse } from "../../../shared/src/elixir/parser";
import { query, queryBy, Signal, stableQuery, stableQueryBy } from "../../../shared/src/memo";
import { readMixProject, type MixProject } from "../../../shared/src/model/mix-project";
import { Project } from "../../../shared/src/model/project";
import { resolvePath } from "../../../shared/src/paths";
import { dependencyFinder, findDslPages, pathDependencies, type Layout } from "./dependencies";
import { isInside, selfAndAncestors, type FileSystem } from "./file-system";
import { Files } from "./files";
import { Positions } from "./positions";
import type { GivenSettings } from "./settings";
import { excluder, settingsInEffect, storedSettings } from "./settings-files";
import { findElixirFiles, findFiles } from "./walk";
import type { DiskChange, WatchedPlaces } from "./watch";

/** The mix projects below some folders, with open buffers laid over the disk. */
export class Workspace {
  readonly files: Files;
  readonly positions: Positions;
  readonly folders = new Signal<string[]>([]);
  /** The editor's or the command line's settings. `settingsInEffect` ranks them against the files. */
  readonly settings = new Signal<GivenSettings>({});
  readonly #scans = new Signal(0);
  readonly #otherFileEvents = new Signal(0);
  readonly #generation = new Signal(0);
  /** How many times the disk has changed. */
  diskChanges = 0;
  readonly #projects = new Map<string, Project>();

  constructor(
    readonly fileSystem: FileSystem,
    parse: Parse,
  ) {
    this.files = new Files(fileSystem, parse);
    this.positions = new Positions(this.files);
  }

  /** Takes note of changes on disk. Only a new, removed or ignored file calls for a fresh walk. */
  changedOnDisk(changes: DiskChange[]): void {
    this.diskChanges++;
    const paths = changes.flatMap(({ path, kind }) =>
      kind === "changed" ? [path, ...this.#linkedTo(path)] : path,
    );
    const folderWent = changes.some(
      ({ kind, path }) => kind !== "changed" && !/\.(exs?|json)$/.test(path),
    );
    const lockChanged = paths.some((path) => path.endsWith("/mix.lock"));
    this.files.reload(folderWent || lockChanged ? undefined : paths);
    const needsWalk = changes.some(
      ({ kind, path }) => kind !== "changed" || /\/(\.gitignore|mix\.lock)$/.test(path),
    );
    if (needsWalk) this.#scans.set(this.#scans.get() + 1);
  }

  /** Takes note that a file came or went whose content the model does not read, such as a script. */
  otherFileCameOrWent(): void {
    this.#otherFileEvents.set(this.#otherFileEvents.get() + 1);
  }

  /** Rebuilds the projects, which is needed after a side is added. Parsed files are kept. */
  renewProjects(): void {
    this.#generation.set(this.#generation.get() + 1);
  }

  /** The endings of the files in the workspace's folders, such as `.swift`. */
  readonly fileEndings = stableQuery(() => {
    this.#scans.get();
    this.#otherFileEvents.get();
    const endings = new Set<string>();
    const isNew = (name: string) => endings.size < endings.add(posix.extname(name)).size;
    for (const folder of this.folders.get()) findFiles(this.fileSystem, folder, isNew);
    return [...endings].sort();
  });

  readonly #exists = stableQueryBy((path) => {
    this.#scans.get();
    this.#otherFileEvents.get();
    const entries = this.fileSystem.list(posix.dirname(path)) ?? [];
    return entries.some(({ name }) => name === posix.basename(path));
  });

  readonly #elixirFiles = stableQueryBy((folder) => {
    this.#scans.get();
    return findElixirFiles(this.fileSystem, folder);
  });

  #namesIn(folder: string, areFolders: boolean): string[] {
    this.#scans.get();
    return (this.fileSystem.list(folder) ?? [])
      .filter(({ isFolder }) => isFolder === areFolders)
      .map(({ name }) => name);
  }

  readonly #subfolders = stableQueryBy((folder) => this.#namesIn(folder, true));

  #nearestMixRoot(folder: string): string | undefined {
    return selfAndAncestors(folder).find((above) => this.files.onDisk(`${above}/mix.exs`));
  }

  /** The Elixir files on disk. A folder without a `mix.exs`, such as `lib/`, stands for the project around it. */
  readonly #onDisk = stableQuery(() =>
    unique(
      this.folders.get().flatMap((folder) => {
        const found = this.#elixirFiles(folder);
        if (found.some((file) => file.endsWith("/mix.exs"))) return found;
        const root = this.#nearestMixRoot(folder);
        return root ? this.#elixirFiles(root) : [];
      }),
    ),
  );

  readonly #unsaved = stableQuery(() =>
    this.files.openFiles.get().filter((file) => !this.files.onDisk(file)),
  );
  readonly #allFiles = query(() => unique([...this.#onDisk(), ...this.#unsaved()]).sort());

  readonly #scripts = stableQueryBy((root) => {
    this.#scans.get();
    return findFiles(this.fileSystem, root, (name) => name.endsWith(".exs"));
  });

  /** Every `.ex` and `.exs` file, also those that Mix does not compile, such as tests and seeds. */
  readonly elixirFilesAndScripts = query(() =>
    unique([
      ...this.#allFiles().filter((file) => /\.exs?$/.test(file)),
      ...this.projects().flatMap(({ sources }) => this.#scripts(sources.root)),
    ]),
  );

  readonly #stored = stableQueryBy((root) => storedSettings(this.files, root));

  readonly settingsFor = stableQueryBy((root) =>
    settingsInEffect(this.#stored(root), this.settings.get()),
  );

  readonly #excluder = queryBy((root) => excluder(this.settingsFor(root).exclude));

  /** Whether the project's settings leave a file out of reports and of `check --fix`. */
  isExcluded(project: Project, file: string): boolean {
    return this.#excluder(project.sources.root)(file);
  }

  /** The problems in the settings files of all projects. */
  readonly storedSettingsProblems = stableQuery(() =>
    uniqueBy(
      this.projects().flatMap(({ sources }) => this.#stored(sources.root).problems),
      (problem) => JSON.stringify(problem),
    ),
  );

  /**
   * The folders with a `mix.exs`. A project that is also reached through a link counts once, by its
   * real path if possible.
   */
  readonly #mixRoots = stableQuery(() => {
    const roots = this.#allFiles()
      .filter((file) => file.endsWith("/mix.exs"))
      .map((file) => posix.dirname(file));
    const real = (root: string) => this.fileSystem.realPath(root);
    return uniqueBy(
      roots.filter((root) => real(root) === root || !roots.includes(real(root))),
      real,
    );
  });

  readonly #readByName = query(() =>
    groupBy(
      this.projects().flatMap(({ sources }) => sources.files()),
      (file) => posix.basename(file),
    ),
  );

  /** The paths under which projects read a file, where links make them differ from the given one. */
  #linkedTo(file: string): string[] {
    const namesakes = this.#readByName().get(posix.basename(file)) ?? [];
    if (namesakes.length === 0 || namesakes.includes(file)) return [];
    const real = this.fileSystem.realPath(file);
    return namesakes.filter((other) => this.fileSystem.realPath(other) === real);
  }

  /** An editor may open a file by its real path while a project reads it through a link, or the reverse. */
  knownPath(file: string): string {
    return this.#linkedTo(file)[0] ?? file;
  }

  readonly #layout = queryBy((mixEnv): Layout => ({
    mixProject: stableQueryBy((root) =>
      readMixProject(root, this.files.summary(`${root}/mix.exs`), mixEnv),
    ),
    subfolders: this.#subfolders,
    elixirFiles: this.#elixirFiles,
    filesIn: (folder) => this.#namesIn(folder, false),
  }));

  readonly #envOf = queryBy((root) => this.settingsFor(root).env ?? "dev");

  /** An umbrella is one project, together with its applications. */
  readonly projects = query((): Project[] => {
    const roots = this.#mixRoots();
    const generation = this.#generation.get();
    const appsFolders = new Set(
      roots.map((root) => this.#layout(this.#envOf(root)).mixProject(root).appsFolder),
    );
    const keys = roots
      .filter((root) => !appsFolders.has(posix.dirname(root)))
      .map((root) => ({ root, key: `${generation} ${this.#envOf(root)} ${root}` }));
    for (const key of this.#projects.keys())
      if (!keys.some((wanted) => wanted.key === key)) this.#projects.delete(key);
    return keys.map(({ root, key }) => {
      const project = this.#projects.get(key) ?? this.#createProject(root, this.#envOf(root));
      this.#projects.set(key, project);
      return project;
    });
  });

  #createProject(root: string, mixEnv: string): Project {
    const layout = this.#layout(mixEnv);
    const mixProjects = stableQuery((): [MixProject, ...MixProject[]] => {
      const own = layout.mixProject(root);
      const apps = this.#mixRoots().filter((other) => posix.dirname(other) === own.appsFolder);
      return [own, ...apps.map((app) => layout.mixProject(app))];
    });
    return new Project({
      root,
      mixEnv,
      mixProjects,
      files: stableQuery(() => {
        const folders = mixProjects().flatMap(({ sourceFolders }) => sourceFolders);
        return this.#allFiles().filter(
          (file) => file.endsWith(".ex") && folders.some((folder) => isInside(folder, file)),
        );
      }),
      dependencyFiles: dependencyFinder(layout, mixProjects),
      dslPages: stableQuery(() => findDslPages(layout, mixProjects())),
      manifestFile: query(() =>
        resolvePath(root, this.settingsFor(root).manifest ?? "ash_manifest.json"),
      ),
      chosenVersion: stableQueryBy((side) => {
        const { ashTypescript, ashKotlin } = this.settingsFor(root);
        return { typescript: ashTypescript, kotlin: ashKotlin }[side];
      }),
      exists: this.#exists,
      text: this.files.text,
      outline: this.files.outline,
      summary: this.files.summary,
    });
  }

  /** Everything that the projects are read from. Some of it lies outside the workspace's folders. */
  readonly watchedPlaces = stableQuery((): WatchedPlaces => {
    const paths = this.projects().flatMap(({ sources }) => {
      const own = sources.mixProjects();
      return [
        sources.root,
        sources.manifestFile(),
        ...this.#stored(sources.root).files,
        ...own.flatMap(({ configFile, lockFile }) => [posix.dirname(configFile), lockFile]),
        ...pathDependencies(this.#layout(sources.mixEnv), own),
      ];
    });
    const depsFolders = this.projects().flatMap(({ sources }) =>
      sources.mixProjects().map(({ depsFolder }) => depsFolder),
    );
    return { paths: unique(paths), depsFolders: unique(depsFolders) };
  });

  /** The root of the nearest project above a file, or that of its umbrella. It need not be open. */
  rootAbove(file: string): string | undefined {
    const [nearest, ...above] = selfAndAncestors(posix.dirname(file)).filter((folder) =>
      this.files.onDisk(`${folder}/mix.exs`),
    );
    if (nearest === undefined) return undefined;
    const holdsNearest = (root: string) =>
      this.#layout(this.#envOf(root)).mixProject(root).appsFolder === posix.dirname(nearest);
    return above.find(holdsNearest) ?? nearest;
  }

  /** Adds the project around a file that was opened outside every workspace folder. */
  openLooseFile(file: string): void {
    const folders = this.folders.get();
    if (folders.some((folder) => isInside(folder, file))) return;
    if (/\/(deps|_build)\//.test(file) || this.projectOf(file)) return;
    const root = this.#nearestMixRoot(posix.dirname(file));
    if (root) this.folders.set([...folders, root]);
  }

  /** The innermost project that a file lies in. */
  projectOf(file: string): Project | undefined {
    return this.projects()
      .filter(({ sources }) => isInside(sources.root, file))
      .sort((a, b) => b.sources.root.length - a.sources.root.length)[0];
  }
}
