// Rounded boxes and discs, whose areas cover finds in closed form. The oracle adds up thin rows of each pixel.
import { Path, Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { expect, test } from 'vitest';
import { renderer } from './support/gpu.js';
import { maxByteDifference, seededRandom } from './support/pixels.js';

const SIDE = 88;
const SIZE = { width: SIDE, height: SIDE };

function areaIn(column, row, { x, y, width, height, radius }) {
  const [top, bottom] = [Math.max(row, y), Math.min(row + 1, y + height)];
  let area = 0;
  for (let i = 0; i < 200 && top < bottom; i++) {
    const v = top + ((bottom - top) * (i + 0.5)) / 200;
    const past = Math.max(y + radius - v, v - (y + height - radius), 0);
    const inset = radius - Math.sqrt(radius * radius - past * past);
    area += (Math.max(Math.min(x + width - inset, column + 1) - Math.max(x + inset, column), 0) * (bottom - top)) / 200;
  }
  return area;
}

async function worstError(scene, box, view) {
  const pictures = [await renderer.renderToPixels(scene, { ...SIZE, view }), renderToPixels(scene, { ...SIZE, view })];
  let worst = 0;
  for (let i = 0; i < SIDE * SIDE; i++) {
    const expected = 255 * areaIn(i % SIDE, Math.floor(i / SIDE), box);
    for (const { data } of pictures) worst = Math.max(worst, Math.abs(data[4 * i + 3] - expected));
  }
  return worst;
}

test.each([0.05, 0.4, 1, 2.5, 7, 19, 31.9])(
  'boxes and discs of radius %d have their true area in each pixel, with no stencil',
  async (radius) => {
    const random = seededRandom(3);
    for (const more of [0, 0.3, 11, 900]) {
      const box = {
        x: 12 * random() - 2,
        y: 12 * random() - 2,
        width: 2 * radius + more,
        height: 2 * radius + more * random(),
        radius,
      };
      const scene = new Scene();
      const path = more
        ? new Path().roundRect(0, 0, box.width / 2, box.height / 2, radius / 2)
        : new Path().arc(radius / 2, radius / 2, radius / 2, 0, 2 * Math.PI);
      scene.fill(path, 'black', { transform: [1, 0, 0, -1, 0, box.height / 2] });
      expect(await worstError(scene, box, [2, 0, 0, 2, box.x, box.y])).toBeLessThanOrEqual(1);
      // Place, bin, clear, list and cover.
      expect(renderer.stats.dispatches).toBe(5);
    }
  },
);

test('past the limit of the closed form, a disc stays within the tolerance of curves', async () => {
  const scene = new Scene();
  scene.fill(new Path().arc(40.2, 40.7, 32.01, 0, 2 * Math.PI), 'black');
  expect(await worstError(scene, { x: 8.19, y: 8.69, width: 64.02, height: 64.02, radius: 32.01 })).toBeLessThanOrEqual(
    0.05 * 255,
  );
});

test.each([
  ['upright', [1.3, 0, 0, 1.3, 0.4, 0.1]],
  ['turned', [1.2, 0.3, -0.3, 1.2, 9, -9]],
])('boxes of both kinds mix with other shapes in one range, in a view that is %s', async (_, view) => {
  const random = seededRandom(4);
  const scene = new Scene();
  for (let i = 0; i < 90; i++) {
    const radius = i % 7 ? 1 + 5 * random() : 20 + 10 * random();
    const path = i % 3 ? new Path().arc(0, 0, radius, 0, 2 * Math.PI) : new Path('M0 0L9 2L3 8Z');
    const transform = [1, i % 11 ? 0 : 0.2, 0, 1, 70 * random(), 70 * random()];
    scene.fill(path, `hsl(${4 * i} 70% 50% / ${i % 2 ? 1 : 0.4})`, { transform, fixedSize: i % 5 === 0 });
  }
  const options = { ...SIZE, view, background: 'white' };
  expect(
    maxByteDifference((await renderer.renderToPixels(scene, options)).data, renderToPixels(scene, options).data),
  ).toBeLessThanOrEqual(1);
});

test.each([
  [true, [1.2, 0.2, -0.2, 1.2, 3, -9]],
  [false, [1.1, 0, 0, -1.1, -4, 90]],
  [false, [3, 0, 0, 3, -80, -70]],
])(
  'very many instances, which are culled in blocks, all show, with fixedSize %s in the view %j',
  async (fixedSize, view) => {
    const random = seededRandom(5);
    const scene = new Scene();
    // The first half is spread all over, and the second half runs along a line that leaves the picture.
    const positions = Float32Array.from({ length: 140_000 }, (_, i) =>
      i < 70_000 ? SIDE * random() : (i - 70_000) / 400 + 9 * random(),
    );
    scene.instances(new Path().arc(0.3, -0.2, 0.3, 0, 2 * Math.PI), '#00000018', { positions, fixedSize });
    const options = { ...SIZE, view, background: 'white' };
    expect(
      maxByteDifference((await renderer.renderToPixels(scene, options)).data, renderToPixels(scene, options).data),
    ).toBeLessThanOrEqual(1);
  },
);
