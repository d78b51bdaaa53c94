import { unique } from "../../../shared/src/collections";
import { outlineOf } from "../../../shared/src/elixir/outline";
import type { Parse, ParseText, SyntaxProblem } from "../../../shared/src/elixir/parser";
import { reparser } from "../../../shared/src/elixir/reparse";
import { summarize, type FileSummary } from "../../../shared/src/elixir/summary";
import { queryBy, Signal, stableQueryBy } from "../../../shared/src/memo";
import { MAX_SOURCE_BYTES, readContent, TOO_LARGE, type Content } from "./decode";
import type { FileSystem } from "./file-system";

interface OpenBuffer extends Content {
  /** The most recent version that parsed. It stands in while the buffer does not parse. */
  lastGood: FileSummary | undefined;
}

/** A file that the editor has open. */
interface Tab {
  text: string;
  /** The tab's text when it last matched the disk. A file that was never saved has none. */
  savedText?: string | undefined;
}

/** Editors change line endings and add a final newline as they load a file. */
const asLoaded = (text: string) => text.replaceAll("\r", "").trimEnd();

function summaryOf(
  parse: ParseText,
  file: string,
  content: Content | undefined,
  isOpen: boolean,
): FileSummary | undefined {
  if (!content || !/\.exs?$/.test(file)) return undefined;
  const { text, refusal } = content;
  if (!refusal) return summarize(parse, file, text, isOpen);
  const at = { file, start: refusal.offset, end: refusal.offset + 1 };
  const problem = { kind: "refused", message: refusal.message, at } as const;
  return summarize(() => ({ body: [], problem }), file, text);
}

/**
 * The text of every file: an open buffer if there is one, else the disk, read on first use. An unedited
 * tab of a file that is gone, as after a branch switch, counts as closed until it is edited or saved.
 */
export class Files {
  readonly #disk = new Map<string, Signal<Content | undefined>>();
  readonly #buffers = new Map<string, Signal<OpenBuffer | undefined>>();
  readonly #tabs = new Map<string, Tab>();
  readonly openFiles = new Signal<string[]>([]);

  constructor(
    private readonly fileSystem: FileSystem,
    readonly parse: Parse,
  ) {}

  #buffer(file: string): Signal<OpenBuffer | undefined> {
    let input = this.#buffers.get(file);
    if (!input) this.#buffers.set(file, (input = new Signal<OpenBuffer | undefined>(undefined)));
    return input;
  }

  onDisk(file: string): Content | undefined {
    let input = this.#disk.get(file);
    if (!input) this.#disk.set(file, (input = new Signal(readContent(this.fileSystem, file))));
    return input.get();
  }

  #content(file: string): Content | undefined {
    return this.#buffer(file).get() ?? this.onDisk(file);
  }

  readonly text = (file: string) => this.#content(file)?.text;

  readonly #parsedBuffer = queryBy((file) => {
    const buffer = this.#buffer(file).get();
    return summaryOf(reparser(this.parse, buffer?.lastGood), file, buffer, true);
  });

  /** The summary that the model reads. Its offsets refer to its own `text`, which may be an older version. */
  readonly summary = queryBy((file) => {
    const buffer = this.#buffer(file).get();
    if (!buffer) return summaryOf(this.parse, file, this.onDisk(file), false);
    const current = this.#parsedBuffer(file);
    return (current?.problem && buffer.lastGood) ?? current;
  });

  readonly outline = stableQueryBy((file) => {
    const text = this.#buffer(file).get() ? this.summary(file)?.text : this.text(file);
    return text === undefined ? undefined : outlineOf(text);
  });

  /** The syntax problem in a file's present text, if an older version stands in for that text. */
  staleBecause(file: string): SyntaxProblem | undefined {
    if (!this.#buffer(file).get()?.lastGood) return undefined;
    return this.#parsedBuffer(file)?.problem;
  }

  /** Why a file's present text does not parse, whether or not an older version stands in for it. */
  syntaxProblem(file: string): SyntaxProblem | undefined {
    return this.staleBecause(file) ?? this.summary(file)?.problem;
  }

  open(file: string, text: string): void {
    const tab = { text, savedText: this.#tabs.get(file)?.savedText };
    this.#tabs.set(file, tab);
    if (this.#isLeftOver(file, tab)) this.#dropBuffer(file);
    else this.#setBuffer(file, text);
  }

  close(file: string): void {
    this.#tabs.delete(file);
    this.reload([file]);
    this.#dropBuffer(file);
  }

  /** Compares a tab with the disk, and returns whether it is the unedited copy of a file that is gone. */
  #isLeftOver(file: string, tab: Tab): boolean {
    const stored = this.onDisk(file);
    if (stored && asLoaded(stored.text) === asLoaded(tab.text)) tab.savedText = tab.text;
    return !stored && tab.text === tab.savedText;
  }

  #setBuffer(file: string, text: string): void {
    const before = this.summary(file);
    const refusal = text.length > MAX_SOURCE_BYTES ? TOO_LARGE : undefined;
    this.#buffer(file).set({ text, refusal, lastGood: before?.problem ? undefined : before });
    if (!this.openFiles.get().includes(file)) this.openFiles.set([...this.openFiles.get(), file]);
  }

  #dropBuffer(file: string): void {
    this.#buffer(file).set(undefined);
    this.openFiles.set(this.openFiles.get().filter((other) => other !== file));
  }

  /** Reads files from disk again. Those that were never needed stay unread. */
  reload(files: Iterable<string> = this.#disk.keys()): void {
    for (const file of files) {
      const input = this.#disk.get(file);
      if (!input) continue;
      const [before, now] = [input.get(), readContent(this.fileSystem, file)];
      if (before?.text === now?.text && before?.refusal?.message === now?.refusal?.message)
        continue;
      input.set(now);
      const tab = this.#tabs.get(file);
      if (!tab) continue;
      if (this.#isLeftOver(file, tab)) this.#dropBuffer(file);
      else if (!this.#buffer(file).get()) this.#setBuffer(file, tab.text);
    }
  }

  /** Lets `run` try out texts on the model, and puts everything back afterwards. */
  tentatively<T>(run: (setText: (file: string, text: string) => void) => T): T {
    const originals = new Map<string, OpenBuffer | undefined>();
    const wereOpen = this.openFiles.get();
    try {
      return run((file, text) => {
        const buffer = this.#buffer(file);
        if (!originals.has(file)) originals.set(file, buffer.get());
        buffer.set({ text, lastGood: undefined });
        if (!this.onDisk(file)) this.openFiles.set(unique([...this.openFiles.get(), file]));
      });
    } finally {
      for (const [file, original] of originals) this.#buffer(file).set(original);
      this.openFiles.set(wereOpen);
    }
  }
}
