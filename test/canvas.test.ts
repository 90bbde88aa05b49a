// The 2D context in Node. Skia, through @napi-rs/canvas, is the oracle for pictures.
import * as skia from '@napi-rs/canvas';
import { Path, Scene } from 'pochoir';
import * as ours from 'pochoir/canvas';
import { createCanvas, DOMMatrix, ImageData, loadImage, Path2D, registerFont } from 'pochoir/canvas';
import { renderToPixels } from 'pochoir/cpu';
import { encodePng } from 'pochoir/node';
import { toSvg } from 'pochoir/svg';
import { describe, expect, test } from 'vitest';
import { decodePng } from '../bench/decode-png.js';
import { score } from '../bench/score.js';
import { FONT_FILES } from './support/fonts.js';
import { onGpu } from './support/gpu.js';
import { expectArea, expectColor, ink, maxDifference, pixelAt } from './support/pixels.js';

const SIZE = { width: 120, height: 100 };
await registerFont(FONT_FILES.mono, { family: 'Cells' });
/** Every character of DejaVu Sans Mono is 1233 of 2048 units wide, so at this size it is 10 px. */
const CELLS = `${(10 * 2048) / 1233}px Cells`;

const newContext = (settings) => createCanvas(SIZE.width, SIZE.height).getContext('2d', settings);
const all = (context) => context.getImageData(0, 0, context.canvas.width, context.canvas.height);
const at = (context, x, y) => [...context.getImageData(x, y, 1, 1).data];

function checkers(api) {
  const context = api.createCanvas(20, 20).getContext('2d');
  Object.assign(context, { fillStyle: 'gold' }).fillRect(0, 0, 20, 20);
  Object.assign(context, { fillStyle: 'teal' }).fillRect(0, 0, 10, 10);
  context.clearRect(10, 10, 10, 10);
  return context.canvas;
}

function withStops(gradient) {
  gradient.addColorStop(0, 'red');
  gradient.addColorStop(1, 'blue');
  return gradient;
}

const DRAWINGS = {
  'a path that is built under several transforms'(c) {
    c.moveTo(10, 10);
    c.translate(60, 50);
    c.rotate(0.5);
    c.arcTo(40, -40, 40, 20, 20);
    c.scale(1.5, 0.7);
    c.arc(0, 20, 18, 0, 3);
    c.closePath();
    c.rect(-20, -10, 12, 30);
    c.lineWidth = 4;
    c.stroke();
    c.resetTransform();
    Object.assign(c, { fillStyle: '#0a08' }).fill('evenodd');
  },
  'dashes, caps and joins'(c, { Path2D }) {
    Object.assign(c, { lineWidth: 7, lineCap: 'round', lineJoin: 'bevel', lineDashOffset: 4 }).setLineDash([25, 12]);
    c.stroke(new Path2D('M15 80L40 15L70 80Q110 80 100 20'));
    c.setLineDash([]);
    c.strokeRect(60, 10, 20, 15);
  },
  gradients(c) {
    c.translate(5, 5);
    Object.assign(c, { fillStyle: withStops(c.createLinearGradient(0, 0, 50, 20)) }).fillRect(0, 0, 50, 40);
    Object.assign(c, { fillStyle: withStops(c.createRadialGradient(70, 20, 3, 80, 20, 25)) }).fillRect(55, 0, 55, 40);
    Object.assign(c, { strokeStyle: withStops(c.createLinearGradient(0, 0, 110, 0)), lineWidth: 8 }).strokeRect(
      5,
      55,
      99,
      30,
    );
  },
  'a pattern with a transform of its own'(c, api) {
    const pattern = c.createPattern(checkers(api), 'repeat');
    pattern.setTransform(new api.DOMMatrix().translate(3, 4).rotate(20));
    c.ellipse(60, 50, 55, 35, 0.3, 0, 7);
    Object.assign(c, { fillStyle: pattern }).fill();
  },
  'parts of another canvas'(c, api) {
    c.drawImage(checkers(api), 5, 5);
    c.drawImage(checkers(api), 5, 0, 10, 20, 40, 10, 10, 20);
    Object.assign(c, { imageSmoothingEnabled: false, globalAlpha: 0.5 }).drawImage(checkers(api), 50, 30, 60, 60);
  },
  'shadows, which follow alpha and no transform'(c, api) {
    Object.assign(c, { shadowColor: '#00fc', shadowBlur: 6, shadowOffsetX: 8, shadowOffsetY: 5, fillStyle: '#f008' });
    c.fillRect(10, 10, 40, 30);
    c.fillStyle = c.createPattern(checkers(api), 'repeat');
    c.fillRect(60, 40, 40, 40);
  },
  'a blend inside two clips'(c, { Path2D }) {
    Object.assign(c, { fillStyle: 'orange' }).fillRect(10, 10, 100, 50);
    c.clip(new Path2D('M60 0L120 100H0Z'));
    c.rect(0, 20, 120, 60);
    c.clip();
    Object.assign(c, { fillStyle: 'aqua', globalCompositeOperation: 'multiply' }).fillRect(30, 0, 90, 100);
  },
};

test.each(Object.keys(DRAWINGS))('%s: the CPU and the GPU draw what Skia draws', async (name) => {
  const [own, theirs] = [ours, skia].map((api) => {
    const context = api.createCanvas(SIZE.width, SIZE.height).getContext('2d');
    DRAWINGS[name](context, api);
    return context;
  });
  expect(ink(all(theirs))).toBeGreaterThan(300);
  expect(score(all(own), all(theirs))).toMatchObject({ passes: true });
  expect(maxDifference(await onGpu(own.canvas.scene, SIZE), all(own))).toBeLessThanOrEqual(2);
});

test.each([
  ['source-in', [0, 0, 255, 255], [0, 0, 0, 0]],
  ['copy', [0, 0, 255, 255], [0, 0, 0, 0]],
  ['destination-over', [255, 0, 0, 255], [255, 0, 0, 255]],
  ['xor', [0, 0, 0, 0], [255, 0, 0, 255]],
  ['lighter', [255, 0, 255, 255], [255, 0, 0, 255]],
])('%s acts on all that is in the clip, and on nothing else', (globalCompositeOperation, under, beside) => {
  const c = newContext();
  Object.assign(c, { fillStyle: 'red' }).fillRect(0, 0, 120, 100);
  c.clip(new Path2D('M0 0H60V100H0Z'));
  Object.assign(c, { fillStyle: 'blue', globalCompositeOperation }).fillRect(0, 0, 120, 50);
  expect([at(c, 30, 25), at(c, 30, 75), at(c, 90, 25)]).toEqual([under, beside, [255, 0, 0, 255]]);
});

test('a filter is in pixels, and a shadow falls from its result', () => {
  const c = newContext();
  Object.assign(c, { filter: 'drop-shadow(20px 0 lime) opacity(50%)', shadowColor: 'blue', shadowOffsetY: 40 }).scale(
    10,
    10,
  );
  c.fillRect(0, 0, 1, 1);
  expectColor(at(c, 25, 5), [0, 255, 0, 127.5]);
  expectColor(at(c, 25, 45), [0, 0, 255, 127.5]);
  expectArea(all(c), 200);
});

test('a subpath of no length has no caps, and a rectangle may be as wide as numbers go', () => {
  const c = Object.assign(newContext(), { lineCap: 'round', lineWidth: 20 });
  c.stroke(new Path2D('M50 50h0M0 20h0h20'));
  expectArea(all(c), 400 + 50 * Math.PI);
  c.reset();
  c.fillRect(20.5, 0, Number.MAX_VALUE, 1e300);
  expectArea(all(c), 99.5 * 100, 1e-4);
});

test.each([
  ['fillStyle', 'rgb(255 0 0 / 45%)', 'rgba(255, 0, 0, 0.45)', ['reddish', null]],
  ['strokeStyle', 'CurrentColor', '#000000', ['#12']],
  ['shadowColor', 'ThreeDFace', '#efefef', ['']],
  ['globalAlpha', '0.5', 0.5, [2, -1, Number.NaN]],
  ['lineWidth', 3, 3, [0, -1, Infinity]],
  ['lineJoin', 'round', 'round', ['ROUND', 'miter-clip']],
  ['globalCompositeOperation', 'hue', 'hue', ['normal', 'over']],
  ['filter', 'blur(2px)  sepia(1)', 'blur(2px)  sepia(1)', ['', 'blur(2)', 'inherit']],
  [
    'font',
    'small-caps 700 italic 9pt/2 Open Sans,SERIF',
    'italic bold small-caps 12px "Open Sans", serif',
    ['12px', 'bold bold 9px a', '9px inherit'],
  ],
  ['letterSpacing', '0.1EM', '0.1em', ['2', 'wide']],
])('%s reads back as the standard says, ignores bad values, and is saved', (name, given, read, bad) => {
  const c = newContext();
  const initial = c[name];
  c.save();
  for (const value of [given, ...bad]) c[name] = value;
  expect(c[name]).toBe(read);
  c.restore();
  expect(c[name]).toBe(initial);
});

test.each([
  ['TypeError', (c) => c.fillRect(0, 0, 1)],
  ['TypeError', (c) => c.fill('both')],
  ['TypeError', (c) => c.drawImage({ width: 1, height: 1 }, 0, 0)],
  ['TypeError', (c) => c.getImageData(0, 0, Infinity, 1)],
  ['TypeError', (c) => c.setTransform({ a: 1, m11: 2 })],
  ['TypeError', (c) => c.canvas.toBuffer('image/jpeg')],
  ['TypeError', (c) => Object.assign(c.canvas, { width: -1 })],
  ['RangeError', (c) => c.roundRect(0, 0, 9, 9, [-1])],
  ['IndexSizeError', (c) => c.arc(0, 0, -1, 0, 1)],
  ['IndexSizeError', (c) => c.createImageData(0, 1)],
  ['IndexSizeError', (c) => c.createLinearGradient(0, 0, 1, 1).addColorStop(2, 'red')],
  ['SyntaxError', (c) => c.createLinearGradient(0, 0, 1, 1).addColorStop(0, 'reddish')],
  ['SyntaxError', (c) => c.createPattern(c.canvas, 'mirror')],
  ['InvalidStateError', (c) => c.drawImage(createCanvas(0, 1), 0, 0)],
])('a %s is thrown by %s, which changes nothing', (name, call) => {
  const c = newContext();
  c.fillRect(0, 0, 10, 10);
  expect(() => call(c)).toThrow(expect.objectContaining({ name }));
  c.lineTo(Number.NaN, 0);
  c.translate(Infinity, 0);
  expect([ink(all(c)), c.getTransform().isIdentity]).toEqual([100, true]);
});

test('hit tests take canvas pixels, and count the edge', () => {
  const c = newContext();
  c.scale(2, 2);
  c.arc(20, 20, 10, 0, 7);
  c.rect(18, 18, 4, 4);
  const points = [
    [40, 40],
    [60, 40],
    [54.1, 54.1],
    [54.2, 54.2],
  ];
  expect(points.map((point) => c.isPointInPath(...point, 'evenodd'))).toEqual([false, true, true, false]);
  expect([60.9, 61.1].map((x) => c.isPointInStroke(x, 40))).toEqual([true, false]);
  expect(c.isPointInPath(new Path2D('M0 0H5V5Z'), 9, 2)).toBe(true);
});

test('what has been drawn follows no later change to a path, a gradient or a canvas', () => {
  const [c, path, source] = [newContext(), new Path2D('M0 0H10L0 10'), checkers(ours)];
  const gradient = withStops(c.createLinearGradient(0, 0, 10, 0));
  Object.assign(c, { fillStyle: gradient }).fill(path);
  c.drawImage(source, 50, 50);
  const before = all(c);
  path.rect(0, 0, 99, 99);
  gradient.addColorStop(0.5, 'lime');
  source.width = 5;
  expect(maxDifference(renderToPixels(c.scene, SIZE), before)).toBe(0);
});

describe('text', () => {
  test('is measured from where it would be drawn', () => {
    const c = Object.assign(newContext(), {
      font: CELLS,
      letterSpacing: '1px',
      wordSpacing: '5px',
      textAlign: 'right',
      textBaseline: 'top',
    });
    const metrics = c.measureText('H H');
    c.fillText('H H', 100, 20);
    const { xMin, yMin, xMax, yMax } = c.scene.bounds();
    expect(metrics.width).toBeCloseTo(38);
    const sides = ['Left', 'Ascent', 'Right', 'Descent'].map((side) => metrics[`actualBoundingBox${side}`]);
    expect(sides).toEqual([100 - xMin, 20 - yMin, xMax - 100, yMax - 20].map((value) => expect.closeTo(value)));
    expect([metrics.emHeightAscent, metrics.emHeightDescent]).toEqual([0, expect.closeTo(16.61)]);
  });

  test('takes a registered font by its weight, as soon as it is there', async () => {
    const c = Object.assign(newContext(), { font: 'bold 100px Late, Cells' });
    const widths = [c.measureText('i').width];
    await registerFont(FONT_FILES.sans, { family: 'Late', weight: 'bold' });
    await registerFont(FONT_FILES.serif, { family: 'Late' });
    widths.push(c.measureText('i').width, Object.assign(c, { font: '100px Late' }).measureText('i').width);
    expect(widths).toEqual([1233, 569, 655].map((units) => expect.closeTo(units / 20.48)));
    await expect(registerFont(Uint8Array.of(1, 2, 3))).rejects.toThrow(SyntaxError);
  });

  test('has a bold and an italic made up where the font has none', () => {
    const [plain, bold, italic] = ['', 'bold', 'italic'].map((style) => {
      const c = Object.assign(newContext(), { font: `${style} 80px Cells` });
      c.fillText('|', 30, 70);
      return { area: ink(all(c)), ...c.scene.bounds() };
    });
    expect(bold.area / plain.area).toBeGreaterThan(1.3);
    expect(italic.xMax - plain.xMax).toBeCloseTo((70 - plain.yMin) / 4);
  });
});

test('image data goes in whatever the state, and comes out as it went in', () => {
  const c = Object.assign(newContext(), { globalAlpha: 0.1 });
  c.fillRect(0, 0, 120, 100);
  const data = Uint8ClampedArray.from({ length: 64 }, (_, i) => 3 * i);
  const before = at(c, 0, 0);
  c.scale(0, 0);
  c.putImageData(new ImageData(data, 4), -1, 10, 1, 1, 2, 9);
  expect([at(c, 0, 10), at(c, 0, 11), at(c, 2, 11)]).toEqual([before, [60, 63, 66, 69], before]);
  expect([...c.getImageData(1, 12, -2, -1).data]).toEqual([0, 0, 0, 0, 60, 63, 66, 69]);
});

test('a canvas with no alpha starts black and stays opaque', () => {
  const c = newContext({ alpha: false });
  Object.assign(c, { fillStyle: 'red' }).fillRect(0, 0, 60, 100);
  c.clearRect(0, 0, 10, 10);
  Object.assign(c, { globalCompositeOperation: 'xor' }).fillRect(20, 0, 10, 10);
  expect([5, 15, 25, 99].map((x) => at(c, x, 5).join())).toEqual([
    '0,0,0,255',
    '255,0,0,255',
    '0,0,0,255',
    '0,0,0,255',
  ]);
});

test('images load from bytes and data URLs, an SVG file stays sharp, and a canvas is written as a PNG file', async () => {
  const c = newContext();
  const lime = encodePng({ width: 1, height: 1, data: Uint8Array.of(0, 255, 0, 255) });
  c.drawImage(await loadImage(lime), 0, 0, 10, 10);
  c.drawImage(await loadImage(c.canvas.toDataURL()), 10, 0);
  c.drawImage(
    await loadImage(Buffer.from('<svg width="2" height="2"><circle cx="1" cy="1" r="1"/></svg>')),
    20,
    20,
    80,
    80,
  );
  const pixels = await decodePng(c.canvas.toBuffer('image/png'));
  expectArea(pixels, 200 + 1600 * Math.PI, 0.002);
  expect([pixelAt(pixels, 15, 5), pixelAt(pixels, 60, 22)]).toEqual([
    [0, 255, 0, 255],
    [0, 0, 0, 255],
  ]);
  await expect(loadImage('no-such-file.png')).rejects.toThrow(/no-such-file/);
});

test('the scene follows the drawing, and can be zoomed, picked, made seamless and exported', async () => {
  const c = newContext();
  const { scene } = c.canvas;
  const outer = new Scene().add(scene).parent;
  c.fill(new Path2D('M0 0H200L0 100Z'));
  Object.assign(c, { fillStyle: 'red' }).fill(new Path2D('M200 0V100H0Z'));
  c.clearRect(10, 10, 10, 10);
  expect(
    [
      [5, 5],
      [15, 15],
      [100, 90],
      [150, 90],
    ].map((point) => outer.hitTest(...point)?.paint),
  ).toEqual(['black', undefined, 'red', undefined]);
  expect(toSvg(scene, { ...SIZE, onWarning: expect.unreachable })).not.toContain('<image');
  scene.seamless = true;
  expectArea(await onGpu(outer, { width: 300, height: 300, view: [2, 0, 0, 2, 0, 0] }), 4 * 11_900, 1e-4);
});

test('a DOMMatrix has the methods for two dimensions', () => {
  const matrix = new DOMMatrix('translate(10px, 20px) rotate(90deg)').scale(2, 3);
  expect(matrix.transformPoint({ x: 1, y: 1 })).toMatchObject({ x: expect.closeTo(7), y: expect.closeTo(22) });
  expect([...matrix.multiply(matrix.inverse()).toFloat32Array()]).toEqual(
    [...new DOMMatrix().toFloat32Array()].map((entry) => expect.closeTo(entry)),
  );
  expect([matrix.m41, matrix.m33, `${new DOMMatrix().flipX()}`]).toEqual([10, 1, 'matrix(-1, 0, 0, 1, 0, 0)']);
  expect(() => new DOMMatrix('perspective(1px)')).toThrow(/two dimensions/);
});

test('a path tells what it contains, and its snapshot is shared until either changes', () => {
  const path = new Path().arc(0, 0, 1e6, 0, 7).rect(-1, -1, 2, 2);
  const diagonal = 1e6 / Math.SQRT2;
  expect([0, diagonal - 0.01, diagonal + 0.01].map((x) => path.contains(x, x, 'evenodd'))).toEqual([
    false,
    true,
    false,
  ]);
  expect([path.contains(0, 0), new Path().contains(0, 0)]).toEqual([true, false]);
  const first = path.snapshot();
  expect(path.snapshot()).toBe(first);
  first.beginPath();
  const second = path.snapshot();
  path.beginPath();
  expect([second.contains(0, 0), path.snapshot().contains(0, 0)]).toEqual([true, false]);
});
