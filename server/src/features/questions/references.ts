import { compareText, plural, unique } from "../../../../shared/src/collections";
import { linesOf, type FileRange } from "../../workspace/positions";
import type { Workspace } from "../../workspace/workspace";
import { textOfScript } from "../front-end/script-text";
import { referencesTo } from "../navigation";
import { targetOf, type Entry } from "./catalogue";
import { labelOf, resolveName, type Asker } from "./resolve";

const MAX_LINE = 120;

/** A place with its line of source, or the part of a long line that is around it. */
export type Quoted<Place extends FileRange = FileRange> = Place & { text: string };

export function quoted<Place extends FileRange>(
  workspace: Workspace,
  places: Place[],
): Quoted<Place>[] {
  const files = unique(places.map(({ file }) => file));
  const documents = new Map(files.map((file) => [file, linesOf(textOfScript(workspace, file))]));
  return places.map((place) => {
    const { line, character } = place.range.start;
    const whole = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
    const text = documents.get(place.file)?.getText(whole) ?? "";
    const from = text.length > MAX_LINE ? Math.max(0, character - MAX_LINE / 2) : 0;
    return { ...place, text: text.slice(from, from + MAX_LINE).trim() };
  });
}

export interface References {
  entry: Entry;
  /** With the declaration, in the order of their files. */
  places: Quoted[];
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
