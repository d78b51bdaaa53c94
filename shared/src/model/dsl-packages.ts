import { posix } from "node:path";
import { byName, unique } from "../collections";
import type { ExtensionDescription } from "../dsl/description";
import type { DslKind } from "../dsl/known";
import { formatterWords, readDescription } from "../dsl/read-description";
import { buildSchema, type Block, type Described } from "../dsl/schema";
import { underscore } from "../elixir/inflection";
import { knownDsls, knownDslsOf, KNOWN_PACKAGES, meaningsOf } from "../extensions";
import { query, queryBy, stableQuery, stableQueryBy } from "../memo";
import { compareVersions } from "../sides/typescript/capabilities";
import { InstalledAsh } from "./installed-ash";
import { isFromGit, isUnrelatedPackage, lockedVersion, requiredVersion } from "./package-versions";
import type { Sources } from "./sources";

const OTP_BEHAVIOURS =
  /^(Agent|Application|DynamicSupervisor|GenServer|Supervisor|Task|Logger|Bitwise)$/;

const majorOf = (version: string) => version.split(".")[0];
const seriesOf = (version: string) => version.split(".").slice(0, 2).join(".");

/** A patch has no section, and adds entities to another DSL's, as the `password` strategy does to `authentication`. */
const isPatch = (description: ExtensionDescription) =>
  Object.keys(description).every((path) => path.includes("."));

/** The DSLs of a project's dependencies, from the descriptions that Ash Lens ships and those in `deps/`. */
export class DslPackages {
  constructor(private readonly sources: Sources) {}

  readonly #versionOf = stableQueryBy(
    (app) => lockedVersion(this.sources, app) ?? requiredVersion(this.sources, app),
  );

  /** A project that names no version of the package is taken to have the newest. */
  hasVersionFrom(app: string, version: string): boolean {
    return compareVersions(this.#versionOf(app) ?? version, version) >= 0;
  }

  readonly isFromGit = stableQueryBy((app) => isFromGit(this.sources, app));

  /** The built-ins, types, constraints and functions of the Ash in `deps/`. */
  readonly installedAsh = new InstalledAsh((file) =>
    this.sources.text(`${this.#depsFolder()}/ash/lib/ash/${file}`),
  );

  /** Ash 2 had another DSL. */
  readonly hasKnownAsh = stableQuery(() => this.hasVersionFrom("ash", "3.0.0"));

  /** Whether the project's version of a package has no word that we do not list ourselves. */
  readonly isKnownVersion = stableQueryBy((app) => {
    const locked = lockedVersion(this.sources, app);
    const required = requiredVersion(this.sources, app);
    const covers = (known: string) => {
      if (locked) return majorOf(locked) === majorOf(known) && compareVersions(locked, known) <= 0;
      // Without a lock, Mix takes the newest that is allowed, so an old lower bound says nothing.
      return (
        required === seriesOf(known) ||
        (!!required &&
          seriesOf(required) === seriesOf(known) &&
          compareVersions(required, known) <= 0)
      );
    };
    return !this.isFromGit(app) && !!KNOWN_PACKAGES[app]?.versions.some(covers);
  });

  readonly #isUnrelated = stableQueryBy((app) => isUnrelatedPackage(this.sources, app));

  /** Whether a module is of a library that has nothing to do with Ash, as `Gettext` and `Oban.Worker` are. */
  isUnrelatedModule(module: string): boolean {
    const [first = "", second = ""] = module.split(".");
    return (
      OTP_BEHAVIOURS.test(module) ||
      [first, first + second].some((name) => this.#isUnrelated(underscore(name)))
    );
  }

  isUnrelatedFile(file: string): boolean {
    if (!file.includes("/lib/")) return false;
    const prefix = `${this.#depsFolder()}/`;
    return (
      file.startsWith(prefix) && this.#isUnrelated(file.slice(prefix.length).split("/")[0] ?? "")
    );
  }

  readonly #depsFolder = stableQuery(() => this.sources.mixProjects()[0].depsFolder);

  readonly #pages = query(() =>
    this.sources.dslPages().map((file) => ({
      name: posix.basename(file).replace(/^DSL:?-|\.md$/g, ""),
      folder: posix.join(file, "../../.."),
      file,
    })),
  );

  readonly #read = queryBy((file) => readDescription(this.sources.text(file) ?? ""));

  #installed(extension: string): Described[] {
    const page = byName(this.#pages(), extension.replace(/\.Dsl$/i, ""));
    const description = page && this.#read(page.file);
    if (!page || !description || Object.keys(description).length === 0) return [];
    const others = this.#pages()
      .filter(({ folder, name }) => folder === page.folder && name.startsWith(`${page.name}.`))
      .map(({ file }) => this.#read(file));
    const words = formatterWords(this.sources.text(`${page.folder}/.formatter.exs`) ?? "");
    const app = posix.basename(page.folder);
    return [description, ...others.filter(isPatch)].map((one) => ({
      app,
      description: one,
      isComplete: true,
      isFromGit: this.isFromGit(app),
      unplaced: this.#unplacedIn(page.folder),
      unlisted: words,
    }));
  }

  /** The words in a package's `.formatter.exs` that none of its DSL pages describes. */
  readonly #unplacedIn = queryBy((folder) => {
    const texts = this.#pages()
      .filter((page) => page.folder === folder)
      .map(({ file }) => this.sources.text(file) ?? "");
    return formatterWords(this.sources.text(`${folder}/.formatter.exs`) ?? "").filter(
      (word) =>
        !texts.some((text) => text.includes(`[\`${word}\`]`) || text.includes(`.${word}\n`)),
    );
  });

  #shipped(extension: string, isInstalled: boolean): Described[] {
    const own = knownDsls().find(({ module }) => module === extension);
    const patches = knownDsls().filter(
      ({ module, description }) => module.startsWith(`${extension}.`) && isPatch(description),
    );
    return (own ? [own, ...patches] : []).map(({ app, description }) => ({
      app,
      description,
      isComplete: this.isKnownVersion(app),
      isFromGit: this.isFromGit(app),
      later: isInstalled || this.isKnownVersion(app) ? [] : (KNOWN_PACKAGES[app]?.later ?? []),
      unplaced: KNOWN_PACKAGES[app]?.unplaced ?? [],
    }));
  }

  readonly #descriptionsOf = queryBy((extension) => {
    if (!this.hasKnownAsh()) return [];
    const installed = this.#installed(extension);
    return [...this.#shipped(extension, installed.length > 0), ...installed];
  });

  isDescribed(extension: string): boolean {
    return this.#descriptionsOf(extension).length > 0;
  }

  /** The package of an extension, if its version may have words that no description at hand lists. */
  doubtedPackage(extension: string): string | undefined {
    const descriptions = this.#descriptionsOf(extension);
    const isListed = descriptions.some(({ isComplete, isFromGit }) => isComplete && !isFromGit);
    return isListed ? undefined : descriptions[0]?.app;
  }

  readonly #schemas = queryBy((key) =>
    buildSchema(key.split(" ").flatMap(this.#descriptionsOf), meaningsOf),
  );

  schemaOf(extensions: string[]): Block {
    return this.#schemas(unique(extensions).sort().join(" "));
  }

  readonly #shippedSchemas = queryBy((kind) =>
    buildSchema(knownDslsOf(kind as DslKind), meaningsOf),
  );

  /** Every section that we know for a kind of module, whatever the project has installed. */
  shippedSchema(kind: DslKind): Block {
    return this.#shippedSchemas(kind);
  }
}
