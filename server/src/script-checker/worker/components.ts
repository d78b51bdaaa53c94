import { unique } from "../../../../shared/src/collections";

/** The code of a Svelte or Vue file as TypeScript, with a map back to the file. */
export interface Component {
  code: string;
  /** Maps an offset of `code` to the file. Glue code that is not in the file gives `undefined`. */
  offsetInFile(offset: number): number | undefined;
}

/** A stretch of the file, by its offsets. */
type Piece = [start: number, end: number];

const SCRIPT_OR_STYLE =
  /<!--[^]*?-->|<(script|style)\b(?:"[^"]*"|'[^']*'|[^'">])*>([^]*?)<\/\1\s*>/dg;

const SVELTE_RUNES = `
declare const $state: { <T>(value?: T): T; raw<T>(value?: T): T };
declare const $derived: { <T>(value: T): T; by<T>(compute: () => T): T };
declare function $props(): any;`;

/** Vue unwraps a ref that a template reads. */
const VUE_MACROS = `
declare function __unref<T>(held: T): T extends { value: infer V } ? V : T;
declare function defineProps<T>(): T;`;

class ComponentWriter {
  code = "";
  readonly #copies: { from: number; piece: Piece }[] = [];

  constructor(readonly text: string) {}

  write(...parts: (string | Piece | undefined)[]): void {
    for (const part of parts) {
      if (typeof part === "object") this.#copies.push({ from: this.code.length, piece: part });
      this.code += typeof part === "object" ? this.text.slice(...part) : (part ?? "");
    }
    this.code += "\n";
  }

  readonly offsetInFile = (offset: number): number | undefined => {
    const copy = this.#copies.findLast(({ from }) => from <= offset);
    const found = copy && copy.piece[0] + offset - copy.from;
    return copy && found !== undefined && found <= copy.piece[1] ? found : undefined;
  };

  /** The pieces that the groups of a pattern match within a piece. */
  groups(pattern: RegExp, [start, end]: Piece): (Piece | undefined)[] | undefined {
    const indices: (Piece | undefined)[] | undefined = pattern.exec(
      this.text.slice(start, end),
    )?.indices;
    return indices?.slice(1).map((group) => group && [start + group[0], start + group[1]]);
  }
}

/** Yields the contents of each outermost pair of braces. */
function* bracedIn(markup: string): Generator<Piece> {
  const token = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[{}]/g;
  for (let start = markup.indexOf("{"); start >= 0; start = markup.indexOf("{", token.lastIndex)) {
    token.lastIndex = start + 1;
    for (let depth = 1; depth > 0;) {
      const found = token.exec(markup)?.[0];
      if (!found) return;
      depth += Number(found === "{") - Number(found === "}");
    }
    yield [start + 1, token.lastIndex - 1];
  }
}

function writeSvelteTag(writer: ComponentWriter, tag: Piece, awaited: (Piece | undefined)[]): void {
  const match = (pattern: RegExp) => writer.groups(pattern, tag);
  const each = match(
    /^#each\s+([^]+?)\s+as\s+(\{[^]*\}|\[[^]*\]|\w+)(?:\s*,\s*\w+)?\s*(\([^]*\))?\s*$/d,
  );
  const [promise, resolved] = match(/^#await\s+([^]+?)(?:\s+then\s+([^]+))?$/d) ?? [];
  const [then] = match(/^:then\s+([^]+)$/d) ?? [];
  const [snippet] = match(/^#snippet\s+([^]+)$/d) ?? [];
  const [constant] = match(/^@const\s+([^]+)$/d) ?? [];
  const [condition] = match(/^(?:#if|:else\s+if)\s+([^]+)$/d) ?? [];
  const sign = writer.text[tag[0]];
  if (sign === "#") awaited.push(promise);
  if (sign === "/") awaited.pop();
  if (each) writer.write("for (const ", each[1], " of ", each[0], ") {", each[2], ";");
  else if (promise) writer.write("{ const ", resolved ?? "_", " = await (", promise, ");");
  else if (then) writer.write("} { const ", then, " = await (", awaited.at(-1), ");");
  else if (snippet) writer.write("function ", snippet, " {");
  else if (constant) writer.write("const ", constant, ";");
  else if (condition) writer.write(sign === "#" ? "if (" : "} if (", condition, ") {");
  else if (sign === "/") writer.write("}");
  else if (sign === ":") writer.write("} {");
  else writer.write(sign === "#" ? "{ [" : "[", match(/^(?:[#@]\w+)?([^]*)$/d)?.[0], "];");
}

const VUE_EXPRESSION = /\{\{([^]*?)\}\}|\s(v-[\w:.-]+|[:@][\w:.-]+)=(?:"([^"]*)"|'([^']*)')/dg;

function writeVueTemplate(writer: ComponentWriter, markup: string): void {
  const names = unique(
    [...writer.code.matchAll(/^(?:const|let)\s+(\w+)/gm)].map(([, name = ""]) => name),
  );
  const props = /\bdefineProps<([^]+?)>\(\)/.exec(writer.code)?.[1];
  const propNames =
    props && [...writer.code.matchAll(/[{;,\n]\s*(\w+)\??:/g)].map(([, name = ""]) => name);
  const unpacked = unique(propNames || []).filter(
    (name) => !names.includes(name) && new RegExp(`[{"'\\s(]${name}[.?\\s"]`).test(markup),
  );
  writer.write(
    `async function __template(${names.map((name) => `${name}_ = __unref(${name})`).join()}) { async function __inner(${names.map((name) => `${name} = ${name}_`).join()}) {`,
  );
  if (props)
    writer.write(`const { ${unpacked.join()} } = defineProps<(${props}) & Record<string, any>>();`);
  let open = 2;
  for (const { 2: attribute = "", indices = [] } of markup.matchAll(VUE_EXPRESSION)) {
    const groups: (Piece | undefined)[] = indices;
    const piece = groups[1] ?? groups[3] ?? groups[4];
    const loop =
      piece &&
      attribute === "v-for" &&
      writer.groups(/^\s*\(?\s*(\{.*\}|\w+)[^]*?\s(?:in|of)\s([^]+)$/d, piece);
    // The elements are not parsed, so a loop's variable stays in scope until another of that name shadows it.
    open += Number(!!loop);
    if (loop) writer.write("for (const ", loop[0], " of ", loop[1], ") {");
    else if (/^(@|v-on)/.test(attribute)) writer.write("{ ", piece, " };");
    else if (!attribute.startsWith("v-slot")) writer.write("(", piece, ");");
  }
  writer.write("}".repeat(open));
}

export const COMPONENT_FILE = /\.(svelte|vue)$/;

export function readComponent(path: string, text: string): Component {
  const writer = new ComponentWriter(text);
  for (const { 1: tag, indices } of text.matchAll(SCRIPT_OR_STYLE))
    if (tag === "script") writer.write(indices?.[2], ";");
  const markup = text.replace(SCRIPT_OR_STYLE, (whole) => " ".repeat(whole.length));
  const isVue = path.endsWith(".vue");
  if (isVue) writeVueTemplate(writer, markup);
  else {
    const awaited: (Piece | undefined)[] = [];
    writer.write("async function __template() {");
    for (const tag of bracedIn(markup)) writeSvelteTag(writer, tag, awaited);
    writer.write("}");
  }
  writer.write(isVue ? VUE_MACROS : SVELTE_RUNES, "export {};");
  return writer;
}
