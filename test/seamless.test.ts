import { createRenderer, Path, Scene } from 'pochoir';
import { describe, expect, test } from 'vitest';
import { replay } from '../bench/drawing.js';
import { counties } from '../bench/drawings.js';
import { backends, device } from './support/gpu.js';
import { exactAreas } from './support/oracle.js';
import { expectColor, pathOf, pixelAt, rect, sceneWith, seededRandom } from './support/pixels.js';

function triangleMesh(random) {
  const points = Array.from({ length: 13 }, (_, row) =>
    Array.from({ length: 13 }, (_, column) => [column, row].map((index) => 4.1 * index - 4 + 1.9 * random())),
  );
  return points.slice(1).flatMap((row, y) =>
    row.slice(1).flatMap((corner, x) => [
      [points[y][x], points[y][x + 1], corner],
      [points[y][x], points[y + 1][x], corner],
    ]),
  );
}

function countyScene(seamless) {
  const scene = new Scene();
  const group = scene.group({ seamless });
  const whole = new Path();
  for (const outline of counties().outlines) {
    group.fill(replay(outline, new Path()), 'teal');
    replay(outline, whole);
  }
  return { scene, land: sceneWith((s) => s.fill(whole, 'black')) };
}

describe.each(backends)('%s', (_, draw) => {
  test.each([1, 0.4])('each pixel of a triangle mesh is the area-weighted mean, at alpha %d', async (alpha) => {
    const random = seededRandom(3);
    const scene = new Scene();
    const group = scene.group({ seamless: true });
    const expected = Array.from({ length: 40 * 40 }, () => [0, 0, 0, 255 * alpha]);
    for (const triangle of triangleMesh(random)) {
      const color = [0, 1, 2].map(() => Math.floor(256 * random()));
      group.fill(pathOf([triangle]), `rgb(${color.join(' ')} / ${alpha})`);
      exactAreas([triangle], 40, 40).forEach((area, pixel) => {
        for (let channel = 0; channel < 3; channel++) expected[pixel][channel] += area * color[channel];
      });
    }
    const pixels = await draw(scene, { width: 40, height: 40 });
    for (const [i, color] of expected.entries()) expectColor(pixelAt(pixels, i % 40, Math.floor(i / 40)), color);
  });

  test('no background leaks through the county map, though it does without the option', async () => {
    const size = { width: 1024, height: 1024 };
    const { scene, land } = countyScene(true);
    const inner = (await draw(land, size)).data;
    const leaks = ({ data }) => data.filter((alpha, i) => i % 4 === 3 && inner[i] === 255 && alpha < 254).length;
    expect(leaks(await draw(scene, size))).toBe(0);
    scene.children[0].seamless = false;
    expect(leaks(await draw(scene, size))).toBeGreaterThan(50_000);
  });

  test('curved borders meet at any zoom, whatever was drawn before', async () => {
    const scene = new Scene();
    const group = scene.group({ seamless: true });
    const disc = new Path().arc(16, 16, 9.3, 0, 7);
    await draw(
      sceneWith((s) => s.fill(disc, 'red')),
      { width: 8, height: 8, view: [8, 0, 0, 8, -200, -128] },
    );
    group.fill(disc, '#f008');
    group.fill(rect(-50, -50, 150, 150).moveTo(25.3, 16).arc(16, 16, 9.3, 0, -7, true), '#00f8');
    for (const scale of [1, 3, 100, 1e4]) {
      const { data } = await draw(scene, {
        width: 32,
        height: 32,
        view: [scale, 0, 0, scale, 16 - 21.58 * scale, 16 - 23.44 * scale],
      });
      expect(data.filter((alpha, i) => i % 4 === 3 && Math.abs(alpha - 0x88) > 1)).toHaveLength(0);
    }
  });

  test("whole pixels of a true overlap are in painter's order, and a backdrop in the group does not leak", async () => {
    const scene = new Scene();
    const group = scene.group({ seamless: true });
    group.fill(rect(0, 0, 4, 1), 'lime');
    group.fill(rect(0, 0, 1.25, 1), 'red');
    group.group().fill(rect(1.25, 0, 1.75, 1), 'blue');
    group.fill(rect(2, 0, 2, 1), 'rgb(255 255 255 / 0.2)');
    const pixels = await draw(scene, { width: 4, height: 1 });
    expectColor(pixels.data, [255, 0, 0, 255, 63.75, 0, 191.25, 255, 51, 51, 255, 255, 51, 255, 51, 255]);
  });

  test('a layer inside the group goes over what is before it', async () => {
    const scene = new Scene();
    const group = scene.group({ seamless: true });
    group.fill(rect(0, 0, 2, 1), 'red');
    group.group({ opacity: 0.6 }).fill(rect(0, 0, 2, 1), 'blue');
    group.fill(rect(1, 0, 1, 1), 'lime');
    expectColor((await draw(scene, { width: 2, height: 1 })).data, [102, 0, 153, 255, 0, 255, 0, 255]);
  });
});

test.each([0, 0.7])('long wedges that meet in one tile fit a small budget, turned by %d', async (angle) => {
  const [size, middle, count, memoryBudget] = [24, 12.3, 12, 2 ** 15];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const spoke = (i, turn) => [Math.cos, Math.sin].map((of) => 300 * of((2 * Math.PI * i) / count + turn));
  const scene = new Scene();
  const group = scene.group({ seamless: true, opacity: 0.8, transform: [cos, sin, -sin, cos, middle, middle] });
  const expected = Array.from({ length: size * size }, () => [0, 0, 0, 0.8 * 255]);
  for (let i = 0; i < count; i++) {
    group.fill(pathOf([[[0, 0], spoke(i, 0), spoke(i + 1, 0)]]), `rgb(${20 * i} 0 0)`);
    const placed = [[0, 0], spoke(i, angle), spoke(i + 1, angle)].map(([x, y]) => [x + middle, y + middle]);
    exactAreas([placed], size, size).forEach((area, pixel) => {
      expected[pixel][0] += area * 20 * i;
    });
  }
  const frugal = await createRenderer({ device, memoryBudget });
  const pixels = await frugal.renderToPixels(scene, { width: size, height: size });
  for (const [i, color] of expected.entries()) expectColor(pixelAt(pixels, i % size, Math.floor(i / size)), color);
  expect(frugal.stats.workingBytes).toBeLessThanOrEqual(memoryBudget);
  frugal.destroy();
});
