import { describe, expect, test } from "vitest";
import { dslCompletions } from "../../server/src/features/completion/index";
import { hover } from "../../server/src/features/hover";
import { preview } from "../../server/src/features/preview";
import { sampled } from "../support/seeded";
import { conformanceApp, openWorkspace, readFolder, ROOT } from "../support/workspace";

const APPS = {
  examples: readFolder("examples"),
  desk: conformanceApp("desk"),
  fleet: conformanceApp("fleet"),
};

/** Asks what an editor would ask, in turns, since all of it at every key would be slow. */
function askAt({ workspace }, name, offset) {
  const file = `${ROOT}/${name}`;
  const position = workspace.positions.lines(file).positionAt(offset);
  hover(workspace, file, position);
  if (offset % 5 === 0) dslCompletions(workspace, file, position);
  if (offset % 25 === 0)
    preview(workspace, {
      file,
      position,
      language: offset % 2 ? "kotlin" : "typescript",
      scope: "module",
    });
}

const errorsOutside = (app, name) =>
  app
    .diagnostics()
    .filter(({ file, severity }) => severity === "error" && file !== `${ROOT}/${name}`)
    .map(({ file, range, finding }) => `${file}:${range.start.line + 1} ${finding.code}`);

const someLinesOf = (text) => sampled([...text.matchAll(/^ *\S.*/gm)], 2, 25);

/** The lengths at which a text is checked as it is typed. The whole text comes last. */
const someLengthsOf = (text) => [...sampled([...Array(text.length).keys()], 40), text.length];

describe.each(Object.keys(APPS))("in %s", (appName) => {
  const files = APPS[appName];
  const names = sampled(
    Object.keys(files).filter((name) => /\.exs?$/.test(name)),
    3,
  );

  test.each(names)("%s can be typed from its first character to its last", (name) => {
    const app = openWorkspace(files);
    const before = app.findings();
    for (const length of someLengthsOf(files[name])) {
      app.type(name, files[name].slice(0, length));
      app.diagnostics();
      askAt(app, name, length);
    }
    expect(app.findings()).toEqual(before);
  });

  test.each(names)("a half-typed line in %s raises no errors in other files", (name) => {
    const app = openWorkspace(files);
    const text = files[name];
    const known = errorsOutside(app, name);
    const raised = new Set();
    for (const { index, 0: line } of someLinesOf(text)) {
      const typed = (length) => text.slice(0, index + length) + text.slice(index + line.length);
      // What the file lacks while the line is empty is no fault of the half that is typed.
      app.type(name, typed(0));
      const expected = [...known, ...errorsOutside(app, name)];
      for (let length = line.search(/\S/) + 1; length <= line.length; length++) {
        // This is a whole statement, and what it makes of the module is an error elsewhere.
        if (/use Ash\.(Type|Resource)$/.test(line.slice(0, length))) continue;
        app.type(name, typed(length));
        for (const error of errorsOutside(app, name))
          if (!expected.includes(error)) raised.add(`${line.slice(0, length)}‸ ${error}`);
      }
    }
    expect([...raised]).toEqual([]);
  });
});

test("a quote that is not closed yet hides no `use` from other files", () => {
  const [app, name] = [openWorkspace(APPS.desk), "lib/desk/types/color.ex"];
  app.diagnostics();
  app.type(name, APPS.desk[name].replace('rrggbb."', ""));
  expect(errorsOutside(app, name)).toEqual([]);
});
