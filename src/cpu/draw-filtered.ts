// Draws a filtered group into an image, for the primitives that the GPU does not have.
import { multiply, translation } from '../base/matrix.js';
import { NO_SHIFT } from '../base/space.js';
import { toTiles } from '../base/tiles.js';
import type { DrawOnCpu } from '../filter/graph.js';
import { Planner } from '../plan/planner.js';
import { Bitmap } from '../scene/bitmap.js';
import { NONE_HIDDEN } from '../scene/declutter.js';
import { ImagePaint } from '../scene/image.js';
import { drawList, PLAN_ON_HOST } from './compositor.js';
import { DeltaRasterizer } from './delta.js';
import { giveBack } from './pool.js';
import { Surface } from './surface.js';

/** Draws a filtered group for the GPU, which cannot run all of its primitives. */
export const drawFiltered: DrawOnCpu = (group, matrix, box, { pixelRatio, tolerance }) => {
  const [width, height] = [box.xMax - box.xMin, box.yMax - box.yMin];
  const scissor = { xMin: 0, yMin: 0, xMax: width, yMax: height };
  const space = { pane: toTiles(scissor), shift: NO_SHIFT, pixelRatio, tolerance };
  const planner = new Planner(space.pane, PLAN_ON_HOST);
  planner.effects.addFiltered(
    group,
    { matrix: multiply(translation(-box.xMin, -box.yMin), matrix), space, scissor, seam: 0, hidden: NONE_HIDDEN },
    1,
  );
  const surface = Surface.over(scissor);
  drawList(planner.list, new DeltaRasterizer(), surface);
  const floats = surface.toFloats();
  const bytes = new Uint8ClampedArray(4 * width * height);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 255 * floats[i];
  giveBack(floats);
  const bitmap = new Bitmap(width, height, new Uint32Array(bytes.buffer));
  return new ImagePaint(() => bitmap, [width, 0, 0, height, box.xMin, box.yMin], 'no-repeat', false);
};
