import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { replay } from '../bench/drawing.js';
import { chart } from '../bench/drawings.js';
import * as builtCanvas from '../dist/canvas-node.js';
import * as builtCpu from '../dist/cpu.js';
import * as builtGeometry from '../dist/geometry.js';
import * as built from '../dist/index.js';
import * as builtNode from '../dist/node.js';
import * as builtSvg from '../dist/svg.js';
import { renderToPixels } from '../src/cpu/index.js';
import * as source from '../src/index.js';
import { parseSvg } from '../src/svg/index.js';
import { createTarget, device, onCpu, readTexture, USAGE } from './support/gpu.js';
import { maxByteDifference, maxDifference, premultiply } from './support/pixels.js';
import { SHOWCASE_SIZE, showcase } from './support/showcase.js';

test('the entries export the API and nothing else', () => {
  expect(
    [built, builtCpu, builtNode, builtSvg, builtGeometry, builtCanvas].map((entry) =>
      Object.keys(entry).sort().join(' '),
    ),
  ).toEqual([
    'Path Scene conicGradient createRenderer imagePaint linearGradient radialGradient',
    'renderToPixels',
    'decodeImage encodePng findFont listFonts requestDevice writePng',
    'loadSvg parseSvg toSvg',
    'clipLineLB clipLineLSA clipLineMSF clipLineMSF1 clipLineSF clipSegment combine outlineStroke rectAreaBelow',
    'Canvas DOMMatrix ImageData Path2D createCanvas getContext loadImage registerFont',
  ]);
});

test('the built bundle draws every feature as the source does', async () => {
  const { width, height } = SHOWCASE_SIZE;
  const scene = showcase(built);
  const expected = await onCpu(showcase(), SHOWCASE_SIZE);
  for (const rasterizer of ['pairs', 'delta', 'cells']) {
    expect(maxDifference(builtCpu.renderToPixels(scene, { width, height, rasterizer }), expected)).toBeLessThanOrEqual(
      2,
    );
  }
  const renderer = await built.createRenderer({ device, timing: true, memoryBudget: 2 ** 20 });
  expect(maxDifference(await renderer.renderToPixels(scene, SHOWCASE_SIZE), expected)).toBeLessThanOrEqual(2);

  const drawn = createTarget(
    width,
    height,
    'rgba8unorm-srgb',
    USAGE.RENDER_ATTACHMENT | USAGE.COPY_SRC | USAGE.TEXTURE_BINDING,
  );
  renderer.render(scene, drawn);
  await expect.poll(() => renderer.stats.times?.cover, { timeout: 60_000 }).toBeGreaterThan(0);
  const copy = new built.Scene();
  const shape = copy.fill(new built.Path().rect(0, 0, width, height), built.imagePaint(drawn));
  expect(copy.hitTest(5, 5)).toBe(shape);
  const target = createTarget(width, height, 'rgba16float');
  const encoder = device.createCommandEncoder();
  const frame = renderer.prepare(encoder, copy, { width, height, format: 'rgba16float' });
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: target.createView(), loadOp: 'clear', storeOp: 'store' }],
  });
  frame.draw(pass);
  pass.end();
  device.queue.submit([encoder.finish()]);
  expect(maxByteDifference((await readTexture(target)).data, premultiply(expected))).toBeLessThanOrEqual(2);
  renderer.destroy();
});

test('the built bundle strokes a dense chart as the source does', () => {
  const [outline] = chart(20_000).outlines;
  const draw = (api, render) => {
    const scene = new api.Scene();
    scene.stroke(replay(outline, new api.Path()), 'black', { width: 1.5 });
    return render(scene, { width: 1024, height: 1024 });
  };
  expect(maxDifference(draw(built, builtCpu.renderToPixels), draw(source, renderToPixels))).toBe(0);
});

test('the built importer reads SVG as the source does', () => {
  const svg = readFileSync('examples/viewer/sample.svg');
  const size = { width: 480, height: 300 };
  expect(
    maxDifference(
      builtCpu.renderToPixels(builtSvg.parseSvg(svg).scene, size),
      renderToPixels(parseSvg(svg).scene, size),
    ),
  ).toBe(0);
});
