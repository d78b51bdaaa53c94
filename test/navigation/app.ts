import { TextDocument } from "vscode-languageserver-textdocument";
import { groupBy } from "../../shared/src/collections";
import { bookApp } from "../support/dsl-app";

/** The book app, with what the features that search a project take and give. */
export function library(body, options) {
  const app = bookApp(body, options);
  const { positions } = app.workspace;
  return Object.assign(app, {
    codebase: { workspace: app.workspace },
    /** A place as `file: line`, with the range between `«` and `»`. */
    show({ file, range: { start, end } }) {
      const line = positions.lines(file).getText().split("\n")[start.line];
      const marked = `${line.slice(0, start.character)}«${line.slice(start.character, end.character)}»${line.slice(end.character)}`;
      return `${file.split("/").at(-1)}: ${marked.trim()}`;
    },
    applyEdits(edits) {
      for (const [file, own] of groupBy(edits, ({ file }) => file))
        app.workspace.files.open(file, TextDocument.applyEdits(positions.lines(file), own));
    },
  });
}
