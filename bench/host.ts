// The host's side of scenes that change, under Node: its time beside native Skia's frame, and what it allocates.
import { getHeapStatistics } from 'node:v8';
import { STEPS, viewOf } from './animations.js';
import type { Drawing } from './drawing.js';
import { GpuBench } from './gpu.js';
import { liveScene } from './live-scene.js';
import { loadNative } from './native.js';
import { count, median, ms, printTable, time } from './report.js';

/** Enough frames for V8 to have optimised what runs for each shape. */
const WARM_UP = 15;

/** A collection in the middle makes the result too low, so the caller takes a median. */
function bytesAllocatedBy(run: () => void): number {
  globalThis.gc?.({ type: 'minor' });
  const before = getHeapStatistics().used_heap_size;
  run();
  return getHeapStatistics().used_heap_size - before;
}

async function measure(device: GPUDevice, original: Drawing, rounds: number): Promise<string[]> {
  const drawing = structuredClone(original);
  const { scene, apply } = liveScene(drawing);
  const native = loadNative(drawing);
  const bench = await GpuBench.open(device);
  const samples: Record<'edits' | 'render' | 'skia' | 'bytes', number[]> = {
    edits: [],
    render: [],
    skia: [],
    bytes: [],
  };
  for (let frame = -WARM_UP; frame < 4 * rounds; frame++) {
    const change = STEPS[drawing.name](drawing, frame + WARM_UP);
    const view = viewOf(drawing, frame + WARM_UP);
    const edits = time(() => apply(change));
    if (frame >= 2 * rounds) {
      // These frames are not timed, since each starts with a collection.
      const bytes = bytesAllocatedBy(() => bench.render(scene, view));
      await bench.finish();
      samples.bytes.push(bytes / Math.max(bench.renderer.stats.uploadedShapes, 1));
      continue;
    }
    const { host } = await bench.frame(scene, view);
    if (frame < 0) continue;
    samples.edits.push(edits);
    samples.render.push(host);
    samples.skia.push(time(() => native(view, change)));
  }
  bench.close();
  const [edits, render, skia, bytes] = Object.values(samples).map(median);
  return [drawing.name, ms(edits), ms(render), ms(skia), ((edits + render) / skia).toPrecision(2), count(bytes)];
}

export async function profileHost(device: GPUDevice, drawings: readonly Drawing[], rounds: number): Promise<void> {
  const rows: string[][] = [];
  for (const drawing of drawings) rows.push(await measure(device, drawing, rounds));
  printTable(
    `The host under Node ${process.versions.node}, ms (${device.adapterInfo.description})`,
    ['Scene', 'Edits', 'Render', 'Native Skia, CPU', 'Host / Skia', 'Bytes that render allocates for a shape sent'],
    rows,
  );
}
