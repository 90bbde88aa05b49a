import { maxStretch } from '../geometry/matrix.js';
import type { Plan } from './plan.js';

const BUDGET_MS = 0.6;
/** Draws that need nothing are quick to pass, but not free. */
const MAX_VISITS = 500;

/** Returns false if time ran out first. */
function refineDraw({ list, items, clusters }: Plan, draw: number, deadline: number): boolean {
  const cluster = clusters[draw];
  const isLate = (item: number): boolean =>
    Boolean(list.outlines[item]?.prepareFinerStep()) && performance.now() > deadline;
  if (!cluster) return !isLate(items[draw]);
  while (cluster.mostDetail < Infinity && cluster.refined < cluster.items.length) {
    if (isLate(cluster.items[cluster.refined++])) return false;
  }
  return true;
}

/**
 * While the view zooms in, spends a little of each frame flattening visible curves for the next
 * step, so that reaching the step does not stall. The picture does not depend on how far it gets.
 */
export function refineAhead(plan: Plan): void {
  const { list, view, count } = plan;
  const { zoom } = list;
  const scale = maxStretch(view[0], view[1], view[2], view[3]);
  const isZoomingIn = scale > zoom.scale;
  zoom.scale = scale;
  if (!isZoomingIn || !list.hasCurves) return;
  const deadline = performance.now() + BUDGET_MS;
  try {
    for (let visits = Math.min(count, MAX_VISITS); visits > 0; visits--) {
      if (!refineDraw(plan, zoom.nextDraw % count, deadline) || performance.now() > deadline) return;
      zoom.nextDraw = (zoom.nextDraw + 1) % count;
    }
  } catch {
    // The finer step is past a limit. The frame that needs it will say so.
    list.hasCurves = false;
  }
}
