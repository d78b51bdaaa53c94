import { posix } from "node:path";
import { builders } from "prettier/doc";
import {
  joinSnippets,
  resolvePath,
  SIGNATURE,
  type GeneratedFile,
  type Project,
  type Snippet,
} from "../../api/index";
import { Marker } from "./print";
import { settingsOf, type TypeScriptConfig } from "./settings";
import { identifier, stringLiteral } from "./syntax";

const { group, ifBreak, indent, join, line } = builders;

const HEADER = `// ${SIGNATURE}. Edit the Ash resources, not this file.`;

export type FilePart = Snippet | string;

export function file(path: string, parts: FilePart[]): GeneratedFile {
  const { text, marks } = joinSnippets([HEADER, ...parts.filter((part) => part !== "")], "\n\n");
  return { path, text: `${text}\n`, marks };
}

export const lines = (...parts: (string | false | undefined)[]) =>
  parts.filter((part) => part).join("\n");

export const textOfParts = (parts: FilePart[]) =>
  parts.map((part) => (typeof part === "string" ? part : part.text)).join("");

export function namedList(keywords: string, names: string[], from: string): string {
  if (names.length === 0) return "";
  const list =
    names.length === 1
      ? [" ", names, " "]
      : [indent([line, join([",", line], names.toSorted())]), ifBreak(","), line];
  return new Marker().print(group([keywords, " {", list, "} from ", from, ";"])).text;
}

/** The specifier by which one file imports another. */
export function specifier(project: Project, from: string, to: string): string {
  const absolute = (path: string) =>
    posix.resolve("/", resolvePath(settingsOf(project).place.base, path));
  const relative = posix
    .relative(posix.dirname(absolute(from)), absolute(to))
    .replace(/\.tsx?$/, "");
  return stringLiteral(relative.startsWith("../") ? relative : `./${relative}`);
}

/** The configured imports that a file's text mentions. */
export function userImports(
  project: Project,
  path: string,
  body: FilePart[],
  imports: TypeScriptConfig["imports"],
): string[] {
  const text = textOfParts(body);
  const from = (target: string) =>
    project.supports("splitFiles") ? specifier(project, path, target) : stringLiteral(target);
  return imports
    .filter(({ name }) => text.includes(name))
    .map(({ name, file: target }) => `import * as ${identifier(name)} from ${from(target)};`);
}
