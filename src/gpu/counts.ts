// Adds up what a planned frame draws and uploads, for `renderer.stats`.
import { tilesIn } from '../base/tiles.js';
import type { Residents } from './memory/residents.js';
import { NO_STATS, type RendererStats } from './stats.js';
import { allTasks, type PlannedPane } from './tasks.js';

export function countFrame(
  panes: readonly PlannedPane[],
  { uploadedSegments, uploadedRecords }: Residents,
): RendererStats {
  const counts = { ...NO_STATS, uploadedSegments, uploadedShapes: uploadedRecords };
  for (const { pane, tasks } of panes) {
    counts.pictureTiles += tilesIn(pane.space.pane);
    for (const { list } of tasks) counts.redrawnTiles += tilesIn(list.window);
    for (const { list, batches } of allTasks(tasks)) {
      counts.batches += batches.length;
      for (const batch of batches) counts.tiles += batch.tileCount;
      for (const { range, geometry } of list.draws) {
        if (range) {
          counts.shapes += range.shown;
          counts.segments += range.segments;
          counts.sketchedShapes += range.encoded;
        } else if (geometry) {
          counts.shapes++;
          counts.uploadedShapes++;
          counts.segments += geometry.segmentCount;
          if (geometry.kind === 'flat') continue;
          counts.sketchedShapes++;
          counts.uploadedSegments += geometry.segmentCount;
        }
      }
    }
  }
  return counts;
}
