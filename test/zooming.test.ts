import { Path } from 'pochoir';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { toScene, zoomView } from '../bench/drawing.js';
import { blobs, text } from '../bench/drawings.js';
import { checkFrame } from '../src/frame/options.js';
import { Outline } from '../src/frame/outline.js';
import { planPane } from '../src/frame/planner.js';
import { createTarget, onCpu, onGpu, renderer } from './support/gpu.js';
import { ink, maxDifference, rect, sceneWith, seededRandom } from './support/pixels.js';

afterEach(() => vi.restoreAllMocks());

const PANE = { x: 0, y: 0, width: 1024, height: 1024 };
const planOf = (scene, view, clustered = true) =>
  planPane(scene, checkFrame(scene, { ...PANE, view }), PANE, { clustered });

describe('flattening steps', () => {
  const target = createTarget(256, 256);
  const frame = (scene, view) => renderer.render(scene, target, { view });

  test('a zoom across flattening steps gives the pictures of a fresh scene', async () => {
    const build = () =>
      sceneWith((s) => {
        for (let i = 0; i < 100; i++)
          s.fill(new Path().arc(0, 0, 3, 0, 5), 'red', {
            transform: [1 + i / 90, 0, 0, 1, 8 * (i % 10), 8 * Math.floor(i / 10)],
          });
      });
    const scene = build();
    for (let scale = 1; scale < 3.2; scale *= 1.12) {
      const view = [scale, 0, 0, scale, 0, 0];
      frame(scene, view);
      expect(
        maxDifference(
          await onGpu(scene, { width: 256, height: 256, view }),
          await onGpu(build(), { width: 256, height: 256, view }),
        ),
      ).toBe(0);
    }
  });

  const seamless = () =>
    sceneWith((s) => {
      const group = s.group({ seamless: true });
      for (const { path } of toScene(blobs(400)).children) group.fill(path, 'red');
    });

  test.each([
    ['in clusters', () => toScene(blobs(400)), true, false],
    ['placed one by one', () => toScene(blobs(400)), false, false],
    ['in a seamless group', seamless, true, false],
    ['while the scene changes on every frame', () => toScene(blobs(400)), true, true],
  ])('no frame of a steady zoom flattens more than a twentieth of the curves %s', (_, build, clustered, changes) => {
    const scene = build();
    planOf(scene, zoomView(0), clustered);
    const trace = vi.spyOn(Outline.prototype, 'trace');
    const traced = Array.from({ length: 150 }, (_, i) => {
      trace.mockClear();
      if (changes) scene.children[0].opacity = 1 - (i % 2) / 2;
      planOf(scene, zoomView(i + 1), clustered);
      return trace.mock.calls.length;
    });
    expect(Math.max(...traced)).toBeLessThanOrEqual(400 / 20);
    expect(traced.filter(Boolean).length).toBeGreaterThan(20);
  });

  test.each([1, 1.5, 1.94])('a view that rests at scale %f flattens nothing ahead', (scale) => {
    const scene = toScene(blobs(100));
    planOf(scene, [scale, 0, 0, scale, 0, 0]);
    const trace = vi.spyOn(Outline.prototype, 'trace');
    for (let i = 0; i < 3; i++) planOf(scene, [scale, 0, 0, scale, 0, 0]);
    expect(trace).not.toHaveBeenCalled();
  });
});

describe('clusters', () => {
  const membersOf = (plan) => plan.clusters.reduce((sum, cluster) => sum + cluster.items.length, 0);

  test('a close view is still a few draws, of little more than it shows', () => {
    const scene = toScene(text());
    for (const frame of [0, 70, 140, 200, 100]) {
      const shown = planOf(scene, zoomView(frame), false).count;
      const plan = planOf(scene, zoomView(frame));
      expect(plan.count).toBeLessThan(100);
      expect(membersOf(plan)).toBeGreaterThanOrEqual(shown);
      expect(membersOf(plan)).toBeLessThan(2 * shown);
    }
  });

  test('a map and its overview keep their clusters', () => {
    const scene = toScene(text());
    const round = () => [zoomView(0), zoomView(150)].flatMap((view) => planOf(scene, view).clusters);
    const first = round();
    expect(round().every((cluster, i) => cluster === first[i])).toBe(true);
  });

  test('no member goes missing as the view pans, turns and zooms, far from the origin', async () => {
    const random = seededRandom(5);
    const far = 2e7;
    const scene = sceneWith((s) => {
      for (let i = 0; i < 1500; i++) {
        const path = i % 2 ? rect(0, 0, 9 * random(), 9 * random()) : new Path().arc(0, 0, 4 * random(), 0, 5);
        s.fill(path, `hsl(${i} 80% 50% / 0.7)`, { transform: [1, 0, 0, 1, far + 300 * random(), 300 * random()] });
      }
    });
    const camera = { x: far + 150, y: 150, scale: 0.3, angle: 0 };
    for (let i = 0; i < 60; i++) {
      camera.scale *= i < 40 ? 1.09 : 0.87;
      camera.x += (20 * random() - 7) / Math.max(camera.scale, 2);
      camera.y += (20 * random() - 13) / Math.max(camera.scale, 2);
      camera.angle += i % 20 < 10 ? 0 : 0.1;
      const [cos, sin] = [Math.cos(camera.angle), Math.sin(camera.angle)].map((value) => value * camera.scale);
      const view = [cos, sin, -sin, cos, 48 - cos * camera.x + sin * camera.y, 48 - sin * camera.x - cos * camera.y];
      const options = { width: 96, height: 96, view };
      const pixels = await onGpu(scene, options);
      expect(ink(pixels)).toBeGreaterThan(0);
      expect(maxDifference(pixels, await onCpu(scene, options))).toBeLessThanOrEqual(2);
    }
  });
});
