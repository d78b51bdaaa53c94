import { posix } from "node:path";
import { getCompilerOptionsFromTsConfig, Project, ts } from "ts-morph";
import { readContent } from "../../workspace/decode";
import { attempt, nodeFileSystem, selfAndAncestors } from "../../workspace/file-system";
import { findSourceFiles, isGenerated, SCRIPT_FILE } from "../files";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Range } from "../../../../shared/src/protocol";
import type { TraceRequest } from "../messages";
import { isPresent, uniqueBy } from "../../../../shared/src/collections";
import { linesOf, rangeIn } from "../../workspace/positions";
import { type Component, COMPONENT_FILE, readComponent } from "./components";

/** These override the project's own options, so that an old target or loose settings hide no types. */
const OPTIONS: ts.CompilerOptions = {
  allowJs: true,
  allowImportingTsExtensions: true,
  jsx: ts.JsxEmit.ReactJSX,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  noEmit: true,
  skipLibCheck: true,
  strict: true,
  target: ts.ScriptTarget.ESNext,
  types: [],
};

/** A script that is longer than this is a bundle. */
const MAX_LENGTH = 1_000_000;

export interface ScriptProgram {
  program: ts.Program;
  clientFiles: Set<string>;
  /** The user's files, each with the offset at which the user's code starts. */
  ownFiles: Map<string, number>;
  /** Maps a span of a file in the program to the user's file. Glue code of a component has no place. */
  locate(file: string, start: number, end: number): { file: string; range: Range } | undefined;
}

/** The program holds a Svelte or Vue component under its path plus this suffix. */
export const COMPONENT_SUFFIX = ".component.ts";

interface UserFile {
  file: string;
  text: string;
  component: Component | undefined;
}

/** The options of a folder's `tsconfig` files. Of several files, the first with import aliases is used. */
function aliasesIn(folder: string): ts.CompilerOptions | undefined {
  const configs = (nodeFileSystem.list(folder) ?? []).filter(({ name }) =>
    /^[tj]sconfig(\..+)?\.json$/.test(name),
  );
  if (configs.length === 0) return undefined;
  const options = configs
    .map(({ name }) => attempt(() => getCompilerOptionsFromTsConfig(`${folder}/${name}`).options))
    .filter(isPresent);
  return { ...(options.find(({ paths }) => paths) ?? options[0]), ...OPTIONS };
}

/** One project's front end, kept between requests so that only changed files are parsed again. */
export class FrontEndProgram {
  readonly #aliases = new Map<string, ts.CompilerOptions | undefined>();
  #texts = new Map<string, string>();
  #origins = new Map<string, UserFile>();
  #layout = "";
  readonly #lines = new Map<string, TextDocument>();
  #snapshot: ScriptProgram | undefined;
  readonly #project = new Project({
    compilerOptions: OPTIONS,
    resolutionHost: (host) => ({
      resolveModuleNames: (names, from) =>
        names.map(
          (name) => ts.resolveModuleName(name, from, this.#optionsFor(from), host).resolvedModule,
        ),
    }),
  });

  #optionsFor(file: string): ts.CompilerOptions {
    if (file.includes("/node_modules/")) return OPTIONS;
    for (const folder of selfAndAncestors(posix.dirname(file))) {
      if (!this.#aliases.has(folder)) this.#aliases.set(folder, aliasesIn(folder));
      const options = this.#aliases.get(folder);
      if (options) return options;
    }
    return OPTIONS;
  }

  update({ root, clientFile, client, buffers }: TraceRequest): ScriptProgram {
    const open = new Map(buffers.map(({ path, text }) => [path, text]));
    const read = (path: string) => {
      // A file that is too large or not UTF-8 is skipped, since an editor's offsets in it could differ.
      const content = open.has(path) ? undefined : readContent(nodeFileSystem, path);
      return open.get(path) ?? (content?.refusal ? undefined : content?.text);
    };

    const texts = new Map<string, string>();
    const ownFiles = new Map<string, number>();
    const origins = new Map<string, UserFile>();
    const found = findSourceFiles(nodeFileSystem, { root, clientFile }, SCRIPT_FILE);
    // Symlinks may give a file several paths. The path of its open buffer wins, since the user sees that text.
    for (const file of uniqueBy([...open.keys(), ...found], (path) =>
      nodeFileSystem.realPath(path),
    )) {
      const text = read(file);
      if (text === undefined || text.length > MAX_LENGTH) continue;
      const component = COMPONENT_FILE.test(file) ? readComponent(file, text) : undefined;
      const path = component ? file + COMPONENT_SUFFIX : file;
      texts.set(path, component?.code ?? text);
      origins.set(path, { file, text, component });
      if (!isGenerated(text)) ownFiles.set(path, 0);
    }
    this.#origins = origins;
    this.#lines.clear();
    const clientFiles = new Set<string>();
    for (const { path, text, keepBelow } of client) {
      // A namespace file only re-exports names, and the user's own code may follow its marker.
      const ownFrom = keepBelow ? (texts.get(path)?.indexOf(keepBelow) ?? -1) : -1;
      if (ownFrom >= 0) ownFiles.set(path, ownFrom);
      else {
        texts.set(path, text);
        ownFiles.delete(path);
        clientFiles.add(path);
      }
    }
    // Markup may move a component's code without changing it.
    const layout = [...origins.values()]
      .map(({ text, component }) => (component ? text : ""))
      .join();
    const isMoved = layout !== this.#layout;
    this.#layout = layout;
    if (this.#apply(texts) || isMoved || !this.#snapshot)
      this.#snapshot = {
        program: this.#project.getProgram().compilerObject,
        clientFiles,
        ownFiles,
        locate: (path, start, end) => this.#locate(path, start, end),
      };
    return this.#snapshot;
  }

  /** Counts lines as an editor does. TypeScript also ends a line at characters such as U+2028. */
  #locate(path: string, from: number, to: number): ReturnType<ScriptProgram["locate"]> {
    const {
      file = path,
      text = this.#texts.get(path) ?? "",
      component,
    } = this.#origins.get(path) ?? {};
    const [start, end] = [from, to].map((offset) =>
      component ? component.offsetInFile(offset) : offset,
    );
    const lines = this.#lines.get(path) ?? linesOf(text);
    this.#lines.set(path, lines);
    return start === undefined || end === undefined
      ? undefined
      : { file, range: rangeIn(lines, { start, end }) };
  }

  /** Returns whether anything changed. */
  #apply(texts: Map<string, string>): boolean {
    const gone = [...this.#texts.keys()].filter((path) => !texts.has(path));
    const changed = [...texts].filter(([path, text]) => this.#texts.get(path) !== text);
    for (const path of gone) this.#project.getSourceFile(path)?.forget();
    for (const [path, text] of changed)
      this.#project.createSourceFile(path, text, { overwrite: true });
    this.#texts = texts;
    this.#aliases.clear();
    return gone.length + changed.length > 0;
  }
}
