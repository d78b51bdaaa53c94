import type { BlockDescription, ExtensionDescription } from "./description";

const HEADING = /^#{2,} ([a-z_][\w?!]*(?:\.[\w?!]+)*)[ \t]*$/gm;
const SIGNATURE = /^\s*```elixir\n[\w?!]+ (.*)\n```/;
const ROW = /^\| *\[?`([^`\n]+)`(.*?)(?<!\\)\|(.*?)(?<!\\)\|(.*?)(?<!\\)\|(.*)\|[ \t]*$/gm;

const cell = (text = "") =>
  text
    .trim()
    .replace(/^`(.*)`$/, "$1")
    .replaceAll("\\|", "|");

function argumentsIn(signature: string): string[] {
  // A default value may hold commas of its own.
  const parts = signature.replace(/\[.*?\]|\{.*?\}|".*?"/g, "").split(",");
  return parts.map((part) => {
    const [name = "", fallback] = part.split("\\\\");
    return fallback === undefined ? name.trim() : `[${name.trim()}]`;
  });
}

function readBlock(text: string): BlockDescription {
  const signature = SIGNATURE.exec(text);
  const isEntity = signature !== null || /^#+ Introspection$/m.test(text);
  const [introduction = ""] = text.slice(signature?.[0].length).split(/^#+ /m);
  const rows = [...text.matchAll(ROW)].map(([, name = "", link = "", type, fallback, prose]) => ({
    name,
    isRequired: link.includes("spark-required"),
    type: cell(type),
    fallback: cell(fallback),
    prose: cell(prose),
  }));
  const column = (key: "type" | "fallback" | "prose") =>
    Object.fromEntries(rows.filter((row) => row[key]).map((row) => [row.name, row[key]]));
  return {
    ...(isEntity && { args: signature?.[1] ? argumentsIn(signature[1]) : [] }),
    options: column("type"),
    required: rows.filter(({ isRequired }) => isRequired).map(({ name }) => name),
    defaults: column("fallback"),
    prose: { ...column("prose"), "": introduction.trim() },
  };
}

/** Reads a page that Spark generates for an extension: `documentation/dsls/DSL-*.md` in its package. */
export function readDescription(markdown: string): ExtensionDescription {
  const text = markdown.replaceAll("\r\n", "\n").replace(/^<style.*/gm, "");
  // A comment in an example looks like a heading.
  const withoutCode = text.replace(/^```[^]*?^```/gm, (code) => " ".repeat(code.length));
  const headings = [...withoutCode.matchAll(HEADING)];
  return Object.fromEntries(
    headings.map(({ 0: heading, 1: path = "", index }, position) => [
      path,
      readBlock(text.slice(index + heading.length, headings[position + 1]?.index)),
    ]),
  );
}

/** Every word of a package's DSL, from the list that its `.formatter.exs` exports. */
export function formatterWords(text: string): string[] {
  const list = /locals_without_parens\s*=\s*\[([^\]]*)\]/.exec(text)?.[1] ?? "";
  return [...list.matchAll(/([\w?!]+):/g)].map(([, word = ""]) => word);
}
