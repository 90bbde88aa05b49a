import type { Plan } from '../frame/plan.js';
import type { PlanOptions } from '../frame/planner.js';
import { areaOf, type Rect } from '../geometry/rect.js';
import type { Batch } from './batch.js';
import { batchesOf, type Limits, partsOf } from './batching.js';
import { Sheet } from './sheet.js';

/** The most bytes that the filters of one plan may take. A window that needs more is drawn in parts. */
export const MAX_SHEET_BYTES = 2 ** 27;

/** A plan that fits the GPU's buffers, with the work that its filters need first. */
export interface Task {
  readonly plan: Plan;
  readonly batches: readonly Batch[];
  readonly filters: { readonly sheet: Sheet; readonly sources: readonly Task[] } | undefined;
}

/** Plans a window, in as many parts as `limits` demand. */
export function schedule(window: Rect, planFor: (window: Rect) => Plan, options: PlanOptions, limits: Limits): Task[] {
  const plan = planFor(window);
  const sheet = plan.filters.length > 0 ? new Sheet(plan.filters) : undefined;
  const sheetExcess = (sheet?.bytes ?? 0) / Math.min(MAX_SHEET_BYTES, limits.binding);
  const batches = sheetExcess > 1 ? sheetExcess : batchesOf(plan, limits);
  if (typeof batches === 'number') {
    plan.sketchbook.close();
    const parts = partsOf(window, batches);
    if (!parts)
      throw new RangeError(
        `The filters over one tile need more than ${MAX_SHEET_BYTES} bytes: use fewer, or narrower blurs`,
      );
    return parts.flatMap((part) => schedule(part, planFor, options, limits));
  }
  const sources =
    sheet && areaOf(sheet.window) > 0
      ? schedule(sheet.window, (part) => sheet.plan(part, options), options, limits)
      : [];
  return [{ plan, batches, filters: sheet && { sheet, sources } }];
}

/** Some tasks, and all those that their filters need. */
export function allTasks(tasks: readonly Task[]): Task[] {
  return tasks.flatMap((task) => [task, ...allTasks(task.filters?.sources ?? [])]);
}
