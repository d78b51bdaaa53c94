/** The explanation, diagram and preview of a name that the user typed. */
import { posix } from "node:path";
import { uniqueBy } from "../../../../shared/src/collections";
import type { Span } from "../../../../shared/src/elixir/span";
import { GENERATORS } from "../../../../shared/src/generators/index";
import { code } from "../../../../shared/src/prose";
import { DEFAULT_SIDE } from "../../../../shared/src/sides/index";
import { diagramOf, mermaidOf } from "../diagram/index";
import { explain, explanationMarkdown, type Explanation } from "../explain/index";
import { shownLanguages } from "../languages";
import { startOf } from "../places";
import { preview } from "../preview";
import type { CatalogueEntry } from "./catalogue";
import { resolveName, UnresolvedName, type Asker } from "./resolve";

/** An action, its RPC action and its code interface function have one description, so they are one match. */
const withDistinctTopics = (entries: CatalogueEntry[]) =>
  uniqueBy(
    entries
      .filter(({ topic }) => topic)
      .sort((a, b) => Number(b.kind === "action") - Number(a.kind === "action")),
    ({ project, topic }) => JSON.stringify([project.sources.root, topic]),
  );

const wrongKind = ({ name, kind }: CatalogueEntry, wanted: string) =>
  new UnresolvedName(`${code(name)} is of the kind ${code(kind)}. Name ${wanted}.`);

export async function explanationNamed(asker: Asker, name: string): Promise<Explanation> {
  const entry = await resolveName(asker, name, withDistinctTopics);
  if (!entry.topic) throw wrongKind(entry, "a domain, resource, field or action");
  const explanation = explain(entry.project, entry.topic);
  if (explanation) return explanation;
  throw new UnresolvedName(`The action that ${code(entry.name)} runs was not found.`);
}

/** The title cites its file. To keep the text short, a later place in that file cites only its line. */
export function describedText({ workspace, base }: Asker, explanation: Explanation): string {
  let isTitle = true;
  const cite = (at: Span) => {
    const line = startOf(workspace, at).range.start.line + 1;
    const isNear = !isTitle && at.file === explanation.at.file;
    isTitle = false;
    return isNear ? `line ${line}` : `${posix.relative(base, at.file)}:${line}`;
  };
  return explanationMarkdown(explanation, cite).trimEnd();
}

async function moduleNamed(asker: Asker, name: string): Promise<CatalogueEntry> {
  const isModule = ({ kind }: CatalogueEntry) => kind === "resource" || kind === "domain";
  const entry = await resolveName(asker, name, (entries) => entries.filter(isModule));
  if (!isModule(entry)) throw wrongKind(entry, "a resource or domain");
  return entry;
}

export async function mermaidNamed(asker: Asker, name: string): Promise<string> {
  const entry = await moduleNamed(asker, name);
  const diagram = diagramOf(entry.project, entry.name);
  if (!diagram) throw new UnresolvedName(`${code(entry.name)} has no diagram.`);
  return mermaidOf(diagram).trimEnd();
}

/** A resource's or domain's part of a client. The default language is the first that the project uses. */
export async function previewNamed(asker: Asker, name: string, wanted?: string): Promise<string> {
  const { workspace } = asker;
  const entry = await moduleNamed(asker, name);
  const language = wanted ?? shownLanguages(workspace, entry.project)[0]?.id ?? DEFAULT_SIDE;
  const { file, range } = startOf(workspace, entry.at);
  const shown = preview(workspace, { file, position: range.start, language, scope: "module" });
  if (shown) return shown.text.trimEnd();
  const known = GENERATORS.map(({ id }) => id).join(", ");
  throw new UnresolvedName(
    `${code(entry.name)} has no preview in ${language}. The languages are ${known}.`,
  );
}
