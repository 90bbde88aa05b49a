// The pixels of a canvas. They are drawn on the CPU when they are read, and only where they are out of date.
import { IDENTITY, translation } from '../base/matrix.js';
import { areaOf, emptyRect, includeRect, intersect, type Rect } from '../base/rect.js';
import { renderToPixels } from '../cpu/render.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';

/** The side of the squares that are each up to date or not. */
const SQUARE = 16;

/** Copies the part of one picture that lies in another. Each has its corner at a place on the canvas. */
export function copyPixels(from: Pixels, fromX: number, fromY: number, to: Pixels, toX: number, toY: number): void {
  const [left, right] = [Math.max(fromX, toX), Math.min(fromX + from.width, toX + to.width)];
  for (let y = Math.max(fromY, toY); left < right && y < Math.min(fromY + from.height, toY + to.height); y++) {
    const start = 4 * ((y - fromY) * from.width + left - fromX);
    to.data.set(from.data.subarray(start, start + 4 * (right - left)), 4 * ((y - toY) * to.width + left - toX));
  }
}

export class Picture {
  private pixels: Pixels | undefined;
  private readonly columns: number;
  private readonly isFresh: Uint8Array;
  private revision = -1;

  constructor(private readonly area: Rect) {
    this.columns = Math.ceil(area.xMax / SQUARE);
    this.isFresh = new Uint8Array(this.columns * Math.ceil(area.yMax / SQUARE));
  }

  /** Fills `out` with the pixels from a place on. Those outside the canvas are left as they are. */
  read(scene: Scene, x: number, y: number, out: Pixels): void {
    this.update(scene, { xMin: x, yMin: y, xMax: x + out.width, yMax: y + out.height });
    if (this.pixels) copyPixels(this.pixels, 0, 0, out, x, y);
  }

  /** Replaces some pixels, until the scene next changes near them. */
  write(scene: Scene, x: number, y: number, given: Pixels): void {
    this.update(scene, { xMin: x, yMin: y, xMax: x + given.width, yMax: y + given.height });
    if (this.pixels) copyPixels(given, x, y, this.pixels, 0, 0);
  }

  private update(scene: Scene, wanted: Rect): void {
    const { area, isFresh } = this;
    scene.refresh();
    const { damage } = scene.members;
    for (const box of damage.since(this.revision)?.map((change) => change.inPixels(IDENTITY, 1)) ?? [area])
      this.eachRow(box, (first, end) => isFresh.fill(0, first, end));
    this.revision = damage.revision;

    const stale = emptyRect();
    this.eachRow(wanted, (first, end, top) => {
      const row = isFresh.subarray(first, end);
      const [from, to] = [row.indexOf(0), row.lastIndexOf(0) + 1].map((at) => SQUARE * ((first % this.columns) + at));
      if (row.includes(0)) includeRect(stale, { xMin: from, yMin: top, xMax: to, yMax: top + SQUARE });
    });
    if (areaOf(stale) > 0) this.draw(scene, intersect(stale, area));
  }

  private draw(scene: Scene, window: Rect): void {
    const { xMin, yMin, xMax, yMax } = window;
    const drawn = renderToPixels(scene, { width: xMax - xMin, height: yMax - yMin, view: translation(-xMin, -yMin) });
    const { xMax: width, yMax: height } = this.area;
    if (areaOf(window) === width * height) this.pixels = drawn;
    else {
      this.pixels ??= { width, height, data: new Uint8ClampedArray(4 * width * height) };
      copyPixels(drawn, xMin, yMin, this.pixels, 0, 0);
    }
    this.eachRow(window, (first, end) => this.isFresh.fill(1, first, end));
  }

  /** Visits the squares that a box touches, a row at a time. */
  private eachRow(box: Rect, visit: (first: number, end: number, top: number) => void): void {
    const part = intersect(box, this.area);
    if (areaOf(part) === 0) return;
    const [left, right] = [Math.floor(part.xMin / SQUARE), Math.ceil(part.xMax / SQUARE)];
    for (let row = Math.floor(part.yMin / SQUARE); row * SQUARE < part.yMax; row++)
      visit(row * this.columns + left, row * this.columns + right, row * SQUARE);
  }
}
