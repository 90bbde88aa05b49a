// Inputs that other renderers have drawn wrongly.
import { Path } from 'pochoir';
import { parseSvg } from 'pochoir/svg';
import { describe, expect, test } from 'vitest';
import { backends } from './support/gpu.js';
import { cubicAt, distanceToPolyline } from './support/oracle.js';
import {
  alphaAt,
  expectArea,
  expectColor,
  ink,
  pathOf,
  pixelAt,
  rect,
  sceneWith,
  seededRandom,
} from './support/pixels.js';

const SIZE = { width: 100, height: 100 };
const CRISP = { antialias: false };
const alphas = ({ data }) => [...new Set(data.filter((_, i) => i % 4 === 3))];

describe.each(backends)('%s', (_, draw) => {
  test.each([23, 8, 40, 200])('%i x %i crisp squares paint each pixel once', async (count) => {
    const scene = sceneWith((s) => {
      const side = Math.min(count, 40);
      for (let i = 0; i < side * side; i++) s.fill(rect(i % side, Math.floor(i / side), 1, 1), '#0008', CRISP);
    });
    const size = (100 * Math.min(count, 40)) / count;
    expect(
      alphas(await draw(scene, { width: size, height: size, view: [100 / count, 0, 0, 100 / count, 0, 0] })),
    ).toEqual([0x88]);
  });

  test.each([0, 1])('so do crisp triangles, with %i px of jitter', async (jitter) => {
    const random = seededRandom(1);
    const points = Array.from({ length: 144 }, (_, i) => [
      10.5 * (i % 12) - 7 + jitter * random(),
      10.5 * Math.floor(i / 12) - 7 + jitter * random(),
    ]);
    const scene = sceneWith((s) => {
      for (let i = 0; i < 131; i++)
        for (const third of i % 12 < 11 ? [1, 12] : [])
          s.fill(pathOf([[points[i], points[i + third], points[i + 13]]]), '#0008', CRISP);
    });
    expect(alphas(await draw(scene, SIZE))).toEqual([0x88]);
  });

  test.each([
    ['M0 20H100', 1, 100],
    ['M20 0V100', 1, 100],
    ['M0 20.2H100', 0.1, 100],
    ['M0 20H100', 2, 200],
    ['M0 20H100', 0, 0],
  ])('the crisp stroke %s of width %d has %i pixels', async (data, width, pixels) => {
    for (const nonScaling of [false, true])
      expect(
        ink(
          await draw(
            sceneWith((s) => s.stroke(new Path(data), 'black', { ...CRISP, width, nonScaling })),
            SIZE,
          ),
        ),
      ).toBe(pixels);
  });

  test.each([0, 1e6])('rounding at the end of relative steps is no segment, %d from the origin', async (far) => {
    const scene = sceneWith((s) =>
      s.stroke(new Path(`M${far} 0h20.1h40.2v20.1v40.2h-60.3v-60.3z`), 'black', {
        width: 16,
        join: 'miter',
        miterLimit: 4,
      }),
    );
    expectArea(await draw(scene, { ...SIZE, view: [1, 0, 0, 1, 20 - far, 20] }), 3859.2, 0.001);
  });

  test.each([40, 7.3, 33.333])('a progress ring of radius %d is nothing at 0%% and whole at 100%%', async (radius) => {
    const length = 2 * Math.PI * radius;
    const ring = (dashOffset) =>
      draw(
        sceneWith((s) =>
          s.stroke(new Path().arc(50, 50, radius, 0, 2 * Math.PI), 'black', {
            width: 6,
            cap: 'round',
            dash: [length, length],
            dashOffset,
          }),
        ),
        SIZE,
      );
    expect([ink(await ring(length)), ink(await ring(-length))]).toEqual([0, 0]);
    expectArea(await ring(0), 6 * length);
  });

  test.each([
    [1.7e12, 1.2e6],
    [1.7e15, 1.2e9],
    [0, 1e-9],
  ])('a curve from x = %d in steps of %d keeps to the tolerance', async (start, step) => {
    const curve = [5, 5, 35, 95, 65, 5, 95, 95];
    const own = curve.map((value, i) => (i % 2 ? (value - 5) / 90 : start + ((value - 5) / 30) * step));
    const view = [30 / step, 0, 0, 90, 5 - (30 * start) / step, 5];
    const path = new Path().moveTo(own[0], own[1]).bezierCurveTo(...own.slice(2));
    const points = Array.from({ length: 201 }, (_, i) => cubicAt(curve, i / 200));
    const filled = await draw(
      sceneWith((s) => s.fill(new Path(path).lineTo(own[0], 1), 'black')),
      { ...SIZE, view },
    );
    const stroked = await draw(
      sceneWith((s) => s.stroke(path, 'black', { width: 4, nonScaling: true })),
      { ...SIZE, view },
    );
    for (let x = 10; x < 90; x++) {
      let column = 0;
      for (let y = 0; y < 100; y++) {
        column += alphaAt(filled, x, y) / 255;
        const distance = distanceToPolyline(points, x + 0.5, y + 0.5);
        if (Math.abs(distance - 2) > 0.8) expect(alphaAt(stroked, x, y)).toBe(distance < 2 ? 255 : 0);
      }
      expect(Math.abs(95 - column - cubicAt(curve, (x - 4.5) / 90)[1])).toBeLessThan(0.08);
    }
  });

  const drawSvg = (body) => draw(parseSvg(`<svg width="100" height="100">${body}</svg>`).scene, SIZE);

  test('a marker follows a short last leg of a curve', async () => {
    const pixels = await drawSvg(
      '<marker id="m" orient="auto" overflow="visible"><rect y="-1" width="20" height="2"/></marker><path d="M10 20C50 20 70 69.8 70 70" fill="none" marker-end="url(#m)"/>',
    );
    expect([alphaAt(pixels, 69, 88), alphaAt(pixels, 70, 88), ink(pixels)]).toEqual([255, 255, 40]);
  });

  test.each([
    '<svg width="50">#</svg>',
    '<symbol id="s">#</symbol><use href="#s" width="50"/>',
    '<marker id="m" markerWidth="50" markerHeight="99">#</marker><path d="M0 0H1" marker-start="url(#m)"/>',
  ])('the clip of %s does not isolate', async (viewport) => {
    const pixels = await drawSvg(
      `<rect width="100" height="100" fill="yellow"/>${viewport.replace('>#<', '><rect width="100" height="100" fill="cyan" style="mix-blend-mode: multiply"/><')}`,
    );
    expectColor([...pixelAt(pixels, 49, 9), ...pixelAt(pixels, 50, 9)], [0, 255, 0, 255, 255, 255, 0, 255]);
  });
});
