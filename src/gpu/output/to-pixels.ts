// The GPU's side of `renderToPixels`.
import { multiply, translation } from '../../base/matrix.js';
import type { FrameSettings } from '../../plan/options.js';
import type { Pane } from '../../plan/panes.js';
import type { Pixels } from '../../scene/bitmap.js';
import type { Scene } from '../../scene/scene.js';
import type { Engine } from '../engine.js';
import { ENCODINGS } from '../layout.js';
import { COPY_DST, MAP_READ } from '../memory/flags.js';
import { waitOn } from '../waiting.js';
import { framebufferBytes, strideOf } from './framebuffers.js';

/** Draws and reads back some rows with one wait, since some browsers look for finished work only ten times a second. */
async function drawRows(
  engine: Engine,
  scene: Scene,
  settings: FrameSettings,
  tracksDamage: boolean,
  out: Uint8ClampedArray,
): Promise<void> {
  const reads: { pane: Pane; buffer: GPUBuffer }[] = [];
  try {
    const frame = engine.plan(scene, settings, { encoding: ENCODINGS.STRAIGHT, isStill: true, tracksDamage });
    engine.submit(frame, engine, (recorder, pane, framebuffer) => {
      const bytes = framebufferBytes(pane, ENCODINGS.STRAIGHT);
      const buffer = engine.buffers.create('read-back', bytes, MAP_READ | COPY_DST);
      reads.push({ pane, buffer });
      recorder.encoder.copyBufferToBuffer(framebuffer, 0, buffer, 0, bytes);
    });
    const mapped = Promise.allSettled(reads.map(({ buffer }) => buffer.mapAsync(MAP_READ)));
    const { verdict } = engine;
    await waitOn(engine.device, Promise.all([mapped, verdict, engine.buffers.settled]));
    const lost = await verdict;
    if (lost) throw lost;
    if (engine.buffers.shortage) throw new Error(`The GPU is out of memory: ${engine.buffers.shortage.message}`);
    for (const result of await mapped) if (result.status === 'rejected') throw result.reason;
    for (const { pane, buffer } of reads) {
      const rows = new Uint8Array(buffer.getMappedRange());
      const stride = 4 * strideOf(pane);
      for (let y = 0; y < pane.height; y++)
        out.set(rows.subarray(y * stride, y * stride + 4 * pane.width), 4 * ((pane.y + y) * settings.width + pane.x));
    }
  } finally {
    for (const { buffer } of reads) engine.buffers.release(buffer);
  }
}

/** Draws a scene and reads it back, about `readBytes` at a time. Neither texture limits nor buffer limits bound its size. */
export async function drawToPixels(
  engine: Engine,
  scene: Scene,
  settings: FrameSettings,
  tracksDamage: boolean,
  readBytes: number,
): Promise<Pixels> {
  const { width, height } = settings;
  const data = new Uint8ClampedArray(4 * width * height);
  const rows = Math.max(Math.floor(readBytes / (4 * width)), 1);
  for (let y = 0; y < height; y += rows) {
    const band = { ...settings, height: Math.min(rows, height - y), view: multiply(translation(0, -y), settings.view) };
    await drawRows(engine, scene, band, tracksDamage, data.subarray(4 * y * width));
  }
  return { width, height, data };
}
