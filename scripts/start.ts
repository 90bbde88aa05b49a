// Draws the county map through the GPU pipeline to out/counties.png, and checks it against the CPU reference.
import { mkdirSync } from 'node:fs';
import { createRenderer } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { requestDevice, writePng } from 'pochoir/node';
import { SIZE, toScene } from '../bench/drawing.js';
import { counties } from '../bench/drawings.js';
import { maxDifference } from './compare.js';

const OUTPUT = 'out/counties.png';

async function timed<T>(name: string, run: () => T | Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await run();
  console.log(`${name.padEnd(28)}${(performance.now() - start).toFixed(0)} ms`);
  return result;
}

const device = await requestDevice();
console.log(`${'Adapter'.padEnd(28)}${device.adapterInfo.description || device.adapterInfo.device}`);
const renderer = await timed('Shaders', () => createRenderer({ device }));
const scene = toScene(counties());
scene.seamless = true;
const options = { width: SIZE, height: SIZE, background: 'white' };
await timed('First frame, read back', () => renderer.renderToPixels(scene, options));
const pixels = await timed('Next frame, read back', () => renderer.renderToPixels(scene, options));
const reference = await timed('CPU reference', () => renderToPixels(scene, { ...options, rasterizer: 'pairs' }));
const difference = maxDifference(pixels, reference);
console.log(`${'Difference from the CPU'.padEnd(28)}at most ${difference}/255`);
mkdirSync('out', { recursive: true });
await writePng(OUTPUT, pixels);
console.log(
  `Wrote ${scene.children.length.toLocaleString('en')} counties (${renderer.stats.segments.toLocaleString('en')} segments) to ${OUTPUT}`,
);
process.exitCode = difference <= 1 ? 0 : 1;
