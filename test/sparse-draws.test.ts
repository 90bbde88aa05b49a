// Long thin shapes and large patterns cost what shows.
import { createRenderer, Path, Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { outlineStroke } from 'pochoir/geometry';
import { parseSvg } from 'pochoir/svg';
import { expect, test, vi } from 'vitest';
import { Surface } from '../src/cpu/surface.js';
import { createTarget, device, renderer } from './support/gpu.js';
import { maxByteDifference, rect, seededRandom } from './support/pixels.js';

const WIDE = { width: 1000, height: 600, background: 'white' };

function curves(count, seed) {
  const random = seededRandom(seed);
  const y = () => 900 * random() - 150;
  return Array.from({ length: count }, (_, i) => {
    const path = new Path().moveTo(-50, y());
    // Some have edges along the borders of tiles.
    return i % 3
      ? path.bezierCurveTo(400, y(), 600, y(), 1050, y())
      : path.lineTo(128.5, 64.5).lineTo(128.5, 200.5).lineTo(900, 200.5).lineTo(990, y());
  });
}

test.each([1, 2, 3])('thin curves are drawn in strips, as they are drawn whole, seed %i', async (seed) => {
  const [split, whole] = [new Scene(), new Scene()];
  for (const path of curves(12, seed)) {
    split.stroke(path, '#0369');
    // A clip is never split.
    whole.group({ clip: outlineStroke(path, { tolerance: 0.002 }) }).fill(rect(0, 0, 1000, 600), '#0369');
  }
  const options = { ...WIDE, tolerance: 0.002 };
  const { data } = await renderer.renderToPixels(split, options);
  expect(maxByteDifference(data, renderToPixels(split, options).data)).toBeLessThanOrEqual(1);
  expect(maxByteDifference(data, renderToPixels(whole, options).data)).toBeLessThanOrEqual(2);
});

test("the tiles of thin curves follow their length, and the host's bound on their slots holds", async () => {
  const counting = await createRenderer({ device, timing: true, counting: true });
  const scene = new Scene();
  for (const path of curves(30, 4)) scene.stroke(path, '#0369');
  const plan = vi.spyOn(counting.engine, 'plan');
  counting.render(scene, createTarget(1000, 600));
  await counting.engine.profiler.reading;
  const [batch] = plan.mock.results[0].value.panes[0].tasks[0].batches;
  const { edgeTiles } = counting.engine.profiler.counts;
  expect(batch.slotCount).toBeGreaterThan(edgeTiles);
  expect(batch.slotCount).toBeLessThan(2 * edgeTiles);
  expect(counting.stats.tiles).toBeLessThan(10 * edgeTiles);
  counting.destroy();
});

test('a frame of many batches takes one submit, while its uploads fit an eighth of the budget', async () => {
  const small = await createRenderer({ device, memoryBudget: 2 ** 23 });
  const scene = new Scene();
  for (const path of curves(80, 5)) scene.stroke(path, '#0369');
  const target = createTarget(1000, 600);
  // The first frames find out how much there is to stage.
  for (let frame = 0; frame < 3; frame++) small.render(scene, target, { damage: false });
  const submit = vi.spyOn(device.queue, 'submit');
  small.render(scene, target, { damage: false });
  expect([small.stats.batches > 3, submit.mock.calls.length]).toEqual([true, 1]);
  submit.mockRestore();
  small.destroy();
});

const svg = (content) =>
  parseSvg(`<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">${content}</svg>`).scene;
const SMALL = { width: 256, height: 256, background: 'red' };

test('a pattern that shows large has exact edges, and no seams between its repeats', async () => {
  const scene = svg(`<pattern id="p" width="8" height="8" patternUnits="userSpaceOnUse" patternTransform="rotate(30)">
    <rect width="8" height="8" fill="white"/><rect x="2" y="-1" width="3" height="10"/></pattern><rect width="256" height="256" fill="url(#p)"/>`);
  const stripes = svg(
    `<rect width="256" height="256" fill="white"/><path transform="rotate(30)" d="${[0, 8, 16].map((x) => `M${x + 2} -20h3v40h-3z`).join('')}"/>`,
  );
  const options = { ...SMALL, view: [20, 0, 0, 20, 0, 0] };
  const expected = renderToPixels(stripes, options).data;
  expect(maxByteDifference(renderToPixels(scene, options).data, expected)).toBeLessThanOrEqual(1);
  expect(maxByteDifference((await renderer.renderToPixels(scene, options)).data, expected)).toBeLessThanOrEqual(1);
});

/** The pixels of all the pictures that drawing a scene on the CPU finishes. */
function pixelsDrawn(scene) {
  const finish = vi.spyOn(Surface.prototype, 'finish');
  const { data } = renderToPixels(scene, SMALL);
  const pixels = finish.mock.contexts.reduce((sum, { width, height }) => sum + width * height, 0);
  finish.mockRestore();
  return { pixels, first: [...data.subarray(0, 4)] };
}

test('large tiles are never drawn whole', () => {
  const rects = Array.from({ length: 20 }, (_, i) => `<rect width="${3000 + i}" height="3000" fill="url(#p)"/>`);
  const scene = svg(
    `<pattern id="p" width="1" height="1"><rect width="100" height="100" fill="lime"/></pattern>${rects.join('')}`,
  );
  expect(pixelsDrawn(scene)).toEqual({ pixels: 256 * 256, first: [0, 255, 0, 255] });
});

test('five nested patterns take a bounded number of images', () => {
  const cover = (fill) =>
    Array.from(
      { length: 6 },
      (_, i) => `<rect width="3000" height="3000" transform="scale(${1 + i / 50})" fill="${fill}"/>`,
    ).join('');
  const patterns = [0, 1, 2, 3, 4].map(
    (i) =>
      `<pattern id="p${i}" width="2000" height="2000" patternUnits="userSpaceOnUse">${cover(i ? `url(#p${i - 1})` : 'lime')}</pattern>`,
  );
  const { pixels, first } = pixelsDrawn(svg(`${patterns.join('')}${cover('url(#p4)')}`));
  expect(first).toEqual([0, 255, 0, 255]);
  expect(pixels).toBeLessThan(12 * 512 * 512);
});
