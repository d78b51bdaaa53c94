import { expect, test } from "vitest";
import { diagramOf, mermaidOf } from "../../server/src/features/diagram";
import { withPlaces } from "../../shared/src/diagram";
import { openWorkspace } from "../../test/support/workspace";
import { layOut } from "./layout";

const numbers = [...Array(100).keys()];

/** Eighty resources form a tree with some cross links and loops. The other twenty stand alone. */
function relationshipsOf(number) {
  if (number === 0 || number >= 80) return [];
  return [
    `belongs_to :parent, App.R${Math.floor((number - 1) / 3)}`,
    number % 7 === 0 && `belongs_to :peer, App.R${number - 5}`,
    number % 10 === 0 && `belongs_to :previous, App.R${number}`,
  ].filter(Boolean);
}

const { project } = openWorkspace({
  "lib/all.ex": `defmodule App.All do
    use Ash.Domain
    resources do\n${numbers.map((number) => `resource App.R${number}`).join("\n")}\nend
  end`,
  ...Object.fromEntries(
    numbers.map((number) => [
      `lib/r${number}.ex`,
      `defmodule App.R${number} do
        use Ash.Resource, domain: App.All
        attributes do
          uuid_primary_key :id
          attribute :"odd \\" } name", :string
        end
        relationships do\n${relationshipsOf(number).join("\n")}\nend
      end`,
    ]),
  ),
});
const diagram = withPlaces(diagramOf(project, "App.All"), () => 0);

const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test("in a domain of 100 resources no box covers another, and each line ends on its boxes", () => {
  const { nodes, links, width, height } = layOut(diagram, () => "keys");
  expect([nodes.length, links.length]).toEqual([100, numbers.flatMap(relationshipsOf).length]);
  for (const box of nodes) {
    expect(nodes.filter((other) => overlap(box, other))).toEqual([box]);
    expect(box.x + box.width <= width && box.y + box.height <= height).toBe(true);
  }
  const touches = ({ x, y }, { resource }) =>
    overlap(
      { x: x - 1, y: y - 1, width: 2, height: 2 },
      nodes.find(({ node }) => node.name === resource),
    );
  for (const { link, points } of links)
    expect([touches(points[0], link.from), touches(points.at(-1), link.to)]).toEqual([true, true]);
});

test("no line passes behind a box", () => {
  const { nodes, links } = layOut(diagram, () => "names");
  const crossings = links.flatMap(({ points }) =>
    points.slice(1).filter((to, index) => {
      const from = points[index];
      const [x, y] = [Math.min(from.x, to.x) + 1, Math.min(from.y, to.y) + 1];
      const around = {
        x,
        y,
        width: Math.abs(from.x - to.x) - 2,
        height: Math.abs(from.y - to.y) - 2,
      };
      return nodes.some((box) => overlap(around, box));
    }),
  );
  expect(crossings).toEqual([]);
});

test("a name cannot add syntax to the Mermaid text", () => {
  expect(mermaidOf(diagram, () => "fields")).toContain("\n    string odd_____name\n");
});
