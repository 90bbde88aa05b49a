import { rectAreaBelow } from 'pochoir/geometry';
import { expect, test } from 'vitest';
import kernel from '../shaders/kernel.wgsl?raw';
import { device, readBuffer } from './support/gpu.js';
import { seededRandom } from './support/pixels.js';

/** Where the printed kernel goes wrong, with the right areas. */
const FAULTS = [
  ['q1y takes the wrong coordinate', [-1, 0, 2, 0.9, 0, 1, 0, 1], 0.45],
  ['heights are taken from 0', [0.25, 5.25, 0.75, 5.75, 0, 1, 5, 6], 0.25],
  ['segment above', [0.25, 2, 0.75, 3, 0, 1, 0, 1], 0.5],
  ['segment beside', [2, 0.25, 3, 0.75, 0, 1, 0, 1], 0],
  ['horizontal', [0.25, 0.5, 0.75, 0.5, 0, 1, 0, 1], 0.25],
  ['vertical', [0.5, 0.25, 0.5, 0.75, 0, 1, 0, 1], 0],
];

/** Half of them lie on a grid, to hit borders, corners, and level and upright segments. */
function randomCases(count) {
  const random = seededRandom(1);
  return Array.from({ length: count }, (_, i) => {
    const near = (origin) => Math.fround(origin + (i % 2 ? 4 * random() - 1.5 : Math.floor(8 * random()) / 2 - 1.5));
    const [u, v] = [i % 3 === 0 ? 0 : 5, i % 5 === 0 ? 0 : -3];
    return [near(u), near(v), near(u), near(v), u, u + 1, v, v + (i % 7 === 0 ? 2 : 1)];
  });
}

function integrate([px, py, qx, qy, u0, u1, v0, v1]) {
  const [from, to] = [Math.max(Math.min(px, qx), u0), Math.min(Math.max(px, qx), u1)];
  let sum = 0;
  for (let i = 0; i < 4000 && from < to; i++) {
    const x = from + ((to - from) * (i + 0.5)) / 4000;
    sum += ((Math.min(Math.max(py + ((qy - py) * (x - px)) / (qx - px), v0), v1) - v0) * (to - from)) / 4000;
  }
  return sum;
}

async function runWgsl(cases) {
  const code = `${kernel}
    @group(0) @binding(0) var<storage, read_write> cases: array<array<f32, 8>>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      let c = cases[id.x];
      cases[id.x][0] = rectAreaBelow(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]);
    }`;
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const buffer = device.createBuffer({ size: 32 * cases.length, usage: 128 | 8 | 4 });
  device.queue.writeBuffer(buffer, 0, new Float32Array(cases.flat()));
  const bytes = await readBuffer(buffer.size, (encoder, target) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: [{ binding: 0, resource: { buffer } }],
      }),
    );
    pass.dispatchWorkgroups(cases.length);
    pass.end();
    encoder.copyBufferToBuffer(buffer, 0, target, 0, buffer.size);
  });
  return new Float32Array(bytes).filter((_, i) => i % 8 === 0);
}

test.each(FAULTS)('mends the fault: %s', async (_, args, area) => {
  expect(rectAreaBelow(...args)).toBeCloseTo(area, 12);
  expect((await runWgsl([args]))[0]).toBeCloseTo(area, 6);
});

test('is the integral, with the ends in either order', () => {
  for (const args of randomCases(2000)) {
    const [px, py, qx, qy, ...rest] = args;
    expect(rectAreaBelow(...args), `${args}`).toBeCloseTo(integrate(args), 6);
    expect(rectAreaBelow(qx, qy, px, py, ...rest)).toBeCloseTo(rectAreaBelow(...args), 12);
  }
});

test('WGSL agrees with TypeScript', async () => {
  const slivers = [
    [0.5, -3, 0.50001, 4, 0, 1, 0, 1],
    [-1e4, 0.5, 1e4, 0.5001, 0, 1, 0, 1],
    [3, 0, 3, 900, 0, 1, 0, 1],
  ];
  const cases = [...randomCases(20_000), ...slivers];
  const results = await runWgsl(cases);
  expect(Math.max(...cases.map((args, i) => Math.abs(results[i] - rectAreaBelow(...args))))).toBeLessThan(1e-5);
});

test('has no branches', () => {
  for (const source of [kernel, rectAreaBelow.toString()]) {
    expect(source.replace(/\/\/.*/g, '')).not.toMatch(/\b(if|switch|for|while|loop)\b|\?|&&|\|\|/);
  }
});
