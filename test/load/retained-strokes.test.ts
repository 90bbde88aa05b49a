import { createRenderer, Path, Scene } from 'pochoir';
import { describe, expect, test } from 'vitest';
import { createTarget, device, onCpu, onGpuEncoded, readTexture, renderer } from '../support/gpu.js';
import { exactAreas, strokePieces } from '../support/oracle.js';
import {
  alphaError,
  box,
  ink,
  maxDifference,
  pathOf,
  rect,
  regular,
  sceneWith,
  seededRandom,
  transformed,
} from '../support/pixels.js';

const SIDE = 64;
const target = createTarget(SIDE, SIDE);
const SAME = [1, 0, 0, 1, 0, 0];

/** Draws the last frame of a short zoom, which ends at the view. */
function zoomTo(scene, view = SAME, options = {}, through = renderer) {
  for (const share of [0.8, 0.85, 0.9, 0.95, 1])
    through.render(scene, target, { background: 'transparent', ...options, view: view.map((value) => value * share) });
  return readTexture(target);
}

const sent = ({ stats }) => [stats.uploadedShapes, stats.uploadedSegments];
const onCpuAt = (scene, view = SAME, options = {}) => onCpu(scene, { width: SIDE, height: SIDE, view, ...options });

function walk(random, count, step) {
  let point = [32, 32];
  return Array.from({ length: count }, () => {
    point = point.map((at) => at + step * (random() - 0.5) - (at - 32) / 8);
    return point;
  });
}

function grid(count, options) {
  return sceneWith((s) => {
    for (let i = 0; i < count; i++) {
      const path = pathOf([regular(3 + ((7 * i) % 59), 3 + ((11 * i) % 57), 4.3, 5, 1 + (i % 2))]);
      s.fill(path, `hsl(${40 * i} 70% 60% / 0.6)`);
      s.stroke(path, '#0008', { nonScaling: true, ...options });
    }
  });
}

describe.each([
  ['a zoom', [1.1, 0, 0, 1.1, -3, -3]],
  ['a turn', [0.8, 0.6, -0.6, 0.8, 26, -13]],
  ['a mirror', [-1, 0, 0, 1, 64, 0]],
  ['a stretch along x', [1.3, 0, 0, 0.02, -10, 30]],
])('under %s, a stroke that is measured in pixels', (_, view) => {
  test.each([0, 1, 2, 3, 4, 5])('has its true area, and nothing of it is sent: seed %d', async (seed) => {
    const points = walk(seededRandom(seed), 30, [40, 12, 4][seed % 3]);
    const [width, miterLimit] = [[1, 2.5, 6][seed >> 1], seed % 2 ? 3 : 1];
    const scene = sceneWith((s) => s.stroke(pathOf([points], false), 'black', { width, miterLimit, nonScaling: true }));
    const pixels = await zoomTo(scene, view);
    expect([renderer.stats.sketchedShapes, ...sent(renderer)]).toEqual([1, 0, 0]);
    const areas = exactAreas(strokePieces(transformed([points], view)[0], width, miterLimit), SIDE, SIDE);
    expect(alphaError(pixels, areas)).toBeLessThanOrEqual(1);
    expect((await zoomTo(scene, view)).data).toEqual(pixels.data);
  });
});

describe.each(['butt', 'round', 'square'])('with %s caps, a zooming stroke looks as its flat path does', (cap) => {
  test.each(['miter', 'miter-clip', 'round', 'bevel'])('and %s joins', async (join) => {
    const view = [0.9, 0.3, -0.3, 0.9, 12, -6];
    for (const data of [
      'M10 10L50 20',
      'M10 10L50 20L10 10',
      'M10 10L50 20Z',
      'M10 10H30H30H50V50H10Z M20 20L40 25L25 40',
      'M10 10Z M50 50h0 M30 12',
      'M20 30l3 0l-1.5 2.6Z M40 30h2v2h-2Z',
      'M10 50L30 10L32 50L34 12L36 50L55 49.9',
      pathOf([regular(32, 32, 20, 40)]).toSvgData(),
    ])
      for (const width of [1, 7]) {
        const options = { cap, join, width, miterLimit: 3, nonScaling: true };
        const build = () => sceneWith((s) => s.stroke(new Path(data), 'black', options));
        const fine = { tolerance: 0.002 };
        expect(
          maxDifference(await zoomTo(build(), view, fine), await onCpuAt(build(), view, fine)),
          `${data} ${width}`,
        ).toBeLessThanOrEqual(1);
      }
  });
});

test.each([3, 4, 5, 13])('a ring of %d corners keeps no hole once its stroke is wider than it', async (corners) => {
  for (let radius = 2; radius < 12; radius += 0.7) {
    const ring = regular(32, 32, radius, corners);
    const scene = () => sceneWith((s) => s.stroke(pathOf([ring]), 'black', { width: 9, nonScaling: true }));
    const areas = exactAreas(strokePieces([...ring, ring[0], ring[1]], 9, 10), SIDE, SIDE);
    expect(alphaError(await zoomTo(scene()), areas), `radius ${radius}`).toBeLessThanOrEqual(1);
    const encoded = await onGpuEncoded(scene(), { width: SIDE, height: SIDE });
    expect(alphaError(encoded, areas), `radius ${radius}, encoded`).toBeLessThanOrEqual(1);
  }
});

test.each([
  ['M0 9V-20V20', box(-3.5, -20, 7, 40)],
  ['M0 20V10V-20V-25Z', box(-3.5, -25, 7, 45)],
])('the path %s, which turns straight back, keeps its whole width at every angle', async (data, strip) => {
  const scene = () => sceneWith((s) => s.stroke(new Path(data), 'black', { width: 7, nonScaling: true }));
  for (let angle = 0; angle < 6; angle += 0.1) {
    const view = [Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle), 32, 32];
    const areas = exactAreas(transformed([strip], view), SIDE, SIDE);
    const routes = {
      zooming: await zoomTo(scene(), view),
      encoded: await onGpuEncoded(scene(), { width: SIDE, height: SIDE, view }),
      flat: await onCpuAt(scene(), view),
    };
    for (const [route, pixels] of Object.entries(routes))
      expect(alphaError(pixels, areas), `${route} at ${angle}`).toBeLessThanOrEqual(1);
  }
});

test('a map and its overview that take turns are not taken for a zoom, and both come to rest', () => {
  const scene = grid(50, { width: 1 });
  const overview = createTarget(SIDE / 2, SIDE / 2);
  const work = [];
  for (let frame = 0; frame < 8; frame++) {
    if (frame === 3) scene.children[0].paint = 'blue';
    renderer.render(scene, target, { background: 'white' });
    work[0] = renderer.stats.redrawnTiles;
    renderer.render(scene, overview, { background: 'white', view: [0.5, 0, 0, 0.5, 0, 0] });
    work[1] = renderer.stats.redrawnTiles;
  }
  expect(work).toEqual([0, 0]);
});

test('a line that lies beside the view still shows the ink that reaches in', async () => {
  const scene = sceneWith((s) =>
    s.stroke(new Path('M-9 10V50'), 'black', { width: 24, join: 'bevel', nonScaling: true }),
  );
  expect(ink(await zoomTo(scene))).toBeCloseTo(3 * 40, 3);
  expect(sent(renderer)).toEqual([0, 0]);
});

test('borders stay between their fills and follow edits in mid-zoom, and are flattened once it stops', async () => {
  const scene = grid(150, { width: 1.5 });
  const shapes = scene.children;
  const edits = [
    () => {},
    () => Object.assign(shapes[21], { paint: 'red' }),
    () => Object.assign(shapes[41], { path: new Path('M5 5L60 30L9 50') }),
    () => Object.assign(shapes[61], { transform: [2, 0, 0, 1, -9, 4] }),
    () => Object.assign(shapes[81], { visible: false }),
    () => shapes[101].restyle({ width: 4, join: 'bevel' }),
    () => shapes[121].restyle({ nonScaling: false }),
    () => shapes[1].remove(),
  ];
  await zoomTo(scene);
  const options = { background: 'white', view: SAME };
  const check = async () => {
    renderer.render(scene, target, options);
    expect(maxDifference(await readTexture(target), await onCpuAt(scene, options.view, options))).toBeLessThanOrEqual(
      1,
    );
  };
  for (const [i, edit] of edits.entries()) {
    edit();
    options.view = [1.01 + i / 50, 0, 0, 1.01 + i / 50, -i, 0];
    await check();
    expect(renderer.stats.sketchedShapes).toBeGreaterThan(130);
  }
  for (let frame = 0; frame < 5; frame++) await check();
  expect([renderer.stats.sketchedShapes, renderer.stats.redrawnTiles]).toEqual([0, 0]);
});

test('a new tolerance in mid-zoom gives new joins', async () => {
  const scene = sceneWith((s) =>
    s.stroke(rect(20, 20, 24, 24), 'black', { width: 30, join: 'round', nonScaling: true }),
  );
  await zoomTo(scene, SAME, { tolerance: 1 });
  const fine = { tolerance: 0.002 };
  expect(maxDifference(await zoomTo(scene, SAME, fine), await onCpuAt(scene, SAME, fine))).toBeLessThanOrEqual(1);
  expect(sent(renderer)).toEqual([0, 0]);
});

test.each([
  ['a filter that reads it at two resolutions', { filter: 'drop-shadow(2px 2px 1px black)' }],
  ['a clip', { clip: pathOf([regular(32, 32, 25, 7)]), opacity: 0.8 }],
  ['a seamless group', { seamless: true }],
])('a zooming stroke keeps its width in %s', async (_, options) => {
  const scene = new Scene();
  scene.group(options).add(grid(40, { width: 2 }));
  const white = { background: 'white' };
  expect(maxDifference(await zoomTo(scene, SAME, white), await onCpuAt(scene, SAME, white))).toBeLessThanOrEqual(2);
});

test('more lines than a batch has room for are drawn all the same', async () => {
  const small = await createRenderer({ device, memoryBudget: 6 * 2 ** 20 });
  const scene = sceneWith((s) => {
    for (let i = 0; i < 120; i++)
      s.stroke(pathOf([regular(32, 32, 4 + i / 5, 400)]), '#00000008', { width: 0.5, nonScaling: true });
  });
  const white = { background: 'white' };
  expect(maxDifference(await zoomTo(scene, SAME, white, small), await onCpuAt(scene, SAME, white))).toBeLessThanOrEqual(
    1,
  );
  expect([small.stats.sketchedShapes > 0, small.stats.sketchedShapes < 120]).toEqual([true, true]);
  small.destroy();
});
