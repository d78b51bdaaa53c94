import { expect, test } from "vitest";
import { openWorkspace } from "../../../test/support/workspace";

const resource = (name) => `defmodule ${name} do\n  use Ash.Resource\nend\n`;
const [A, FILE] = [resource("A"), "lib/a.ex"];

function withTab(onDisk = A) {
  const app = openWorkspace({ [FILE]: onDisk });
  app.type(FILE, A);
  expect(app.project.resourceNames()).toEqual(["A"]);
  return app;
}

test("an unedited tab of a removed file counts again only while it is edited, or once the file is back", () => {
  const app = withTab();
  const namesAfter = (step) => (step(), app.project.resourceNames());
  expect(namesAfter(() => app.write(FILE, undefined))).toEqual([]);
  expect(namesAfter(() => app.type(FILE, resource("B")))).toEqual(["B"]);
  expect(namesAfter(() => app.type(FILE, A))).toEqual([]);
  expect(namesAfter(() => app.write(FILE, resource("C")))).toEqual(["A"]);
});

test("a moved file wins over the tab at its old place", () => {
  const app = withTab();
  app.write(FILE, undefined);
  app.write("lib/moved/a.ex", A);
  expect(app.project.resource("A").at.file).toBe("/project/lib/moved/a.ex");
});

test("a tab with unsaved edits outlives its file, and one whose edits were saved does not", () => {
  const app = withTab();
  app.type(FILE, resource("B"));
  app.write(FILE, undefined);
  expect(app.project.resourceNames()).toEqual(["B"]);
  app.write(FILE, resource("B"));
  app.write(FILE, undefined);
  expect(app.project.resourceNames()).toEqual([]);
});

test("a tab is unedited though the editor changed its line endings, or did not reload it", () => {
  const app = withTab(A.replaceAll("\n", "\r\n").trimEnd());
  app.write(FILE, resource("OnAnotherBranch"));
  app.write(FILE, undefined);
  expect(app.project.resourceNames()).toEqual([]);
});

test("the tabs of removed config files and scripts do not count either", () => {
  const files = { "config/dev.exs": "import Config\n", "assets/app.ts": "export {};\n" };
  const app = openWorkspace(files);
  for (const [file, text] of Object.entries(files)) {
    app.type(file, text);
    app.write(file, undefined);
    expect(app.text(file)).toBeUndefined();
  }
  expect(app.workspace.files.openFiles.get()).toEqual([]);
});
