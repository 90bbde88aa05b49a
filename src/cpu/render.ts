// Plans a frame and draws it on the CPU.
import { checkChoice, checkCount } from '../base/check.js';
import { areaOf, type Rect } from '../base/rect.js';
import { checkFrame, type SizedOptions } from '../plan/options.js';
import { panesOf } from '../plan/panes.js';
import { planScene } from '../plan/planner.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import { CellsRasterizer, DEFAULT_ACCURACY, MAX_ACCURACY } from './cells.js';
import { drawList, PLAN_ON_HOST } from './compositor.js';
import { DeltaRasterizer } from './delta.js';
import { PairsRasterizer } from './pairs.js';
import type { Rasterizer } from './rasterizer.js';
import { Surface } from './surface.js';

const RASTERIZERS = ['delta', 'pairs', 'cells'] as const;
/** The method that turns outlines into coverage. */
export type RasterizerName = (typeof RASTERIZERS)[number];

/** Options of {@link renderToPixels}. */
export interface CpuOptions extends SizedOptions {
  /** Default `'delta'`, the fastest. `'pairs'` is the reference, and `'cells'` works in integers. */
  rasterizer?: RasterizerName;
  /** Steps per pixel for `'cells'`, from 1 to 4096. Default 256. */
  accuracy?: number;
}

/** A picture is drawn in panes. Small ones stay in the processor's cache, but each goes through every shape. */
const PANES = { count: 8, minPixels: 2 ** 18, maxPixels: 2 ** 21 };
/** Bounds the memory of all the open layers of a pane together. */
const MAX_LAYER_PIXELS = 2 ** 23;

interface Workspace {
  readonly delta: DeltaRasterizer;
  floats: Float32Array;
}

/** Kept for the next call while memory allows. A call takes it, since a pattern may start another. */
let idle: WeakRef<Workspace> | undefined;

/** Draws a scene on the CPU, with the same result as the GPU. */
export function renderToPixels(scene: Scene, options: CpuOptions): Pixels {
  const settings = checkFrame(scene, options);
  const name = checkChoice('rasterizer', options.rasterizer ?? 'delta', RASTERIZERS);
  const accuracy = checkCount('accuracy', options.accuracy ?? DEFAULT_ACCURACY, MAX_ACCURACY);
  const { width, height, background } = settings;
  const workspace = idle?.deref() ?? { delta: new DeltaRasterizer(), floats: new Float32Array(0) };
  idle = undefined;
  const rasterizer: Rasterizer =
    name === 'delta' ? workspace.delta : name === 'pairs' ? new PairsRasterizer() : new CellsRasterizer(accuracy);
  const words = new Int32Array(width * height);
  scene.refresh();
  const panePixels = Math.min(Math.max((width * height) / PANES.count, PANES.minPixels), PANES.maxPixels);

  for (const pane of panesOf(settings, panePixels)) {
    const size = pane.width * pane.height;
    if (workspace.floats.length < 4 * size) workspace.floats = new Float32Array(4 * size);
    const isFullWidth = pane.width === width;
    const paneWords = isFullWidth ? words.subarray(pane.y * width, pane.y * width + size) : new Int32Array(size);
    const surface = new Surface(0, 0, pane.width, pane.height, paneWords, workspace.floats);
    if (background) {
      surface.setBrush(background);
      for (let y = 0; y < pane.height; y++) surface.span(y, 0, pane.width, 1);
    }
    const drawRows = (window: Rect): void => {
      const list = planScene(scene, pane.view, pane.space, window, PLAN_ON_HOST);
      const middle = (window.yMin + window.yMax) >> 1;
      if (list.maxDepth * areaOf(window) <= MAX_LAYER_PIXELS || middle === window.yMin)
        drawList(list, rasterizer, surface);
      else for (const half of [{ yMax: middle }, { yMin: middle }]) drawRows({ ...window, ...half });
    };
    drawRows(pane.space.pane);
    surface.finish();
    for (let y = 0; y < pane.height && !isFullWidth; y++) {
      words.set(paneWords.subarray(y * pane.width, (y + 1) * pane.width), (pane.y + y) * width + pane.x);
    }
  }
  idle = new WeakRef(workspace);
  return { width, height, data: new Uint8ClampedArray(words.buffer) };
}
