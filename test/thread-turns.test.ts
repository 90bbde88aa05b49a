// A thread that loops for long stalls a real GPU, so each loop of the stages that solve pixels is made to count its turns.
import { createRenderer, Path, Scene } from 'pochoir';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LIST_COUNT } from '../src/gpu/layout.js';
import { device, onCpu, readBuffer } from './support/gpu.js';
import { maxDifference, pathOf, rect, seededRandom } from './support/pixels.js';

/** The most goes in the worklist's spare count. */
function counting(code) {
  if (!code.includes('fn startOf')) return code;
  const counted = code.replace(/\/\/.*/g, '').replace(/\b(loop|(for|while) \(.*?\)) {/g, '$& countTurn();');
  return `${counted} var<private> turnsTaken: u32;
    fn countTurn() { turnsTaken++; if (turnsTaken % 256u == 0u) { atomicMax(&worklist.counts[${LIST_COUNT}], turnsTaken); } }`;
}

const ray = (i, count) => [
  8.4 + 30 * Math.cos((2 * Math.PI * i) / count),
  8.6 + 30 * Math.sin((2 * Math.PI * i) / count),
];
const lines = (count) => (scene) => {
  for (let i = 0; i < count; i++)
    scene.stroke(pathOf([[ray(i, 2 * count), ray(i + count, 2 * count)]], false), `hsl(${9 * i} 80% 50% / 0.3)`, {
      width: 0.7,
    });
};
const pie = (count) => (scene) => {
  for (let i = 0; i < count; i++)
    scene.fill(pathOf([[[8.4, 8.6], ray(i, count), ray(i + 1, count)]]), `hsl(${9 * i} 80% 50%)`);
};

test.each([
  ['60 translucent lines meet', lines(60)],
  ['12 translucent lines meet', lines(12)],
  ['a pie has 30 wedges', pie(30)],
  ['a pie has 1,000 wedges', pie(1000)],
  [
    '300 seamless groups lie in one tile',
    (scene) => {
      scene.seamless = false;
      for (let i = 0; i < 300; i++) pie(3)(scene.group({ seamless: true, opacity: 0.1 }));
    },
  ],
  [
    'seamless groups lie within one',
    (scene) => {
      for (let i = 0; i < 20; i++) {
        scene.group({ clip: new Path().arc(8, 8, 3 + i / 4, 0, 7) }).fill(rect(2.5, 2.5, 9 + i / 3, 9), '#0a08');
        pie(5)(scene.group({ seamless: true, blend: 'screen', opacity: 0.2 }));
      }
    },
  ],
  [
    'a scribble crosses itself in every pixel',
    (scene) => {
      const random = seededRandom(5);
      scene.seamless = false;
      scene.fill(pathOf([Array.from({ length: 900 }, () => [4 + 8 * random(), 4 + 8 * random()])]), 'black');
    },
  ],
])('no thread turns more than 2^15 times where %s', async (name, build) => {
  const { createShaderModule } = device;
  const spy = vi
    .spyOn(device, 'createShaderModule')
    .mockImplementation((descriptor) =>
      createShaderModule.call(device, { ...descriptor, code: counting(descriptor.code) }),
    );
  onTestFinished(() => spy.mockRestore());
  const renderer = await createRenderer({ device, encodesAll: name.includes('scribble') });
  const scene = new Scene({ seamless: true });
  build(scene);
  const size = { width: 16, height: 16, background: 'white' };
  const pixels = await renderer.renderToPixels(scene, size);
  const { buffer, offset } = renderer.engine.encoder.bindings.parts.worklist;
  const [turns] = new Uint32Array(
    await readBuffer(4, (encoder, copy) => encoder.copyBufferToBuffer(buffer, offset + 4 * LIST_COUNT, copy, 0, 4)),
  );
  expect(turns).toBeGreaterThan(0);
  expect(turns).toBeLessThanOrEqual(2 ** 15);
  // The CPU samples the same pixels at the same points, but it removes the overlaps of a single path exactly.
  expect(maxDifference(pixels, await onCpu(scene, size))).toBeLessThanOrEqual(name.includes('scribble') ? 10 : 2);
});
