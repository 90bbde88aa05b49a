// Plans one window of a frame and draws it on the CPU.
import { areaOf, type Rect } from '../base/rect.js';
import type { DisplayList } from '../plan/display-list.js';
import type { PlanOptions } from '../plan/draw-state.js';
import type { FrameSettings } from '../plan/options.js';
import type { Pane } from '../plan/panes.js';
import { planScene } from '../plan/planner.js';
import { USES } from '../scene/node.js';
import type { Scene } from '../scene/scene.js';
import { CellsRasterizer, DEFAULT_ACCURACY } from './cells.js';
import { drawList, PLAN_ON_HOST } from './compositor.js';
import { DeltaRasterizer } from './delta.js';
import type { RasterizerName } from './names.js';
import { PairsRasterizer } from './pairs.js';
import type { Rasterizer } from './rasterizer.js';
import { Surface } from './surface.js';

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

/** How to draw, apart from what the frame's settings say. */
export interface CpuMethod {
  readonly rasterizer?: RasterizerName;
  readonly accuracy?: number;
  readonly planning?: PlanOptions;
}

/** Draws a window of a pane into the straight RGBA8 words of its picture, and returns the lists that it took. */
export function drawWindow(
  scene: Scene,
  settings: FrameSettings,
  pane: Pane,
  window: Rect,
  picture: Int32Array,
  method: CpuMethod,
): DisplayList[] {
  const { rasterizer: name = 'delta', accuracy = DEFAULT_ACCURACY, planning = PLAN_ON_HOST } = method;
  const workspace = idle?.deref() ?? { delta: new DeltaRasterizer(), floats: new Float32Array(0) };
  idle = undefined;
  const rasterizer: Rasterizer =
    name === 'delta' ? workspace.delta : name === 'pairs' ? new PairsRasterizer() : new CellsRasterizer(accuracy);
  const [width, height] = [window.xMax - window.xMin, window.yMax - window.yMin];
  const first = (pane.y + window.yMin) * settings.width + pane.x + window.xMin;
  const isFullWidth = width === settings.width;
  const words = isFullWidth ? picture.subarray(first, first + width * height).fill(0) : new Int32Array(width * height);
  if (workspace.floats.length < 4 * words.length) workspace.floats = new Float32Array(4 * words.length);
  const surface = new Surface(window.xMin, window.yMin, width, height, words, workspace.floats);
  if (settings.background) {
    surface.setBrush(settings.background);
    for (let y = window.yMin; y < window.yMax; y++) surface.span(y, window.xMin, window.xMax, 1);
  }
  const drawRows = (rows: Rect): DisplayList[] => {
    const list = planScene(scene, pane.view, pane.space, rows, { ...planning, background: settings.background });
    const middle = (rows.yMin + rows.yMax) >> 1;
    if (list.maxDepth * areaOf(rows) > MAX_LAYER_PIXELS && middle > rows.yMin)
      return [...drawRows({ ...rows, yMax: middle }), ...drawRows({ ...rows, yMin: middle })];
    drawList(list, rasterizer, surface);
    return [list];
  };
  const lists = drawRows(window);
  surface.finish();
  for (let y = 0; y < height && !isFullWidth; y++)
    picture.set(words.subarray(y * width, (y + 1) * width), first + y * settings.width);
  idle = new WeakRef(workspace);
  return lists;
}

/** The most pixels of a refreshed scene to draw at a time. */
export function partPixels(scene: Scene, { width, height }: FrameSettings): number {
  // Each part would compute the margins of a blur again.
  if (scene.uses & USES.FILTERS) return PANES.maxPixels / 2;
  return Math.min(Math.max((width * height) / PANES.count, PANES.minPixels), PANES.maxPixels);
}
