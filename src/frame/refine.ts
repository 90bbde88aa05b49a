import { maxStretch } from '../geometry/matrix.js';
import type { Plan } from './plan.js';

const BUDGET_MS = 0.75;
/** Outlines that need nothing are quick to pass, but not free. */
const MAX_VISITS = 2000;

/**
 * While the view zooms in, spends a little of each frame flattening visible curves for the next
 * step, so that reaching the step does not stall. The picture does not depend on how far it gets.
 */
export function refineAhead({ list, view, items, count }: Plan): void {
  const { zoom, outlines } = list;
  const scale = maxStretch(view[0], view[1], view[2], view[3]);
  const isZoomingIn = scale > zoom.scale;
  zoom.scale = scale;
  if (!isZoomingIn) return;
  const deadline = performance.now() + BUDGET_MS;
  for (let visits = Math.min(count, MAX_VISITS); visits > 0; visits--) {
    zoom.nextDraw = (zoom.nextDraw + 1) % count;
    try {
      if (outlines[items[zoom.nextDraw]]?.prepareFinerStep() && performance.now() > deadline) return;
    } catch {
      // The finer step is past a limit. The frame that needs it will say so.
      return;
    }
  }
}
