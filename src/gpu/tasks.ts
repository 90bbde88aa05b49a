// Splits a window into tasks, each of which fits the GPU's buffers.
import { areaOf, type Rect } from '../base/rect.js';
import type { DisplayList } from '../plan/display-list.js';
import type { PlanOptions } from '../plan/draw-state.js';
import type { Drawn } from '../plan/history.js';
import type { Pane } from '../plan/panes.js';
import type { Batch } from './batch.js';
import { batchesOf, type Limits, partsOf } from './batching.js';
import { FilterAtlas } from './memory/filter-atlas.js';

/** The most bytes that the filters of one display list may take. A window that needs more is drawn in parts. */
export const MAX_FILTER_ATLAS_BYTES = 2 ** 27;

/** A display list that fits the GPU's buffers, with the work that its filters need first. */
export interface Task {
  readonly list: DisplayList;
  readonly batches: readonly Batch[];
  readonly filters: { readonly filterAtlas: FilterAtlas; readonly sources: readonly Task[] } | undefined;
}

/** Plans a window, in as many parts as `limits` demand. */
export function tasksFor(
  window: Rect,
  listFor: (window: Rect) => DisplayList,
  options: PlanOptions,
  limits: Limits,
): Task[] {
  const list = listFor(window);
  const filterAtlas = list.filters.length > 0 ? new FilterAtlas(list.filters) : undefined;
  const filterExcess = (filterAtlas?.bytes ?? 0) / Math.min(MAX_FILTER_ATLAS_BYTES, limits.binding);
  const batches = filterExcess > 1 ? filterExcess : batchesOf(list, limits);
  if (typeof batches === 'number') {
    list.encoding.close();
    const parts = partsOf(window, batches);
    if (!parts)
      throw new RangeError(
        `The filters over one tile need more than ${MAX_FILTER_ATLAS_BYTES} bytes: use fewer, or narrower blurs`,
      );
    return parts.flatMap((part) => tasksFor(part, listFor, options, limits));
  }
  const sources =
    filterAtlas && areaOf(filterAtlas.window) > 0
      ? tasksFor(filterAtlas.window, (part) => filterAtlas.list(part, options), options, limits)
      : [];
  return [{ list, batches, filters: filterAtlas && { filterAtlas, sources } }];
}

/** Some tasks, and all those that their filters need. */
export function allTasks(tasks: readonly Task[]): Task[] {
  return tasks.flatMap((task) => [task, ...allTasks(task.filters?.sources ?? [])]);
}

/** A pane of the frame, with the tasks that draw it. */
export interface PlannedPane {
  readonly pane: Pane;
  readonly tasks: readonly Task[];
}

export function drawnBy({ list, filters }: Task): Drawn {
  return { list, sources: allTasks(filters?.sources ?? []).map((task) => task.list) };
}
