// Draws the county map through the GPU pipeline to out/counties.png, and checks it against the CPU reference.
import { mkdirSync } from 'node:fs';
import { createRenderer, type Pixels, type Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { requestDevice, writePng } from 'pochoir/node';
import { SIZE, toScene } from '../bench/drawing.js';
import { counties } from '../bench/drawings.js';
import { maxDifference } from '../bench/score.js';

const OUTPUT = 'out/counties.png';
const OPTIONS = { width: SIZE, height: SIZE, background: 'white' };

async function timed<T>(name: string, run: () => T | Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await run();
  console.log(`${name.padEnd(28)}${(performance.now() - start).toFixed(0)} ms`);
  return result;
}

/** Undefined, having said why, where Dawn does not run. */
async function drawOnGpu(scene: Scene): Promise<Pixels | undefined> {
  const device = await requestDevice().catch((error: Error) => console.log(`Drawing on the CPU. ${error.message}`));
  if (!device) return undefined;
  console.log(`${'Adapter'.padEnd(28)}${device.adapterInfo.description || device.adapterInfo.device}`);
  const renderer = await timed('Shaders', () => createRenderer({ device }));
  await timed('First frame, read back', () => renderer.renderToPixels(scene, OPTIONS));
  return timed('Next frame, read back', () => renderer.renderToPixels(scene, OPTIONS));
}

const scene = toScene(counties());
scene.seamless = true;
const pixels = await drawOnGpu(scene);
const reference = await timed('CPU reference', () => renderToPixels(scene, { ...OPTIONS, rasterizer: 'pairs' }));
if (pixels) {
  const difference = maxDifference(pixels, reference);
  console.log(`${'Difference from the CPU'.padEnd(28)}at most ${difference}/255`);
  if (difference > 1) process.exitCode = 1;
}
mkdirSync('out', { recursive: true });
await writePng(OUTPUT, pixels ?? reference);
console.log(`Wrote ${scene.children.length.toLocaleString('en')} counties to ${OUTPUT}`);
