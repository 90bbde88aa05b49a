import { createRenderer } from 'pochoir';
import { expect } from 'vitest';
import { EDITED_SIZE, editor, rebuilt } from './edits.js';
import { device, onCpu, onGpu, renderer } from './gpu.js';
import { maxByteDifference, maxDifference, seededRandom } from './pixels.js';

export const whole = await createRenderer({ device, damage: false });

/** Edits a scene at random among `filler` other shapes. Each frame must have the bytes of a fresh scene. */
export async function checkRandomEdits(seed, filler, tolerance, font, frames = 110) {
  const random = seededRandom(seed);
  const state = editor(random, filler, font);
  let partial = 0;
  for (let frame = 0; frame < frames; frame++) {
    const kinds = Array.from({ length: 1 + Math.floor(3 * random()) }, state.edit);
    const options = { ...EDITED_SIZE, view: state.view, background: '#fed', tolerance };
    if (frame % 3 === 0) state.scene.hitTest(100, 80, options);
    const pixels = await onGpu(state.scene, options);
    if (renderer.stats.redrawnTiles < renderer.stats.pictureTiles) partial++;
    const fresh = rebuilt(state.scene);
    expect(
      maxByteDifference(pixels.data, (await whole.renderToPixels(fresh, options)).data),
      `frame ${frame}: ${kinds}`,
    ).toBe(0);
    if (frame % 10 !== 9) continue;
    expect(maxDifference(pixels, await onCpu(state.scene, options)), `frame ${frame} on the CPU`).toBeLessThanOrEqual(
      2,
    );
    const found = (scene) =>
      scene.query({ xMin: 80, yMin: 60, xMax: 95, yMax: 70 }, options).map(({ transform }) => transform);
    expect(found(state.scene)).toEqual(found(fresh));
  }
  // A backdrop spreads damage, and so does each label that is hidden or shown.
  expect(partial).toBeGreaterThan(frames * (font ? 0.23 : 0.46));
}
