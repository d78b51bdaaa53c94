import fs from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { targetAt } from "../../server/src/features/navigation";
import { rename } from "../../server/src/features/rename";
import { ScriptChecker } from "../../server/src/script-checker/script-checker";
import { nodeFileSystem } from "../../server/src/workspace/file-system";
import { Workspace } from "../../server/src/workspace/workspace";
import { groupBy } from "../../shared/src/collections";
import { filesOf } from "../generated/client";
import { scratchFolder, writeFiles } from "../support/disk";
import { conformanceApp, parse, readFolder } from "../support/workspace";

export const frontEnd = new ScriptChecker(path.resolve("dist/script-checker.js"));

export const TICKET = "lib/desk/support/ticket.ex";
export const SUPPORT = "lib/desk/support.ex";

export const deskWithFrontEnd = (more = {}) => ({
  ...Object.fromEntries(
    Object.entries(conformanceApp("desk")).filter(([file]) => !file.startsWith("expected/")),
  ),
  ...readFolder("test/front-end/desk"),
  ...more,
});

/** The folders of finished tests, which no longer exist. */
const freePaths = [];

/**
 * The worker keeps one TypeScript program for each root, so a test at the path of an earlier one
 * does not parse the standard library again. A program also keeps packages, so they get a new path.
 */
export function appFolder(files) {
  if (Object.keys(files).some((file) => file.includes("node_modules/")))
    return scratchFolder(files);
  const root = freePaths.pop() ?? scratchFolder();
  onTestFinished(() => {
    fs.rmSync(root, { recursive: true, force: true });
    freePaths.push(root);
  });
  return writeFiles(root, files);
}

/** An app on disk, where the worker can read it. */
export function openOnDisk(files) {
  const root = appFolder(files);
  const workspace = new Workspace(nodeFileSystem, parse);
  workspace.folders.set([root]);
  const text = (file) => fs.readFileSync(path.resolve(root, file), "utf8");
  const lines = (file) => TextDocument.create("", "", 0, text(file));
  const app = {
    root,
    workspace,
    frontEnd,
    text,
    get project() {
      return workspace.projects()[0];
    },
    write(changed) {
      writeFiles(root, changed);
      workspace.changedOnDisk(
        Object.keys(changed).map((file) => ({ path: `${root}/${file}`, kind: "created" })),
      );
    },
    generate: () => writeFiles(root, filesOf(app)),
    /** What is at the `‸` in `marked`, a piece of the file's text. */
    at(file, marked) {
      const start = text(file).indexOf(marked.replace("‸", ""));
      if (start < 0) throw new Error(`${file} does not hold ${marked}`);
      return targetAt(app, `${root}/${file}`, lines(file).positionAt(start + marked.indexOf("‸")));
    },
    /** A place as `file: line`, with the range between `«` and `»`. */
    show({ file, range: { start, end } }) {
      const line = text(file).split("\n")[start.line];
      const marked = `${line.slice(0, start.character)}«${line.slice(start.character, end.character)}»${line.slice(end.character)}`;
      return `${path.basename(file)}: ${marked.trim()}`;
    },
    apply(edits) {
      const byFile = [...groupBy(edits, ({ file }) => path.relative(root, file))];
      app.write(
        Object.fromEntries(
          byFile.map(([file, own]) => [file, TextDocument.applyEdits(lines(file), own)]),
        ),
      );
    },
    /** Renames, and applies all but the probable edits. */
    async rename(file, marked, newName) {
      const plan = await rename(app, await app.at(file, marked), newName);
      const offered = plan.probable.map((edit) => `${app.show(edit)} (${edit.reason})`);
      app.apply(plan.edits);
      return {
        offered,
        changed: [...new Set(plan.edits.map((edit) => path.basename(edit.file)))].sort(),
      };
    },
  };
  return app;
}
