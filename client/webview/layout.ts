/** Places a diagram's boxes and lines. Dagre lays out each connected part, and the parts are packed in rows. */
import { Graph, layout as runDagre } from "@dagrejs/dagre";
import {
  shownFields,
  type Detail,
  type Diagram,
  type DiagramField,
  type DiagramLink,
  type DiagramNode,
} from "../../shared/src/diagram";

export type PageNode = DiagramNode<number>;
export type PageLink = DiagramLink<number>;

export interface Point {
  x: number;
  y: number;
}

/** `x` and `y` are the top left corner. */
export interface Box extends Point {
  width: number;
  height: number;
}

export interface PlacedNode extends Box {
  node: PageNode;
  fields: DiagramField<number>[];
}

export interface PlacedLink {
  link: PageLink;
  /** From the link's `from` end to its `to` end. */
  points: Point[];
  /** The middle of its labels. */
  label: Point;
}

export interface Layout {
  width: number;
  height: number;
  nodes: PlacedNode[];
  links: PlacedLink[];
}

/** All text is monospaced at 12px, so its width is known without a browser. */
export const CHARACTER = 7.3;
export const [HEAD, ROW, LABEL_ROW, PADDING] = [28, 18, 14, 8];
/** The width of each of the two buttons in a box's head. */
export const BUTTON = 18;
const GAP = 36;

export const keysText = ({ keys }: DiagramField<number>) => keys.join(",");

function sizeOf(node: PageNode, fields: DiagramField<number>[]) {
  const rows = fields.map((one) => `${one.name}  ${keysText(one)} ${one.type}`.length * CHARACTER);
  const head = node.label.length * CHARACTER + 2 * BUTTON + PADDING / 2;
  return {
    width: Math.ceil(Math.max(head, ...rows)) + 2 * PADDING,
    height: HEAD + (fields.length > 0 ? fields.length * ROW + PADDING : 0),
  };
}

function connectedParts({ nodes, links }: Diagram<number>): PageNode[][] {
  const partOf = new Map(nodes.map((node) => [node.name, [node]]));
  for (const { from, to } of links) {
    const [kept, joined] = [partOf.get(from.resource), partOf.get(to.resource)];
    if (!kept || !joined || kept === joined) continue;
    kept.push(...joined);
    for (const { name } of joined) partOf.set(name, kept);
  }
  return [...new Set(partOf.values())];
}

const isLoop = ({ from, to }: PageLink) => from.resource === to.resource;

function labelSize({ relationships }: PageLink) {
  const longest = Math.max(...relationships.map(({ name }) => name.length));
  return { width: longest * CHARACTER, height: relationships.length * LABEL_ROW };
}

const LOOP_WIDTH = 56;
const loopHeight = (link: PageLink) => labelSize(link).height + 22;

/** A resource's links to itself are drawn above its box, each around the one before. */
function placeLoops(loops: PageLink[], { x, y, width }: Box): PlacedLink[] {
  let top = y;
  return loops.map((link, index) => {
    const [middle, half] = [x + width / 2, Math.min(LOOP_WIDTH / 2 + index * 14, width / 2 - 4)];
    const line = top - 22;
    top -= loopHeight(link);
    const corners = [-half, half].map((side) => ({ x: middle + side, y: line }));
    const points = [{ x: middle - half, y }, ...corners, { x: middle + half, y }];
    return { link, points, label: { x: middle, y: (top + line) / 2 - 2 } };
  });
}

/** The straight end of a line, which holds its cardinality mark. */
const MARK_LENGTH = 22;

/** Each line meets a box squarely, on the side that faces the line, so that its cardinality mark is legible. */
function attach(links: PlacedLink[], nodes: PlacedNode[], reachAt: (x: number) => number): void {
  for (const { node, x, y, width, height } of nodes) {
    const ends = links.flatMap(({ link, points }) => {
      const isStart = link.from.resource === node.name;
      const next = isStart ? points[0] : link.to.resource === node.name && points.at(-1);
      return next ? [{ points, isStart, next }] : [];
    });
    for (const side of [-1, 1]) {
      const facing = ends.filter(({ next }) => (next.x < x + width / 2 ? -1 : 1) === side);
      facing.sort((a, b) => a.next.y - b.next.y);
      facing.forEach(({ points, isStart }, index) => {
        const edge = {
          x: side < 0 ? x : x + width,
          y: y + (height * (index + 0.5)) / facing.length,
        };
        const stub = { ...edge, x: x + width / 2 + side * (reachAt(x + width / 2) + MARK_LENGTH) };
        if (isStart) points.unshift(edge, stub);
        else points.push(stub, edge);
      });
    }
  }
}

/** The room that one line needs on the side of a box. */
const PORT = 13;

function layOutPart(
  part: PageNode[],
  all: PageLink[],
  detailOf: (node: PageNode) => Detail,
): Layout {
  const names = part.map(({ name }) => name);
  const own = all.filter(({ from }) => names.includes(from.resource));
  const links = own.filter((link) => !isLoop(link));
  const graph = new Graph({ multigraph: true });
  const whole = {
    rankdir: "LR" as const,
    nodesep: 18,
    ranksep: 110,
    edgesep: 8,
    width: 0,
    height: 0,
  };
  graph.setGraph(whole);

  // Dagre writes the middle of each box, and the course of each line, into the object that it is given.
  const boxes = part.map((node, index) => {
    const fields = shownFields(node, detailOf(node));
    const loops = own.filter((link) => isLoop(link) && link.from.resource === node.name);
    const above = loops.reduce((sum, link) => sum + loopHeight(link), 0);
    const lines = (["from", "to"] as const).map(
      (end) => links.filter((link) => link[end].resource === node.name).length,
    );
    const { width, height } = sizeOf(node, fields);
    const tall = Math.max(height, Math.min(Math.max(...lines) * PORT, 420));
    const slot = { x: 0, y: 0, width, height: tall + above };
    graph.setNode(String(index), slot);
    return { node, fields, loops, above, slot };
  });
  const courses = links.map((link, index) => {
    const course = {
      ...labelSize(link),
      labelpos: "c" as const,
      x: 0,
      y: 0,
      points: [] as Point[],
    };
    const [from, to] = [link.from, link.to].map(({ resource }) => String(names.indexOf(resource)));
    graph.setEdge(from ?? "", to ?? "", course, String(index));
    return { link, course };
  });
  runDagre(graph);

  const nodes = boxes.map(({ node, fields, above, slot: { x, y, width, height } }) => ({
    node,
    fields,
    x: x - width / 2,
    y: y - height / 2 + above,
    width,
    height: height - above,
  }));
  // Boxes and labels stand in columns. A line crosses each column horizontally and turns only in the gaps
  // between columns, so it passes behind no box.
  const slots = [...boxes.map(({ slot }) => slot), ...courses.map(({ course }) => course)];
  const reachAt = (x: number) =>
    Math.max(0, ...slots.map((slot) => (Math.abs(slot.x - x) < 1 ? slot.width / 2 : 0)));
  const placed = courses.map(({ link, course: { x, y, points } }) => {
    const ahead = Math.sign((points.at(-1)?.x ?? 0) - (points[0]?.x ?? 0));
    const level = (point: Point) =>
      [-ahead, ahead].map((side) => ({ ...point, x: point.x + side * reachAt(point.x) }));
    return { link, points: points.slice(1, -1).flatMap(level), label: { x, y } };
  });
  attach(placed, nodes, reachAt);
  const loops = nodes.flatMap((box, index) => placeLoops(boxes[index]?.loops ?? [], box));
  const { width, height } = graph.graph() as typeof whole;
  return { width, height, nodes, links: [...placed, ...loops] };
}

export function layOut(diagram: Diagram<number>, detailOf: (node: PageNode) => Detail): Layout {
  const parts = connectedParts(diagram)
    .map((part) => layOutPart(part, diagram.links, detailOf))
    .sort((a, b) => b.nodes.length - a.nodes.length);
  const area = parts.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const rowWidth = Math.max(Math.sqrt(area), ...parts.map(({ width }) => width)) + GAP;
  const whole: Layout = { width: GAP, height: GAP, nodes: [], links: [] };
  let [left, top] = [GAP, GAP];
  for (const { width, height, nodes, links } of parts) {
    if (left + width > rowWidth) [left, top] = [GAP, whole.height];
    const moved = <T extends Point>(at: T): T => ({ ...at, x: at.x + left, y: at.y + top });
    whole.nodes.push(...nodes.map(moved));
    for (const { link, points, label } of links)
      whole.links.push({ link, points: points.map(moved), label: moved(label) });
    left += width + GAP;
    whole.width = Math.max(whole.width, left);
    whole.height = Math.max(whole.height, top + height + GAP);
  }
  return whole;
}
