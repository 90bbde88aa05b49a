// The GPU and the CPU share a planner, so comparing the two cannot catch its mistakes. These images can. They only guard
// against change: after one that is meant, run this file with UPDATE_REFERENCES=1, and look at what it writes.
import { readFileSync } from 'node:fs';
import { Scene } from 'pochoir';
import { writePng } from 'pochoir/node';
import { expect, test } from 'vitest';
import { decodePng } from '../bench/decode-png.js';
import { createTarget, onCpu, onGpu, readTexture, renderer } from './support/gpu.js';
import { maxByteDifference, maxDifference, premultiply } from './support/pixels.js';
import { REFERENCE_SCENES, REFERENCE_SIZE } from './support/reference-scenes.js';

test.each(Object.entries(REFERENCE_SCENES))('%s is drawn as in its reference image', async (name, build) => {
  const scene = new Scene();
  await build(scene);
  const file = `test/reference/${name.replace(' ', '-')}.png`;
  const onHost = await onCpu(scene, REFERENCE_SIZE);
  if (process.env.UPDATE_REFERENCES) await writePng(file, onHost);
  const expected = await decodePng(readFileSync(file));
  expect(maxDifference(onHost, expected)).toBeLessThanOrEqual(1);
  expect(maxDifference(await onGpu(scene, REFERENCE_SIZE), expected)).toBeLessThanOrEqual(2);
  const target = createTarget(REFERENCE_SIZE.width, REFERENCE_SIZE.height);
  renderer.render(scene, target, REFERENCE_SIZE);
  expect(maxByteDifference((await readTexture(target)).data, premultiply(expected))).toBeLessThanOrEqual(2);
});
