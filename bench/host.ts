import { frameOfView, STEPS } from './animations.js';
import { type Drawing, zoomView } from './drawing.js';
import { GpuBench } from './gpu.js';
import { liveScene } from './live-scene.js';
import { loadNative } from './native.js';
import { count, median, ms, printTable, time } from './report.js';

/** Frames that let the JavaScript engine compile the hot loops. */
const WARM_UP = 12;

/** Times the scenes that change under Dawn, each frame beside the same frame by native Skia. */
export async function profileChanges(device: GPUDevice, drawings: readonly Drawing[], rounds: number): Promise<void> {
  const [timeRows, workRows]: string[][][] = [[], []];
  for (const drawing of drawings) {
    const { scene, apply } = liveScene(drawing);
    const native = loadNative(drawing);
    const samples: { host: number; total: number; skia: number }[] = [];
    const frame = async (bench: GpuBench, index: number): Promise<void> => {
      const change = STEPS[drawing.name](drawing, index);
      const view = zoomView(frameOfView(drawing, index));
      const edits = time(() => apply(change));
      const { host, total } = await bench.frame(scene, view);
      samples.push({ host: edits + host, total: edits + total, skia: time(() => native(view, change)) });
    };
    const plain = await GpuBench.open(device);
    for (let i = 0; i < WARM_UP + 2 * rounds; i++) await frame(plain, i);
    plain.close();
    const [host, total, skia] = (['host', 'total', 'skia'] as const).map((name) =>
      median(samples.slice(WARM_UP).map((sample) => sample[name])),
    );
    timeRows.push([
      drawing.name,
      host.toFixed(2),
      ms(total),
      ms(skia),
      (host / skia).toPrecision(2),
      (total / skia).toPrecision(2),
    ]);

    const counted = await GpuBench.open(device, { timing: true, counting: true });
    for (let i = 0; i < 4; i++) await frame(counted, WARM_UP + 2 * rounds + i);
    const { sketchedShapes, uploadedShapes, redrawnTiles, times } = counted.renderer.stats;
    const { pairs, longestWalk, longestList } = counted.counts;
    const slowest = Object.entries(times ?? {})
      .sort((a, b) => b[1] - a[1])
      .slice(0, 3);
    workRows.push([
      drawing.name,
      ...[uploadedShapes, sketchedShapes, redrawnTiles, pairs, longestWalk, longestList].map(count),
      slowest.map(([stage, taken]) => `${stage} ${ms(taken)}`).join(', '),
    ]);
    counted.close();
  }
  printTable(
    `Scenes that change, under Dawn, ms (${device.adapterInfo.description})`,
    ['Scene', 'Host', 'Frame', 'Native Skia, CPU', 'Host / Skia', 'Frame / Skia'],
    timeRows,
  );
  printTable(
    'Work in one such frame',
    ['Scene', 'Shapes sent', 'Sketched', 'Tiles drawn', 'Pairs', 'Longest walk', 'Longest list', 'Slowest stages, ms'],
    workRows,
  );
}
