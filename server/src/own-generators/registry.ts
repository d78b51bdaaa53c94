import { existsSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { GENERATORS } from "../../../shared/src/generators/index";
import { resolvePath } from "../../../shared/src/paths";
import { defineSide, type SideDefinition } from "../../../shared/src/sides/define";
import { dropAddedLibraries } from "../../../shared/src/sides/index";
import { selfAndAncestors } from "../workspace/file-system";
import type { Workspace } from "../workspace/workspace";
import { GeneratorHost } from "./host";
import type { GeneratorFacts, WorkspaceState } from "./messages";
import { unique } from "../../../shared/src/collections";
import { messageOf } from "../thrown";

/** What the registry needs from the editor. */
interface GeneratorUser {
  mayRun(file: string): Promise<boolean>;
  warn(message: string): void;
  log(text: string): void;
  /** Called when a language or a side is added or removed. */
  changed(): void;
}

interface GeneratorEntry {
  host: GeneratorHost;
  isAllowed: Promise<boolean>;
  /** The module's version when its facts were last requested. */
  version?: number | undefined;
  facts?: GeneratorFacts | undefined;
}

export type OwnLanguage = GeneratorFacts & { host: GeneratorHost };

/** The generators that the workspace's settings name. None is run until the user has agreed to it. */
export class OwnGenerators {
  readonly #entries = new Map<string, GeneratorEntry>();
  #sides: SideDefinition[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly user: GeneratorUser,
  ) {}

  get languages(): OwnLanguage[] {
    return [...this.#entries.values()].flatMap(({ facts, host }) =>
      facts ? { ...facts, host } : [],
    );
  }

  /** Resolves each path against every folder, then their ancestors, since a setting does not say which it is for. */
  #namedFiles(): string[] {
    const folders = this.workspace.folders.get();
    const paths = unique(
      folders.flatMap((folder) => this.workspace.settingsFor(folder).generators ?? []),
    );
    return paths.flatMap((path) => {
      const file = [...folders, ...folders.flatMap(selfAndAncestors)]
        .map((folder) => resolvePath(folder, path))
        .find(existsSync);
      if (!file) this.user.warn(`ashLens.generators names ${path}, which does not exist.`);
      return file ?? [];
    });
  }

  /** Starts and stops hosts to match the settings, and loads a module again if it was saved. */
  update(): void {
    const files = this.#namedFiles();
    for (const [file, { host }] of this.#entries) {
      if (files.includes(file)) continue;
      host.close();
      this.#entries.delete(file);
      this.#settle();
    }
    for (const file of files) {
      const entry = this.#entries.get(file) ?? {
        host: new GeneratorHost(
          file,
          () => this.#state(),
          (text) => this.user.log(`${file}: ${text}`),
        ),
        isAllowed: this.user.mayRun(file).catch(() => false),
      };
      this.#entries.set(file, entry);
      void this.#learn(entry);
    }
  }

  async #learn(entry: GeneratorEntry): Promise<void> {
    const { host } = entry;
    if (host.version === entry.version) return;
    entry.version = host.version;
    if (!(await entry.isAllowed) || this.#entries.get(host.file) !== entry) return;
    try {
      const facts = await host.run("facts", null);
      const others = [...GENERATORS, ...this.languages.filter((one) => one.host !== host)];
      if (others.some(({ id, name }) => id === facts.id || name === facts.name))
        throw new Error("another language has its id or its name.");
      if (facts.side) defineSide(facts.side);
      entry.facts = facts;
      this.#settle();
    } catch (error) {
      if (this.#entries.get(host.file) !== entry) return;
      // A module that loaded before keeps its side, so that a typo in it does not flood the project with
      // findings.
      const message = messageOf(error);
      this.user.log(message);
      this.user.warn(`${host.file} could not be loaded: ${message.split("\n", 1)[0]}`);
    }
  }

  #settle(): void {
    const sides = this.languages.flatMap(({ side }) => side ?? []);
    dropAddedLibraries();
    sides.forEach(defineSide);
    if (!isDeepStrictEqual(sides, this.#sides)) this.workspace.renewProjects();
    this.#sides = sides;
    this.user.changed();
  }

  #state(): WorkspaceState {
    const { files, folders, settings, diskChanges } = this.workspace;
    const open = files.openFiles.get().filter((file) => /\.(exs?|json)$/.test(file));
    const buffers = new Map(open.map((file) => [file, files.text(file) ?? ""]));
    return {
      folders: folders.get(),
      settings: settings.get(),
      buffers,
      diskChanges,
      sides: this.#sides,
    };
  }
}
