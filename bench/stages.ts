import { renderToPixels } from 'pochoir/cpu';
import { TILE } from '../src/base/tiles.js';
import { type Drawing, SIZE, toScene, zoomView } from './drawing.js';
import { GpuBench } from './gpu.js';
import { loadNative } from './native.js';
import { count, median, ms, printTable, time, times } from './report.js';

const STAGES = ['place', 'bin', 'mark', 'clear', 'stencil', 'resolve', 'list', 'cover'] as const;
/** Frames that let the JavaScript engine compile the hot loops. */
const WARM_UP = 12;

/** Times a zooming frame under Dawn stage by stage, and on the CPU beside native Skia. */
export async function profileStages(device: GPUDevice, drawings: readonly Drawing[], rounds: number): Promise<void> {
  const plain = await GpuBench.open(device);
  const timed = await GpuBench.open(device, { timing: true });
  const [stageRows, workRows, cpuRows]: string[][][] = [[], [], []];
  for (const drawing of drawings) {
    const scene = toScene(drawing);
    const drawNative = loadNative(drawing);
    const samples: Record<string, number>[] = [];
    const totals: { host: number; total: number }[] = [];
    // Timing splits the frame into passes, so whole frames are measured without it.
    for (let i = 0; i < WARM_UP + 2 * rounds; i++) totals.push(await plain.frame(scene, zoomView(i)));
    for (let i = 0; i <= rounds; i++) {
      const options = { width: SIZE, height: SIZE, view: zoomView(WARM_UP + i), background: 'white' };
      await timed.frame(scene, options.view);
      samples.push({
        ...timed.renderer.stats.times,
        native: time(() => drawNative(options.view)),
        delta: time(() => renderToPixels(scene, options)),
      });
    }
    const typical = (name: string): number =>
      median(
        name === 'host' || name === 'total'
          ? totals.slice(WARM_UP).map((frame) => frame[name])
          : samples.slice(1).map((sample) => sample[name] ?? Number.NaN),
      );
    const other = (rasterizer: 'pairs' | 'cells'): string =>
      ms(
        median(
          [0, 1, 2].map((i) =>
            time(() =>
              renderToPixels(scene, { width: SIZE, height: SIZE, view: zoomView(i), background: 'white', rasterizer }),
            ),
          ),
        ),
      );
    stageRows.push([drawing.name, ...['total', 'host', ...STAGES, 'native'].map((name) => ms(typical(name)))]);
    cpuRows.push([
      drawing.name,
      ms(typical('delta')),
      ms(typical('native')),
      times(typical('delta') / typical('native')),
      other('cells'),
      other('pairs'),
    ]);

    const counted = await GpuBench.open(device, { timing: true, counting: true });
    await counted.frame(scene, zoomView(0));
    const { shapes, segments, workingBytes } = counted.renderer.stats;
    const { pairs, edgeTiles, listed, longestWalk, longestList } = counted.counts;
    const overdraw = (listed * TILE * TILE) / (SIZE * SIZE);
    workRows.push([
      drawing.name,
      ...[shapes, segments, pairs, edgeTiles, longestWalk, longestList].map(count),
      overdraw.toFixed(2),
      (workingBytes / 2 ** 20).toFixed(1),
    ]);
    counted.close();
  }
  plain.close();
  timed.close();
  printTable(
    `A zooming frame under Dawn, ms (${device.adapterInfo.description})`,
    ['Scene', 'Frame', 'Host', ...STAGES, 'Native Skia, CPU'],
    stageRows,
  );
  printTable(
    'Work in one frame, on any GPU',
    [
      'Scene',
      'Shapes',
      'Segments',
      'Pairs',
      'Edge tiles',
      'Longest walk',
      'Longest list',
      'Blends per pixel',
      'Working MiB',
    ],
    workRows,
  );
  printTable('A zooming frame on the CPU, ms', ['Scene', 'delta', 'Native Skia', 'Ratio', 'cells', 'pairs'], cpuRows);
}
