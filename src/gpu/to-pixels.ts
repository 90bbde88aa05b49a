import type { FrameSettings } from '../frame/options.js';
import type { Pixels } from '../scene/bitmap.js';
import type { Scene } from '../scene/scene.js';
import type { Engine } from './engine.js';
import { COPY_DST, MAP_READ } from './flags.js';
import { ENCODINGS } from './layout.js';
import { waitOn } from './waiting.js';

/** Draws a scene and reads it back batch by batch, so that neither texture limits nor the picture's size bound it. */
export async function drawToPixels(engine: Engine, scene: Scene, settings: FrameSettings): Promise<Pixels> {
  const { width, height } = settings;
  const job = engine.plan(scene, settings, { encoding: ENCODINGS.STRAIGHT });
  const data = new Uint8ClampedArray(4 * width * height);
  const largest = job.batches.reduce((most, batch) => Math.max(most, batch.work.sizes.picture), 0);
  const readable = engine.buffers.create('read-back', largest, MAP_READ | COPY_DST);
  try {
    for (const batch of job.batches) {
      engine.submitBatch(job, batch, (encoder, _, { picture }) => {
        encoder.copyBufferToBuffer(picture.buffer, picture.offset ?? 0, readable, 0, batch.work.sizes.picture);
      });
      // Nothing is awaited while pixels wait in the work buffer for the next batch.
      if (batch.handover.suspends) continue;
      await waitOn(engine.device, readable.mapAsync(MAP_READ));
      const rows = new Uint8Array(readable.getMappedRange());
      const stride = 4 * batch.stride;
      const corner = (batch.pane.area.y + batch.area.y) * width + batch.pane.area.x + batch.area.x;
      for (let y = 0; y < batch.area.height; y++) {
        data.set(rows.subarray(y * stride, y * stride + 4 * batch.area.width), 4 * (corner + y * width));
      }
      readable.unmap();
      if (batch !== job.batches.at(-1)) engine.admit(job);
    }
  } finally {
    engine.buffers.release(readable);
  }
  return { width, height, data };
}
