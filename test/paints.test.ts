import { conicGradient, imagePaint, linearGradient, radialGradient } from 'pochoir';
import { describe, expect, test } from 'vitest';
import { backends, createTarget, device, onCpu, onGpu, USAGE } from './support/gpu.js';
import { alphaAt, expectColor, ink, maxDifference, pixelAt, rect, sceneWith, seededRandom } from './support/pixels.js';

const SIZE = 40;
const stops = [
  [0, 'black'],
  [1, 'red'],
];
const SPREADS = {
  pad: (t) => Math.min(Math.max(t, 0), 1),
  repeat: (t) => t - Math.floor(t),
  reflect: (t) => Math.abs(t - 2 * Math.round(t / 2)),
};
const painted = (paint, options) => sceneWith((scene) => scene.fill(rect(-99, -99, 300, 300), paint, options));
const FOUR = {
  width: 2,
  height: 2,
  data: Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 0),
};

/** Canvas2D's definition: the last circle that passes through the point. Found by search, not by the quadratic. */
function lastCircle([x0, y0, r0], [x1, y1, r1], x, y) {
  const gap = (t) => Math.hypot(x - x0 - t * (x1 - x0), y - y0 - t * (y1 - y0)) - (r0 + t * (r1 - r0));
  for (let t = 60; t > -60; t -= 0.01) {
    if (gap(t) * gap(t - 0.01) <= 0) return t - (0.01 * gap(t)) / (gap(t) - gap(t - 0.01));
  }
  return undefined;
}

describe.each([backends[0], backends[1]])('%s', (_, draw) => {
  const show = (paint, options) => draw(painted(paint, options), { width: SIZE, height: SIZE });
  const expectOffsets = (pixels, offsetAt) => {
    for (let y = 0; y < SIZE; y += 3) {
      for (let x = 0; x < SIZE; x += 3) {
        const t = offsetAt(x + 0.5, y + 0.5);
        expectColor(pixelAt(pixels, x, y), t === undefined ? [0, 0, 0, 0] : [255 * t, 0, 0, 255]);
      }
    }
  };

  describe.each(Object.entries(SPREADS))('with %s', (spread, wrap) => {
    test('a linear gradient follows its formula, through its own transform and the shape’s', async () => {
      const paint = linearGradient({ from: [5.1, 5], to: [11.1, 13], stops, spread, transform: [2, 0, 0, 1, 0, 0] });
      expectOffsets(await show(paint, { transform: [1, 0, 0, 1, 3, 0] }), (x, y) =>
        wrap((((x - 3) / 2 - 5.1) * 6 + (y - 5) * 8) / 100),
      );
    });

    test.each([
      ['concentric', [20, 20, 0], [20, 20, 9.3]],
      ['focal', [16, 17, 2], [20, 20, 12.1]],
      ['a cone', [8, 9, 2], [24, 22, 7.1]],
      ['shrinking', [20, 20, 15], [23, 21, 3.3]],
      ['a tube', [10, 10, 6.2], [25, 22, 6.2]],
    ])('a radial gradient follows its formula: %s', async (_, from, to) => {
      const paint = radialGradient({
        focus: from.slice(0, 2),
        focusRadius: from[2],
        center: to.slice(0, 2),
        radius: to[2],
        stops,
        spread,
      });
      expectOffsets(await show(paint), (x, y) => {
        const t = lastCircle(from, to, x, y);
        return t === undefined ? t : wrap(t);
      });
    });

    test('a conic gradient follows its formula', async () => {
      const paint = conicGradient({ center: [18.5, 21.2], startAngle: 1, sweep: 2, stops, spread });
      expectOffsets(await show(paint), (x, y) =>
        wrap(((Math.atan2(y - 21.2, x - 18.5) - 1 + 4 * Math.PI) % (2 * Math.PI)) / 2),
      );
    });
  });

  test('a focus on the circle paints one half-plane', async () => {
    const paint = radialGradient({ focus: [10, 20], center: [20, 20], radius: 10, stops });
    expectOffsets(await show(paint), (x, y) =>
      x < 10 ? undefined : Math.min(((x - 10) ** 2 + (y - 20) ** 2) / (20 * (x - 10)), 1),
    );
  });

  test('a hard stop stays sharp on a long gradient, and alpha mixes without premultiplying', async () => {
    const hard = await show(
      linearGradient({
        from: [-4980, 0],
        to: [5020, 0],
        stops: [
          [0, 'red'],
          [0.5, 'red'],
          [0.5, 'blue'],
          [1, 'blue'],
        ],
      }),
    );
    expect([pixelAt(hard, 19, 0), pixelAt(hard, 20, 0)]).toEqual([
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
    const fading = await show(
      linearGradient({
        from: [0.5, 0],
        to: [40.5, 0],
        stops: [
          [1, '#00f0'],
          [0, 'red'],
        ],
      }),
      { opacity: 0.8 },
    );
    expectColor(pixelAt(fading, 10, 0), [191.25, 0, 63.75, 153]);
  });

  test('many stops are all found', async () => {
    const many = Array.from({ length: SIZE }, (_, i) => [i / (SIZE - 1), `rgb(${(i * 97) % 256} 0 0)`]);
    expectOffsets(
      await show(linearGradient({ from: [0.5, 0], to: [SIZE - 0.5, 0], stops: many })),
      (x) => (((x - 0.5) * 97) % 256) / 255,
    );
  });

  test('degenerate gradients paint nothing', async () => {
    expect(ink(await show(linearGradient({ from: [5, 5], to: [5, 5], stops })))).toBe(0);
    expect(ink(await show(radialGradient({ center: [5, 5], radius: 4, focusRadius: 4, stops })))).toBe(0);
  });

  test.each([
    ['no-repeat', 3],
    ['repeat-x', 60],
    ['repeat-y', 60],
    ['repeat', 1200],
    ['pad', 1600 - 35 * 35],
  ])('an image with %s', async (repeat, area) => {
    const pixels = await show(imagePaint(FOUR, { repeat, transform: [1, 0, 0, 1, 4, 4] }));
    expect([pixelAt(pixels, 4, 4), pixelAt(pixels, 5, 4), pixelAt(pixels, 4, 5)]).toEqual([
      [255, 0, 0, 255],
      [0, 255, 0, 255],
      [0, 0, 255, 255],
    ]);
    expect(ink(pixels)).toBe(area);
  });

  test('an enlarged image is mixed in premultiplied colour, or shown as squares', async () => {
    const transform = [10, 0, 0, 10, 0, 0];
    const smooth = await show(imagePaint(FOUR, { transform }));
    expectColor(pixelAt(smooth, 7, 0), [191.25, 63.75, 0, 255]);
    expectColor(pixelAt(smooth, 19, 7), [0, 255, 0, 191.25]);
    expect(alphaAt(smooth, 20, 0)).toBe(0);
    expect(pixelAt(await show(imagePaint(FOUR, { transform, smooth: false })), 9, 9)).toEqual([255, 0, 0, 255]);
  });

  test.each([
    [0.37, 0.37],
    [0.11, 0.11],
    [0.013, 0.9],
  ])('a fine check shrunk by %d x %d is an even grey', async (sx, sy) => {
    const data = Uint8Array.from({ length: 4 * 64 * 64 }, (_, i) =>
      i % 4 === 3 || ((i >> 2) + (i >> 8)) % 2 ? 255 : 0,
    );
    const pixels = await show(
      imagePaint({ width: 64, height: 64, data }, { repeat: 'repeat', transform: [sx, 0, 0, sy, 0.3, 0] }),
    );
    expect(pixels.data.filter((value, i) => i % 4 < 3 && Math.abs(value - 127.5) > 1)).toHaveLength(0);
  });

  test.each([
    ['rebeccapurple', [102, 51, 153, 255]],
    [' #0F08 ', [0, 255, 0, 136]],
    ['RGB(10%, 20%, 100%)', [25.5, 51, 255, 255]],
    ['hsl(0.5turn 100% 25% / 40%)', [0, 127.5, 127.5, 102]],
    ['hwb(0 20% 40%)', [153, 51, 51, 255]],
    ['oklch(0.628 0.2577 29.23)', [255, 0, 0, 255]],
    ['lab(50 0 0)', [119, 119, 119, 255]],
    ['color(display-p3 0 1 0)', [0, 255, 0, 255]],
    ['color(srgb-linear 21.6% 1 none / 0.4)', [128, 255, 0, 102]],
    ['color(xyz 0.9505 1 1.089)', [255, 255, 255, 255]],
    ['transparent', [0, 0, 0, 0]],
  ])('the colour %s', async (css, color) => expectColor(pixelAt(await show(css), 0, 0), color));
});

test.each(['rgba8unorm', 'rgba8unorm-srgb'])(
  'a GPUTexture of %s paints as its pixels do, and is read on every frame',
  async (format) => {
    const random = seededRandom(5);
    const texture = createTarget(37, 21, format, USAGE.TEXTURE_BINDING | USAGE.COPY_DST);
    const size = { width: SIZE, height: SIZE };
    for (const scale of [1.7, 0.3]) {
      const options = { repeat: 'repeat', transform: [scale, 0.1, -0.1, scale, 2, 3] };
      const scene = painted(imagePaint(texture, options));
      for (let frame = 0; frame < 2; frame++) {
        const data = Uint8Array.from({ length: 4 * 37 * 21 }, (_, i) => (i % 4 === 3 ? 255 : 256 * random()));
        device.queue.writeTexture({ texture }, data, { bytesPerRow: 4 * 37 }, [37, 21]);
        const expected = await onCpu(painted(imagePaint({ width: 37, height: 21, data }, options)), size);
        expect(maxDifference(await onGpu(scene, size), expected)).toBeLessThanOrEqual(2);
      }
      await expect(onCpu(scene, size)).rejects.toThrow(/GPUTexture cannot be drawn on the CPU/);
    }
  },
);
