import { maxStretch } from '../geometry/matrix.js';
import type { Plan } from './plan.js';

const BUDGET_MS = 0.4;
/** Draws that need nothing are quick to pass, but not free. */
const MAX_VISITS = 500;

/**
 * While the view zooms in, spends a little of each frame flattening visible curves for the next
 * step, so that reaching the step does not stall. The picture does not depend on how far it gets.
 */
export function refineAhead({ list, view, count, items, clusters }: Plan): void {
  const { zoom } = list;
  const scale = maxStretch(view[0], view[1], view[2], view[3]);
  const isZoomingIn = scale > zoom.scale;
  zoom.scale = scale;
  if (!isZoomingIn || !list.hasCurves) return;
  const deadline = performance.now() + BUDGET_MS;
  try {
    for (let visits = Math.min(count, MAX_VISITS); visits > 0; visits--) {
      const draw = zoom.nextDraw % count;
      const run = clusters[draw]?.run;
      if (!run) list.outlines[items[draw]]?.prepareFinerStep();
      else if (!run.prepareFinerStep(deadline)) return;
      zoom.nextDraw = draw + 1;
      if (performance.now() > deadline) return;
    }
  } catch {
    // The finer step is past a limit. The frame that needs it will say so.
    list.hasCurves = false;
  }
}
