import { expect, test } from "vitest";
import { bookApp } from "../../../test/support/dsl-app";
import { conformanceApp, openWorkspace, ROOT } from "../../../test/support/workspace";
import { covers } from "../workspace/positions";
import { documentOutline } from "./outline";

/** Each item as its path, detail and selected text. Editors refuse an item that leaves its parent. */
function outlineOf({ workspace }, name) {
  const file = `${ROOT}/${name}`;
  const holds = (outer, { start, end }) => covers(outer, start) && covers(outer, end);
  const lines = ({ range, children }, path) =>
    children.flatMap((item) => {
      expect(holds(range, item.range) && holds(item.range, item.selectionRange)).toBe(true);
      const [text] = workspace.positions.lines(file).getText(item.selectionRange).split("\n");
      return [
        `${path}${item.name} (${item.detail}) at ${text}`,
        ...lines(item, `${path}${item.name}.`),
      ];
    });
  return documentOutline(workspace, file).flatMap((module) => lines(module, ""));
}

test("each action of `defaults` is listed at its name", () => {
  const app = bookApp("actions do\n  defaults [:read, create: :*]\n  update :renew\nend");
  expect(outlineOf(app, "lib/book.ex").slice(-3)).toEqual([
    "actions.read (read, from defaults) at read",
    "actions.create (create, from defaults) at create",
    "actions.renew (update) at renew",
  ]);
});

test("what a macro declares in a section is listed at its call", () => {
  const macros = `defmodule App.Macros do
  defmacro flag(name) do
    quote do
      attribute unquote(name), :boolean
      attribute :flagged_at, :date
    end
  end
end`;
  const app = bookApp("import App.Macros\n\nattributes do\n  flag :lost\nend", {
    files: { "lib/macros.ex": macros },
  });
  expect(
    outlineOf(app, "lib/book.ex")
      .filter((line) => line.startsWith("attributes."))
      .slice(-2),
  ).toEqual([
    "attributes.flagged_at (attribute :date) at attributes",
    "attributes.lost (attribute :boolean) at lost",
  ]);
});

test("what wrappers, fragments and extensions add is listed at the `use`", () => {
  const fleet = openWorkspace(conformanceApp("fleet"));
  expect(outlineOf(fleet, "lib/fleet/depot/vehicle.ex")).toEqual(
    expect.arrayContaining([
      "use.attributes.id (integer_primary_key) at use Fleet.Resource,",
      "use.attributes.inserted_at (attribute, from timestamps) at use Fleet.Resource,",
      "use.actions.register (create) at use Fleet.Resource,",
      "use.archived_at (attribute, from AshArchival.Resource) at use Fleet.Resource,",
    ]),
  );
  const ofFragment = outlineOf(fleet, "lib/fleet/depot/vehicle/actions.ex");
  expect(ofFragment).toContain("actions.register (create) at register");
  expect(ofFragment.join()).not.toMatch(/plate \(attribute|archived_at/);
});
