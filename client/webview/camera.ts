import Panzoom, { type PanzoomObject } from "@panzoom/panzoom";
import type { Box, Point } from "./layout";

/** The point of the drawing that is in the middle of the viewport, and the zoom. */
export interface View extends Point {
  scale: number;
}

const [LEAST_SCALE, KEY_STEP] = [0.03, 60];
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: 1, y: 0 },
  ArrowRight: { x: -1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

/** Pans and zooms a canvas that is as large as its viewport, and that the drawing overflows. */
export class Camera {
  readonly #panzoom: PanzoomObject;

  constructor(
    private readonly viewport: HTMLElement,
    canvas: HTMLElement,
    onMove: () => void,
  ) {
    const panzoom = Panzoom(canvas, { canvas: true, minScale: LEAST_SCALE, maxScale: 3 });
    this.#panzoom = panzoom;
    canvas.addEventListener("panzoomchange", onMove);
    viewport.addEventListener("wheel", (event) => panzoom.zoomWithWheel(event), { passive: false });
    viewport.addEventListener("keydown", ({ key }) => {
      const [arrow, step] = [ARROWS[key], KEY_STEP / panzoom.getScale()];
      if (arrow) panzoom.pan(arrow.x * step, arrow.y * step, { relative: true });
    });
  }

  get view(): View {
    const [{ x, y }, { clientWidth, clientHeight }] = [this.#panzoom.getPan(), this.viewport];
    return { x: clientWidth / 2 - x, y: clientHeight / 2 - y, scale: this.#panzoom.getScale() };
  }

  set view({ x, y, scale }: View) {
    this.#panzoom.zoom(scale);
    this.#panzoom.pan(this.viewport.clientWidth / 2 - x, this.viewport.clientHeight / 2 - y);
  }

  zoom(factor: number): void {
    this.#panzoom.zoom(this.#panzoom.getScale() * factor);
  }

  /** The view around a point, moved so that as little as possible of it lies outside the drawing. */
  around({ x, y }: Point, scale: number, { width, height }: Pick<Box, "width" | "height">): View {
    const inside = (at: number, half: number, length: number) =>
      2 * half > length ? length / 2 : Math.min(Math.max(at, half), length - half);
    return {
      x: inside(x, this.viewport.clientWidth / 2 / scale, width),
      y: inside(y, this.viewport.clientHeight / 2 / scale, height),
      scale,
    };
  }

  /** The view that shows the whole of a box, at no more than its natural size. */
  fitting({ x, y, width, height }: Box): View {
    const { clientWidth, clientHeight } = this.viewport;
    const scale = Math.min(1, clientWidth / width, clientHeight / height);
    return { x: x + width / 2, y: y + height / 2, scale };
  }
}
