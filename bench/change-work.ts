import { STEPS, viewOf } from './animations.js';
import type { Drawing } from './drawing.js';
import { GpuBench } from './gpu.js';
import { liveScene } from './live-scene.js';
import { count, ms, printTable } from './report.js';

/** Counts the work in one frame of each scene that changes, which is the same on any GPU. */
export async function countChanges(device: GPUDevice, drawings: readonly Drawing[]): Promise<void> {
  const rows: string[][] = [];
  for (const drawing of structuredClone(drawings)) {
    const { scene, apply } = liveScene(drawing);
    const bench = await GpuBench.open(device, { timing: true, counting: true });
    for (let frame = 0; frame < 5; frame++) {
      apply(STEPS[drawing.name](drawing, frame));
      await bench.frame(scene, viewOf(drawing, frame));
    }
    const { sketchedShapes, uploadedShapes, redrawnTiles, times } = bench.renderer.stats;
    const { pairs, longestWalk, longestList } = bench.counts;
    const slowest = Object.entries(times ?? {})
      .sort((a, b) => b[1] - a[1])
      .slice(0, 3);
    const counts = [uploadedShapes, sketchedShapes, redrawnTiles, pairs, longestWalk, longestList].map(count);
    rows.push([drawing.name, ...counts, slowest.map(([stage, taken]) => `${stage} ${ms(taken)}`).join(', ')]);
    bench.close();
  }
  printTable(
    `Work in one frame of a scene that changes (${device.adapterInfo.description})`,
    ['Scene', 'Shapes sent', 'Encoded', 'Tiles drawn', 'Pairs', 'Longest walk', 'Longest list', 'Slowest stages, ms'],
    rows,
  );
}
