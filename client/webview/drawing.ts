/** Draws a layout as SVG. The user's text goes in only as text nodes and attribute values, never as markup. */
import type { Cardinality } from "../../shared/src/diagram";
import {
  BUTTON,
  CHARACTER,
  HEAD,
  keysText,
  LABEL_ROW,
  PADDING,
  ROW,
  type Layout,
  type PlacedLink,
  type PlacedNode,
  type Point,
} from "./layout";

/** An exported file has fixed colours. On the page, the stylesheet overrides them by class with the theme's. */
const COLOURS = {
  paper: "#ffffff",
  ink: "#1f2328",
  faint: "#59636e",
  head: "#ddf4ff",
  accent: "#0969da",
};

type Child = Element | string | false;

function svg(tag: string, attributes: Record<string, string | number>, ...children: Child[]) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes))
    element.setAttribute(name, String(typeof value === "number" ? +value.toFixed(1) : value));
  element.append(...children.filter((child) => child !== false));
  return element;
}

const tooltip = (text: string) => svg("title", {}, text);

const text = (colour: keyof typeof COLOURS, x: number, y: number, content: string, more = {}) =>
  svg("text", { x, y, fill: COLOURS[colour], class: colour, ...more }, content);

const leadsTo = (place: number) => ({ "data-place": place, role: "link" });

function button(act: string, x: number, sign: string, title: string): Element {
  return svg(
    "g",
    { "data-act": act, role: "button", tabindex: 0, "aria-label": title },
    tooltip(title),
    svg("rect", { x, width: BUTTON, height: HEAD, fill: "transparent" }),
    text("faint", x + BUTTON / 2, 18, sign, { "text-anchor": "middle" }),
  );
}

function drawNode({ node, fields, x, y, width, height }: PlacedNode, hasButtons: boolean): Element {
  const rows = fields.map((field, index) => {
    const baseline = HEAD + (index + 1) * ROW - 1;
    const [right, end] = [width - PADDING, { "text-anchor": "end" }];
    return svg(
      "g",
      leadsTo(field.at),
      tooltip(`${field.kind} ${field.name}`),
      text(
        "ink",
        PADDING,
        baseline,
        field.name,
        field.kind === "attribute" ? {} : { "font-style": "italic" },
      ),
      text("accent", PADDING + (field.name.length + 1) * CHARACTER, baseline, keysText(field)),
      text("faint", right, baseline, field.type, end),
    );
  });
  const [isSubject, isMissing] = [node.role === "subject", node.role === "missing"];
  const isWhole = fields.length === node.fields.length;
  const buttons = [
    button(
      "fields",
      width - 2 * BUTTON - 2,
      isWhole ? "−" : "+",
      `${isWhole ? "Hide" : "Show"} the fields of ${node.label}`,
    ),
    button("focus", width - BUTTON - 2, "◎", `Draw ${node.label} with its neighbours`),
  ];
  return svg(
    "g",
    { class: `node ${node.role}`, "data-resource": node.name, transform: `translate(${x} ${y})` },
    svg("rect", { class: "paper", width, height, rx: 4, fill: COLOURS.paper }),
    isSubject && svg("rect", { class: "head", width, height: HEAD, rx: 4, fill: COLOURS.head }),
    svg("rect", {
      class: "border",
      width,
      height,
      rx: 4,
      fill: "none",
      stroke: isSubject ? COLOURS.accent : COLOURS.faint,
      "stroke-dasharray": isMissing ? "4 3" : "none",
    }),
    svg(
      "g",
      { ...leadsTo(node.at), tabindex: 0 },
      tooltip(isMissing ? `${node.name}: its source was not found` : node.name),
      text("ink", PADDING, 18, node.label, { "font-weight": "bold" }),
    ),
    ...(hasButtons && !isMissing ? buttons : []),
    ...rows,
  );
}

/** Crow's foot marks, drawn from a box's edge at the origin outwards along x. */
const MARKS: Record<Cardinality, string> = {
  one: "M6 -5V5M10 -5V5",
  "zero-or-one": "M6 -5V5M10 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0",
  many: "M0 -5L10 0L0 5",
};
const IN_WORDS = { one: "exactly one", "zero-or-one": "at most one", many: "many" };

function mark(cardinality: Cardinality, [edge, next]: Point[]): Child {
  if (!edge || !next) return false;
  const angle = (Math.atan2(next.y - edge.y, next.x - edge.x) * 180) / Math.PI;
  const transform = `translate(${edge.x} ${edge.y}) rotate(${angle})`;
  return svg("path", { d: MARKS[cardinality], transform });
}

/** A line through some points, with rounded corners. */
function course(points: Point[]): string {
  const towards = (from: Point, to: Point) => {
    const share = Math.min(0.5, 12 / (Math.hypot(to.x - from.x, to.y - from.y) || 1));
    return at({ x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share });
  };
  const at = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const steps = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return (before ? "L" : "M") + at(point);
    return `L${towards(point, before)}Q${at(point)} ${towards(point, after)}`;
  });
  return steps.join("");
}

function drawLink({ link, points, label }: PlacedLink): Element {
  const { from, to, through, relationships } = link;
  const ends = [from, to].map(({ resource, key, cardinality }) =>
    [IN_WORDS[cardinality], resource, key && `by ${key}`].filter(Boolean).join(" "),
  );
  const summary = ends.join("\n") + (through ? `\nthrough ${through}` : "");
  const labels = relationships.map(({ resource, name, kind, at }, index) => {
    const top = label.y + (index - relationships.length / 2) * LABEL_ROW;
    const width = name.length * CHARACTER;
    return svg(
      "g",
      leadsTo(at),
      tooltip(`${kind} :${name} in ${resource}\n${summary}`),
      svg("rect", {
        class: "paper",
        x: label.x - width / 2,
        y: top,
        width,
        height: LABEL_ROW,
        fill: COLOURS.paper,
      }),
      text("faint", label.x, top + 11, name, { "text-anchor": "middle" }),
    );
  });
  return svg(
    "g",
    { class: "link", "data-from": from.resource, "data-to": to.resource },
    svg(
      "g",
      { class: "line", fill: "none", stroke: COLOURS.faint },
      tooltip(summary),
      svg("path", { d: course(points), "stroke-dasharray": to.key ? "none" : "5 4" }),
      mark(from.cardinality, points),
      mark(to.cardinality, points.toReversed()),
    ),
    // The upper label is drawn last, so that the background of the lower does not cover its underscores.
    ...labels.toReversed(),
  );
}

export function draw({ width, height, nodes, links }: Layout, purpose: "page" | "file"): Element {
  return svg(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${Math.ceil(width)} ${Math.ceil(height)}`,
      "font-size": 12,
      "font-family": "Menlo, Consolas, 'DejaVu Sans Mono', 'Liberation Mono', monospace",
    },
    purpose === "file" && svg("rect", { width, height, fill: COLOURS.paper }),
    ...links.map(drawLink),
    ...nodes.map((node) => drawNode(node, purpose === "page")),
  );
}
