import { describe, expect, test } from 'vitest';
import { decodePng } from '../../bench/decode-png.js';
import { countNear, eventually, forgive, look, serve } from '../support/browser.js';
import { expectColor, pixelAt } from '../support/pixels.js';

// With no alias, the package's own name resolves to the built bundle.
const open = await serve({
  configFile: false,
  root: 'test/browser/site',
  build: { outDir: '../../../out/test-site', emptyOutDir: true },
});
// Playwright only imitates a pixel ratio, and layout then snaps to other pixels than on a real screen.
const openAtRatio = (path, options) => open(path, { ...options, flags: ['--force-device-scale-factor=1.5'] });
const red = (page) => async () => countNear(await look(page), [255, 0, 0], 0);
const withoutWebGpu = () => Reflect.deleteProperty(Navigator.prototype, 'gpu');

test('a canvas that the page sizes is drawn in its own pixels, through resizes', async () => {
  const page = await open('', { deviceScaleFactor: 2 });
  for (const size of [100, 0, 30]) {
    const drawn = await page.evaluate(async (side) => {
      window.renderer ??= await createRenderer();
      Object.assign(canvas, { width: side, height: side }).style.width = `${side / 2}px`;
      renderer.render(square, canvas);
      return [renderer.backend, canvas.width];
    }, size);
    expect(drawn).toEqual(['gpu', size]);
    if (size > 0) await eventually(red(page)).toBe(size === 100 ? 1600 : 400);
  }
});

test.each([
  ['gpu', undefined],
  ['cpu', withoutWebGpu],
])('on the %s, a canvas left to CSS follows its size and the pixel ratio', async (backend, before) => {
  const page = await open('', { deviceScaleFactor: 2, before });
  const size = () => page.evaluate(() => [renderer.backend, canvas.width, canvas.height, canvas.clientWidth]);
  await page.evaluate(async () => {
    window.renderer = await createRenderer({ fallback: 'cpu' });
    for (let i = 0; i < 3; i++) renderer.render(square, canvas);
  });
  expect(await size()).toEqual([backend, 600, 300, 300]);
  await eventually(red(page)).toBe(6400);
  await page.evaluate(() => Object.assign(canvas.style, { width: '30px', height: '100px' }) && 0);
  await eventually(size).toEqual([backend, 60, 200, 30]);
  await eventually(red(page)).toBe(3200);
});

test('a non-scaling stroke is measured in CSS pixels on a canvas left to CSS', async () => {
  const page = await open('', { deviceScaleFactor: 2 });
  await page.evaluate(async () => {
    const scene = new Scene();
    scene.stroke(new Path('M1 1H3'), 'red', { width: 3, nonScaling: true });
    (await createRenderer()).render(scene, canvas, { view: [10, 0, 0, 10, 0, 0] });
  });
  await eventually(red(page)).toBe(40 * 6);
});

test('translucent pixels are composited with the page', async () => {
  const page = await open('');
  await page.evaluate(async () => {
    square.opacity = 0.4;
    (await createRenderer()).render(square, canvas.getContext('webgpu'));
  });
  await eventually(async () => countNear(await look(page), [255, 153, 153], 1)).toBe(1600);
});

test("a caller's own configuration of the context is kept", async () => {
  const page = await open('');
  const format = await page.evaluate(async () => {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const context = canvas.getContext('webgpu');
    context.configure({ device, format: 'rgba16float' });
    (await createRenderer({ device })).render(square, context, { background: '#2468ac' });
    return context.getConfiguration().format;
  });
  expect(format).toBe('rgba16float');
  await eventually(red(page)).toBe(1600);
  expectColor(pixelAt(await look(page), 0, 0), [0x24, 0x68, 0xac, 255]);
});

test('an OffscreenCanvas is drawn from a worker', async () => {
  const page = await open('');
  const backend = await page.evaluate(() => {
    const worker = startWorker();
    const offscreen = canvas.transferControlToOffscreen();
    worker.postMessage(offscreen, [offscreen]);
    return new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data)));
  });
  expect(backend).toBe('gpu');
  await eventually(red(page)).toBe(1600);
});

test('without WebGPU it says why, and loads the CPU path only when asked to fall back', async () => {
  const page = await open('', { before: withoutWebGpu });
  const loadsCpu = () =>
    page.evaluate(() => performance.getEntriesByType('resource').some(({ name }) => name.includes('cpu')));
  await expect(page.evaluate(() => createRenderer())).rejects.toThrow(
    /WebGPU is not available: this browser has no navigator.gpu/,
  );
  expect(await loadsCpu()).toBe(false);
  await page.evaluate(async () => (await createRenderer({ fallback: 'cpu' })).render(square, canvas));
  await eventually(loadsCpu).toBe(true);
  await eventually(red(page)).toBe(1600);
});

test('a renderer that owns its device replaces it, and draws the scene again by itself', async () => {
  const page = await open('');
  await page.evaluate(async () => {
    window.losses = 0;
    window.renderer = await createRenderer({ onDeviceLost: () => losses++ });
    renderer.render(square, canvas);
  });
  for (const round of [1, 2]) {
    const alpha = await page.evaluate(async (width) => {
      const { device } = renderer;
      square.children[0].path = new Path().rect(0, 0, width, 10);
      device.destroy();
      const { data } = await renderer.renderToPixels(square, { width: 1, height: 1 });
      return renderer.device === device ? 'same device' : data[3];
    }, 10 * round);
    expect([alpha, await page.evaluate(() => losses)]).toEqual([255, round]);
    await eventually(red(page)).toBe(100 * round);
  }
});

test('a size that is set after the first frame is kept in its proportions', async () => {
  const page = await open('', { deviceScaleFactor: 2 });
  const size = await page.evaluate(async () => {
    const renderer = await createRenderer();
    renderer.render(square, canvas);
    Object.assign(canvas, { width: 80, height: 120 });
    renderer.render(square, canvas);
    return [canvas.clientWidth, canvas.clientHeight];
  });
  expect(size).toEqual([80, 120]);
  // The browser smooths the square's border as it doubles it.
  await eventually(red(page)).toBe(78 * 78);
});

test('after a loss, a dead texture blanks nothing else, and the app hears of the new device', async () => {
  const page = await open('');
  const isNew = await page.evaluate(async () => {
    const { promise, resolve } = Promise.withResolvers();
    const renderer = await createRenderer({ onDeviceRestored: resolve, onError() {} });
    const { device } = renderer;
    const texture = device.createTexture({
      size: [1, 1],
      format: 'rgba8unorm',
      usage: GPUTextureUsage.TEXTURE_BINDING,
    });
    square.fill(new Path().rect(60, 0, 9, 9), imagePaint(texture));
    renderer.render(square, canvas);
    device.destroy();
    return (await promise) === renderer.device && renderer.device !== device;
  });
  expect(isNew).toBe(true);
  await eventually(red(page)).toBe(1600);
});

test("with fallback: 'cpu', a GPU that never returns leaves the CPU drawing", async () => {
  const page = await open('');
  await page.evaluate(async () => {
    window.renderer = await createRenderer({ fallback: 'cpu' });
    renderer.render(square, canvas);
    navigator.gpu.requestAdapter = async () => null;
    renderer.device.destroy();
  });
  await eventually(() => page.evaluate(() => renderer.backend)).toBe('cpu');
  await page.evaluate(() => {
    square.children[0].path = new Path().rect(0, 0, 20, 10);
    renderer.render(square, canvas);
  });
  await eventually(red(page)).toBe(200);
});

test('a frame that is refused leaves the last one on the canvas', async () => {
  const page = await open('');
  await page.evaluate(async () => {
    window.renderer = await createRenderer();
    renderer.render(square, canvas);
    square.stroke(new Path('M0 0L99 99'), 'blue', { dash: [1e-9] });
  });
  await expect(page.evaluate(() => renderer.render(square, canvas))).rejects.toThrow(/dashes/);
  await eventually(red(page)).toBe(1600);
});

test("strokes, paints, clips and blend modes agree with Chromium's Canvas2D away from edges", async () => {
  const page = await open('');
  const results = await page.evaluate(async () => {
    const SIZE = 160;
    const renderer = await createRenderer();
    const stops = [
      [0, 'gold'],
      [0.5, '#08fa'],
      [1, 'crimson'],
    ];
    const withStops = (gradient) => stops.forEach((stop) => void gradient.addColorStop(...stop)) ?? gradient;
    const bitmap = await createImageBitmap(
      new ImageData(
        Uint8ClampedArray.from({ length: 36 }, (_, i) => (i % 4 === 3 ? 255 : (i * 47) % 256)),
        3,
      ),
    );
    const zigzag = 'M20 130L50 30L80 110C90 170 150 120 110 60S150 10 140 100';
    const page = 'M0 0H160V160H0Z';
    const cases = [];
    for (const [i, cap] of ['butt', 'round', 'square'].entries()) {
      for (const dash of [[], [40, 25]]) {
        const join = ['miter', 'round', 'bevel'][i];
        cases.push([
          (scene) =>
            scene.stroke(new Path(zigzag), '#0088', {
              width: 16,
              cap,
              join,
              dash,
              dashOffset: 7,
              transform: [1, 0.1, 0, 0.8, 0, 0],
            }),
          (c) => {
            Object.assign(c, {
              strokeStyle: '#0088',
              lineWidth: 16,
              lineCap: cap,
              lineJoin: join,
              lineDashOffset: 7,
            }).setLineDash(dash);
            c.transform(1, 0.1, 0, 0.8, 0, 0);
            c.stroke(new Path2D(zigzag));
          },
        ]);
      }
    }
    const pattern = (c) => {
      // Chromium's bilinear weights have only four bits.
      c.imageSmoothingEnabled = false;
      const paint = c.createPattern(bitmap, 'repeat');
      paint.setTransform(new DOMMatrix([40, 0, 0, 40, 5, 5]));
      return paint;
    };
    for (const [ours, theirs] of [
      [
        linearGradient({ from: [10, 20], to: [150, 120], stops }),
        (c) => withStops(c.createLinearGradient(10, 20, 150, 120)),
      ],
      [
        radialGradient({ focus: [60, 60], focusRadius: 10, center: [80, 90], radius: 100, stops }),
        (c) => withStops(c.createRadialGradient(60, 60, 10, 80, 90, 100)),
      ],
      [conicGradient({ center: [70, 80], startAngle: 1, stops }), (c) => withStops(c.createConicGradient(1, 70, 80))],
      [
        imagePaint(bitmap, { repeat: 'repeat', smooth: false, transform: new DOMMatrix([40, 0, 0, 40, 5, 5]) }),
        pattern,
      ],
    ]) {
      cases.push([
        (scene) => scene.fill(new Path(page), ours),
        (c) => Object.assign(c, { fillStyle: theirs(c) }).fill(new Path2D(page)),
      ]);
    }
    const modes =
      'multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light difference exclusion hue saturation color luminosity';
    for (const blend of modes.split(' ')) {
      cases.push([
        (scene) => scene.group({ blend, clip: new Path(zigzag) }).fill(new Path(page), '#c83c'),
        (c) => {
          c.clip(new Path2D(zigzag));
          Object.assign(c, { fillStyle: '#c83c', globalCompositeOperation: blend }).fill(new Path2D(page));
        },
      ]);
    }

    const outcomes = [];
    for (const [ours, theirs] of cases) {
      const scene = new Scene();
      ours(scene);
      const { data } = await renderer.renderToPixels(scene, { width: SIZE, height: SIZE, background: '#5a9bb4' });
      const context = new OffscreenCanvas(SIZE, SIZE).getContext('2d', { willReadFrequently: true });
      Object.assign(context, { fillStyle: '#5a9bb4' }).fillRect(0, 0, SIZE, SIZE);
      theirs(context);
      const expected = context.getImageData(0, 0, SIZE, SIZE).data;
      const row = 4 * SIZE;
      const around = Array.from({ length: 25 }, (_, k) => row * (Math.floor(k / 5) - 2) + 4 * ((k % 5) - 2));
      // Between flat colours, any step is an edge.
      const isFlat = !scene.children[0].paint?.kind;
      const isEdge = (i) => around.some((step) => Math.abs(expected[i + step] - expected[i]) > (isFlat ? 0 : 20));
      let [compared, worst] = [0, 0];
      for (let i = 3 * row; i < data.length - 3 * row; i++) {
        if (isEdge(i)) continue;
        compared++;
        worst = Math.max(worst, Math.abs(data[i] - expected[i]));
      }
      outcomes.push({ share: compared / data.length, worst });
    }
    return outcomes;
  });
  expect(results).toHaveLength(25);
  // Chromium dithers gradients and rounds each step to 8 bits.
  expect(results.map((result, i) => ({ i, ...result })).filter(({ share, worst }) => share < 0.7 || worst > 3)).toEqual(
    [],
  );
});

describe('one-pixel stripes stay sharp on a canvas whose CSS size has a fraction', () => {
  const asSafari = () => {
    Reflect.deleteProperty(ResizeObserverEntry.prototype, 'devicePixelContentBoxSize');
  };

  test.each([
    ['with the device-pixel box', undefined],
    ['without it', asSafari],
  ])('%s', async (_, before) => {
    const page = await openAtRatio('', { before, viewport: null });
    for (const style of [
      'width: 334.4px',
      'width: 334.4px; margin-left: 10.3px',
      'width: 200.2px; margin-left: 0.3px; padding: 3.3px; box-sizing: border-box',
    ]) {
      const width = await page.evaluate(async (css) => {
        window.renderer ??= await createRenderer();
        canvas.style.cssText = `display: block; height: 20.4px; ${css}`;
        const scene = new Scene();
        for (let x = 0; x < 600; x += 2) scene.fill(new Path().rect(x / 1.5, 0, 1 / 1.5, 99), 'black');
        renderer.render(scene, canvas, { background: 'white' });
        const first = canvas.width;
        for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
        return [devicePixelRatio, first, canvas.width];
      }, style);
      expect(width).toEqual([1.5, width[2], width[2]]);
      const pixels = await decodePng(await page.screenshot());
      const row = Array.from({ length: 600 }, (_, x) => pixelAt(pixels, x, 15)[0]);
      expect([
        row.filter((value) => value > 0 && value < 255).length,
        row.filter((value) => value === 0).length,
      ]).toEqual([0, Math.ceil(width[2] / 2)]);
    }
  });
});

test('a recovered device compiles nothing in a frame', async () => {
  const page = await open('');
  const labels = await page.evaluate(async () => {
    const { promise, resolve } = Promise.withResolvers();
    const renderer = await createRenderer({ onDeviceRestored: resolve });
    square.group({ seamless: true, filter: 'blur(1px)' }).fill(new Path().rect(70.5, 0, 9, 9), 'blue');
    renderer.render(square, canvas);
    const compiled = [];
    const { createComputePipeline } = GPUDevice.prototype;
    GPUDevice.prototype.createComputePipeline = function (descriptor) {
      compiled.push(descriptor.label);
      return createComputePipeline.call(this, descriptor);
    };
    renderer.device.destroy();
    await promise;
    renderer.render(square, canvas);
    return compiled;
  });
  expect(labels).toEqual([]);
  await eventually(red(page)).toBe(1600);
});

test("with fallback: 'cpu', a shader that the GPU refuses leaves the CPU drawing on the same canvas", async () => {
  const page = await open('');
  await page.evaluate(async () => {
    window.errors = [];
    window.renderer = await createRenderer({ fallback: 'cpu', onError: ({ message }) => errors.push(message) });
    const { device } = renderer;
    const { createShaderModule } = device;
    device.createShaderModule = ({ label }) => createShaderModule.call(device, { label, code: 'refused' });
    device.pushErrorScope('validation');
    square.seamless = true;
    renderer.render(square, canvas);
  });
  await eventually(red(page)).toBe(1600);
  expect(await page.evaluate(() => [renderer.backend, errors[0]])).toEqual([
    'cpu',
    expect.stringMatching(/could not compile/),
  ]);
  forgive(/refused/);
});
