import type { Meaning, StepFamily } from "../../../../shared/src/dsl/meaning";
import type { BuiltIn, Parameter } from "../../../../shared/src/dsl/meanings/built-ins";
import { namedOptions, type Block, type Option } from "../../../../shared/src/dsl/schema";
import type { Project } from "../../../../shared/src/model/project";
import type { Candidate } from "../../../../shared/src/references/sites/site";
import { codeBlock, inlineCode, messageMarkdown, paragraphs } from "../markdown";

/** Where Ash defines the built-ins of each family, below its `lib/ash`. */
const BUILT_IN_FILES: Record<StepFamily, string> = {
  change: "resource/change/builtins.ex",
  validation: "resource/validation/builtins.ex",
  preparation: "resource/preparation/builtins.ex",
  calculation: "resource/calculation/builtins.ex",
  check: "policy/check/built_in_checks.ex",
};

export function signatureOf(
  name: string,
  parameters: Parameter[] | undefined,
  isCall = false,
): string {
  if (!parameters) return `${name} do … end`;
  const list = parameters.map((one) => (one.optional ? `[${one.name}]` : one.name)).join(", ");
  return isCall ? `${name}(${list})` : `${name} ${list}`.trim();
}

/** The first paragraph of a package's prose, with each link as its label alone. */
export function plainProse(markdown: string | undefined): string | undefined {
  const [first = ""] = markdown?.trim().split(/\n\s*\n/) ?? [];
  return first.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").replace(/\s+/g, " ") || undefined;
}

/** A dependency's prose is not trusted, so all its markup is escaped except inline code. */
function proseMarkdown(markdown: string | undefined): string | undefined {
  const prose = plainProse(markdown);
  return prose && messageMarkdown(prose);
}

function optionLine({ name, type, required, default: fallback }: Option): string {
  const note = required ? ", required" : fallback ? `, by default ${inlineCode(fallback)}` : "";
  return `${inlineCode(name)}: ${inlineCode(type)}${note}`;
}

function listUnder(title: string, lines: string[]): string | undefined {
  return lines.length > 0
    ? `**${title}**\n${lines.map((line) => `- ${line}`).join("\n")}`
    : undefined;
}

function describeBlock(block: Block): (string | undefined)[] {
  const args = (block.parameters ?? []).flatMap(({ name }) => block.options.get(name) ?? []);
  const inner = [...block.blocks.keys()].map(inlineCode).join(", ");
  return [
    codeBlock("elixir", signatureOf(block.name, block.parameters)),
    proseMarkdown(block.prose),
    listUnder("Arguments", args.map(optionLine)),
    inner && `**Holds** ${inner}`,
    listUnder(
      "Options",
      namedOptions(block)
        .filter((one) => !args.includes(one))
        .map(optionLine),
    ),
  ];
}

/** The `@doc` of a built-in, from the installed Ash. */
function docOf({ sources }: Project, { name, family }: BuiltIn): string | undefined {
  const text =
    sources.text(`${sources.mixProjects()[0].depsFolder}/ash/lib/ash/${BUILT_IN_FILES[family]}`) ??
    "";
  const parts = text.split(/^ *def(?:macro)? ([\w?!]+)/m);
  const above = parts[parts.indexOf(name) - 1] ?? "";
  const [, heredoc, line] = /@doc (?:"""\n([^]*?)"""|"(.*)")/.exec(above) ?? [];
  return heredoc ?? line;
}

function describeBuiltIn(project: Project, builtIn: BuiltIn): (string | undefined)[] {
  const keysOf = (meaning: Meaning | undefined) =>
    meaning?.kind === "keywords" ? Object.keys(meaning.entries) : [];
  const keys = builtIn.parameters.flatMap(({ meaning }) => keysOf(meaning)).sort();
  return [
    codeBlock("elixir", signatureOf(builtIn.name, builtIn.parameters, true)),
    proseMarkdown(docOf(project, builtIn)) ?? `A built-in ${builtIn.family}.`,
    keys.length > 0 ? `**Options** ${keys.map(inlineCode).join(", ")}` : undefined,
  ];
}

/** The hover for a word of the DSL. Its prose comes from `deps/`, and is absent without that folder. */
export function describeWord(
  project: Project,
  { block, option, builtIn }: Candidate,
): string | undefined {
  const parts = block
    ? describeBlock(block)
    : builtIn
      ? describeBuiltIn(project, builtIn)
      : option && [optionLine(option), proseMarkdown(option.prose)];
  return parts && paragraphs(...parts);
}
