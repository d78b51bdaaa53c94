import { targetAt } from "../../server/src/features/navigation";
import { rename } from "../../server/src/features/rename";
import { linesOf } from "../../server/src/workspace/positions";
import { openOnDisk } from "./app";

const MARK = /\[\[([-+?])([\w?]+)\]\]/g;
const plain = (text) => text.replace(MARK, "$2");

/**
 * Renames at the first mark. `[[+name]]` is changed, `[[?name]]` is offered and `[[-name]]` is left. Returns
 * the files with each mark's sign set to what happened, to compare with those that were given.
 */
export async function renameMarked(files, newName = "other") {
  const app = openOnDisk(
    Object.fromEntries(Object.entries(files).map(([file, text]) => [file, plain(text)])),
  );
  const positionOf = (file, index) =>
    linesOf(plain(files[file])).positionAt(plain(files[file].slice(0, index)).length);
  const first = Object.keys(files).find((file) => files[file].includes("[[+"));
  const start = positionOf(first, files[first].indexOf("[[+"));
  const plan = await rename(app, await targetAt(app, `${app.root}/${first}`, start), newName);
  const marked = Object.entries(files).map(([file, text]) => [
    file,
    text.replace(MARK, (_, _sign, name, index) => {
      const { line, character } = positionOf(file, index);
      const isHere = ({ file: path, range }) =>
        path === `${app.root}/${file}` &&
        range.start.line === line &&
        range.start.character <= character &&
        character < range.end.character;
      return `[[${plan.edits.some(isHere) ? "+" : plan.probable.some(isHere) ? "?" : "-"}${name}]]`;
    }),
  ]);
  app.apply(plan.edits);
  return { ...plan, app, marked: Object.fromEntries(marked) };
}
