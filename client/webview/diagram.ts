/** The diagram's page: its state, its toolbar, and its messages to and from the extension. */
import {
  mermaidOf,
  type Detail,
  type Diagram,
  type DiagramEnd,
  type FromDiagram,
  type ToDiagram,
} from "../../shared/src/diagram";
import { Camera, type View } from "./camera";
import { draw } from "./drawing";
import { layOut, type Layout, type PageNode } from "./layout";

/** What the user has chosen for one diagram. VS Code keeps it across a reload of the window. */
interface PageState {
  name: string;
  detail: Detail;
  /** The resources whose fields were shown or hidden one by one. */
  exceptions: [resource: string, detail: Detail][];
  /** In the diagram of a domain, the resources of other domains are left out. */
  hidesOthers?: boolean;
  /** Absent until the user pans or zooms. Until then the view adapts to each edit and resize. */
  view?: View;
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromDiagram): void;
  getState(): PageState | undefined;
  setState(state: PageState): void;
};

/** A diagram of more resources than this starts with their names alone, and without other domains. */
const MANY_RESOURCES = 20;
/** Below this zoom the text cannot be read, so a large diagram starts close to one resource instead. */
const [READABLE_SCALE, CLOSE_SCALE] = [0.6, 0.85];

function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no #${id}.`);
  return element;
}

const host = acquireVsCodeApi();
const [viewport, canvas] = [byId("viewport", HTMLElement), byId("canvas", HTMLElement)];
const [detailMenu, findMenu] = [byId("detail", HTMLSelectElement), byId("find", HTMLSelectElement)];
const [othersBox, othersLabel] = [
  byId("others", HTMLInputElement),
  byId("others-label", HTMLElement),
];
const note = byId("note", HTMLElement);

let state: PageState = host.getState() ?? { name: "", detail: "keys", exceptions: [] };
/** `whole` is the diagram that was received, and `diagram` is the part of it that is drawn. */
let shown: { whole: Diagram<number>; diagram: Diagram<number>; layout: Layout } | undefined;

let defaultView = "";

const camera = new Camera(viewport, canvas, () => {
  if (shown && JSON.stringify(camera.view) !== defaultView) remember({ view: camera.view });
});

function remember(changes: Partial<PageState>): void {
  host.setState((state = { ...state, ...changes }));
}

const detailOf = ({ name }: PageNode) => new Map(state.exceptions).get(name) ?? state.detail;

const boxOf = (name: string | undefined) =>
  shown?.layout.nodes.find(({ node }) => node.name === name);

/** The diagram's own resource, or for a domain the resource that has the most links. */
function centreOf({ name, nodes, links }: Diagram<number>): string | undefined {
  const weight = (node: PageNode) =>
    node.name === name
      ? Infinity
      : links.filter(({ from, to }) => [from.resource, to.resource].includes(node.name)).length;
  return nodes.toSorted((a, b) => weight(b) - weight(a))[0]?.name;
}

const wholeView = (layout: Layout) => camera.fitting({ ...layout, x: 0, y: 0 });

function showDefaultView(): void {
  if (!shown) return;
  const [whole, centre] = [wholeView(shown.layout), boxOf(centreOf(shown.diagram))];
  camera.view =
    whole.scale >= READABLE_SCALE || !centre
      ? whole
      : camera.around(camera.fitting(centre), CLOSE_SCALE, shown.layout);
  defaultView = JSON.stringify(camera.view);
}

function withoutOthers(diagram: Diagram<number>): Diagram<number> {
  const nodes = diagram.nodes.filter(({ role }) => role === "subject");
  const isKept = ({ resource }: DiagramEnd) => nodes.some(({ name }) => name === resource);
  return {
    ...diagram,
    nodes,
    links: diagram.links.filter(({ from, to }) => isKept(from) && isKept(to)),
  };
}

/** Draws again. The resource `anchor`, or else the one nearest the middle, stays where it is on the screen. */
function render(whole: Diagram<number>, anchor?: string): void {
  const diagram = state.hidesOthers ? withoutOthers(whole) : whole;
  const view = shown ? camera.view : state.view;
  const distance = ({ x, y }: { x: number; y: number }) =>
    Math.hypot(x - (view?.x ?? 0), y - (view?.y ?? 0));
  const before =
    boxOf(anchor) ?? shown?.layout.nodes.toSorted((a, b) => distance(a) - distance(b))[0];
  const layout = layOut(diagram, detailOf);
  shown = { whole, diagram, layout };
  canvas.replaceChildren(draw(layout, "page"));
  detailMenu.value = state.detail;
  [othersBox.checked, othersLabel.hidden] = [!state.hidesOthers, whole.kind !== "domain"];
  const options = diagram.nodes
    .toSorted((a, b) => a.label.localeCompare(b.label))
    .map(({ label, name }) => new Option(label, name));
  findMenu.replaceChildren(new Option("Go to…", ""), ...options);

  const after = boxOf(before?.node.name);
  const keepsDefault = !state.view && (!anchor || wholeView(layout).scale >= READABLE_SCALE);
  if (!view || keepsDefault) showDefaultView();
  else if (!before || !after) camera.view = view;
  else camera.view = { ...view, x: view.x + after.x - before.x, y: view.y + after.y - before.y };
}

function receive(message: ToDiagram): void {
  if ("missing" in message) {
    note.textContent = `${message.missing} is not in the project now.`;
    return;
  }
  const { diagram } = message;
  note.textContent = diagram.nodes.length > 0 ? "" : `${diagram.name} lists no resources.`;
  if (diagram.name !== state.name) {
    const isLarge = diagram.nodes.length > MANY_RESOURCES;
    const hidesOthers = isLarge && diagram.kind === "domain";
    const detail = isLarge ? "names" : "keys";
    remember({ name: diagram.name, detail, exceptions: [], hidesOthers, view: undefined });
    shown = undefined;
  }
  render(diagram);
}

/** Dims all but one resource, its links and its neighbours. */
function highlight(resource: string | undefined): void {
  const near = new Set([resource]);
  for (const link of canvas.querySelectorAll<SVGElement>(".link")) {
    const ends = [link.dataset.from, link.dataset.to];
    if (link.classList.toggle("near", ends.includes(resource)))
      for (const end of ends) near.add(end);
  }
  for (const node of canvas.querySelectorAll<SVGElement>(".node"))
    node.classList.toggle("near", near.has(node.dataset.resource));
  canvas.classList.toggle("highlighting", resource !== undefined);
}

const dataAt = (target: EventTarget | null, key: "resource" | "place" | "act") =>
  target instanceof Element ? target.closest<SVGElement>(`[data-${key}]`)?.dataset[key] : undefined;

function activate(target: EventTarget | null): void {
  const [box, act] = [boxOf(dataAt(target, "resource")), dataAt(target, "act")];
  const place = dataAt(target, "place") ?? box?.node.at;
  if (box && act === "focus") host.postMessage({ kind: "focus", module: box.node.name });
  else if (box && shown && act === "fields") {
    const { name, fields } = box.node;
    const less = state.detail === "fields" ? "keys" : state.detail;
    const detail = box.fields.length < fields.length ? "fields" : less;
    remember({ exceptions: [...new Map(state.exceptions).set(name, detail)] });
    render(shown.whole, name);
  } else if (place !== undefined) host.postMessage({ kind: "reveal", place: Number(place) });
}

function goTo(resource: string | undefined): void {
  const box = boxOf(resource);
  if (box) camera.view = camera.fitting(box);
  highlight(box?.node.name);
}

function exportAs(format: "mermaid" | "svg"): void {
  if (!shown) return;
  const text =
    format === "mermaid"
      ? mermaidOf(shown.diagram, detailOf)
      : `${new XMLSerializer().serializeToString(draw(shown.layout, "file"))}\n`;
  host.postMessage({ kind: "export", format, text });
}

const BUTTONS = {
  "zoom-in": () => camera.zoom(1.25),
  "zoom-out": () => camera.zoom(0.8),
  fit: () => shown && (camera.view = wholeView(shown.layout)),
  mermaid: () => exportAs("mermaid"),
  svg: () => exportAs("svg"),
};
for (const [id, act] of Object.entries(BUTTONS))
  byId(id, HTMLElement).addEventListener("click", act);

detailMenu.addEventListener("change", () => {
  remember({ detail: detailMenu.value as Detail, exceptions: [] });
  if (shown) render(shown.whole);
});
othersBox.addEventListener("change", () => {
  remember({ hidesOthers: !othersBox.checked, view: undefined });
  if (shown) render(shown.whole);
});
findMenu.addEventListener("change", () => goTo(findMenu.value));

// The end of a drag is a click too, and must not open the source.
let pressedAt = { x: 0, y: 0 };
viewport.addEventListener("pointerdown", ({ x, y }) => (pressedAt = { x, y }), { capture: true });
viewport.addEventListener("click", ({ target, x, y }) => {
  if (Math.hypot(x - pressedAt.x, y - pressedAt.y) < 4) activate(target);
});
viewport.addEventListener("keydown", ({ target, key }) => key === "Enter" && activate(target));
viewport.addEventListener(
  "keyup",
  ({ target, key }) => key === "Tab" && goTo(dataAt(target, "resource")),
);
viewport.addEventListener("pointerover", ({ target }) => highlight(dataAt(target, "resource")));
viewport.addEventListener("pointerleave", () => highlight(undefined));
window.addEventListener("resize", () => {
  if (state.view) camera.view = state.view;
  else showDefaultView();
});
window.addEventListener("message", ({ data }: MessageEvent<ToDiagram>) => receive(data));
// Panzoom applies its starting position in a timer, which would undo a view that is set before that.
setTimeout(() => host.postMessage({ kind: "ready" }));
