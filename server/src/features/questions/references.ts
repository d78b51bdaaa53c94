import { compareText, plural, unique } from "../../../../shared/src/collections";
import type { FileRange } from "../../workspace/positions";
import type { Workspace } from "../../workspace/workspace";
import { linesByFile } from "../front-end/script-text";
import { referencesTo } from "../navigation";
import { textOfLine } from "../places";
import { targetOf, type CatalogueEntry } from "./catalogue";
import { labelOf, resolveName, type Asker } from "./resolve";

const MAX_LINE = 120;

/** A place with its line of source, or the part of a long line that is around it. */
export type WithText<Place extends FileRange = FileRange> = Place & { text: string };

export function quoted<Place extends FileRange>(
  workspace: Workspace,
  places: Place[],
): WithText<Place>[] {
  const documents = linesByFile(workspace, places);
  return places.map((place) => {
    const { line, character } = place.range.start;
    const lines = documents.get(place.file);
    const text = lines ? textOfLine(lines, line) : "";
    const from = text.length > MAX_LINE ? Math.max(0, character - MAX_LINE / 2) : 0;
    return { ...place, text: text.slice(from, from + MAX_LINE).trim() };
  });
}

export interface References {
  entry: CatalogueEntry;
  /** They include the declaration, and are sorted by file and position. */
  places: WithText[];
}

export async function referencesNamed(asker: Asker, name: string): Promise<References> {
  const { workspace } = asker;
  const entry = await resolveName(asker, name);
  const places = (await referencesTo(asker, targetOf(workspace, entry), true)).sort(
    ({ file, range: { start } }, other) =>
      compareText(file, other.file) ||
      start.line - other.range.start.line ||
      start.character - other.range.start.character,
  );
  return { entry, places: quoted(workspace, places) };
}

export function referencesText(asker: Asker, { entry, places }: References): string {
  const files = unique(places.map(({ file }) => file));
  return [
    `The ${entry.kind} ${entry.name} is named in ${plural(places.length, "place")}, in ${plural(files.length, "file")}:`,
    ...places.map((place) => `${labelOf(asker, place)}: ${place.text}`),
  ].join("\n");
}
