// The CPU path's entry point: a whole picture in one call.
import { checkChoice, checkCount } from '../base/check.js';
import { checkFrame, type SizedOptions } from '../plan/options.js';
import { panesOf } from '../plan/panes.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import { DEFAULT_ACCURACY, MAX_ACCURACY } from './cells.js';
import { RASTERIZERS, type RasterizerName } from './names.js';
import { drawWindow, partPixels } from './window.js';

/** Options of {@link renderToPixels}. */
export interface CpuOptions extends SizedOptions {
  /** Default `'delta'`, the fastest. `'pairs'` is the reference, and `'cells'` works in integers. */
  rasterizer?: RasterizerName;
  /** Steps per pixel for `'cells'`, from 1 to 4096. Default 256. */
  accuracy?: number;
}

/** Draws a scene on the CPU, with the same result as the GPU. */
export function renderToPixels(scene: Scene, options: CpuOptions): Pixels {
  const settings = checkFrame(scene, options);
  const rasterizer = checkChoice('rasterizer', options.rasterizer ?? 'delta', RASTERIZERS);
  const accuracy = checkCount('accuracy', options.accuracy ?? DEFAULT_ACCURACY, MAX_ACCURACY);
  const { width, height } = settings;
  const words = new Int32Array(width * height);
  scene.refresh();
  for (const pane of panesOf(settings, partPixels(scene, settings)))
    drawWindow(scene, settings, pane, pane.space.pane, words, { rasterizer, accuracy });
  return { width, height, data: new Uint8ClampedArray(words.buffer) };
}
