// Runs as it is in Deno, in Firefox and in Node, against the build that needs no bundler.
import { renderToPixels } from '../../dist/browser/cpu.js';
import * as pochoir from '../../dist/browser/index.js';

const { createRenderer, imagePaint, linearGradient, Path, Scene } = pochoir;
// The host and the GPU flatten curves to different points, so the tolerance is one at which both are within 1/255.
const SIZE = { width: 96, height: 80, background: '#fed', tolerance: 0.002 };
const star = () => new Path('M48 4L74 76L8 30H90L22 76Z');
const curve = () => new Path('M6 70C30-40 70 120 90 10L50 12');
const stops = [
  [0, 'gold'],
  [1, '#00f8'],
];

const SCENES = {
  fills(scene) {
    scene.fill(star(), '#c008', { rule: 'evenodd', transform: [0.9, 0.2, -0.1, 0.8, 9, 0] });
    scene.fill(new Path().arc(40, 40, 22, 0, 7), linearGradient({ from: [20, 0], to: [60, 30], stops }));
  },
  strokes: (scene) => scene.stroke(curve(), '#0488', { width: 7, join: 'round', cap: 'square', dash: [40, 9] }),
  layers(scene) {
    const group = scene.group({ clip: star(), blend: 'multiply', opacity: 0.8 });
    const data = Uint8Array.from({ length: 64 }, (_, i) => (i * 97) % 256);
    group.fill(
      new Path().rect(0, 0, 96, 80),
      imagePaint({ width: 4, height: 4, data }, { repeat: 'repeat', transform: [5, 1, 0, 5, 0, 0] }),
    );
    group.mask('luminance').fill(new Path().arc(48, 40, 30, 0, 7), '#ccc');
  },
  instances(scene) {
    const positions = Float32Array.from({ length: 400 }, (_, i) => (i * 37.7) % 90);
    scene.instances(new Path().arc(0, 0, 2.5, 0, 7), '#0608', { positions });
  },
  filters: (scene) => scene.group({ filter: 'drop-shadow(3px 4px 5px navy) sepia(0.5)' }).fill(star(), 'teal'),
  seamless(scene) {
    const group = scene.group({ seamless: true, clip: star() });
    for (const paint of ['red', '#00f8']) group.fill(star(), paint);
    group.stroke(curve(), 'white', { width: 3 });
  },
};

function largestDifference(a, b) {
  return a.data.reduce((most, value, i) => Math.max(most, Math.abs(value - b.data[i])), 0);
}

/** How far each scene is from the CPU's picture, with its outlines made on the host and on the GPU. */
export async function compare(gpu, adapterOptions = {}) {
  const adapter = await gpu.requestAdapter(adapterOptions);
  if (!adapter) throw new Error('There is no adapter');
  const device = await adapter.requestDevice();
  device.pushErrorScope('validation');
  const differences = {};
  for (const sketchesAll of [false, true]) {
    const renderer = await createRenderer({ device, sketchesAll });
    for (const [name, build] of Object.entries(SCENES)) {
      const [scene, twin] = [new Scene(), new Scene()];
      for (const each of [scene, twin]) build(each);
      const difference = largestDifference(await renderer.renderToPixels(scene, SIZE), renderToPixels(twin, SIZE));
      differences[`${name}${sketchesAll ? ', sketched' : ''}`] = difference;
    }
    renderer.destroy();
  }
  const error = (await device.popErrorScope())?.message ?? null;
  device.destroy();
  return { differences, error };
}
