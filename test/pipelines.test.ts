import { createRenderer, imagePaint, linearGradient, Path, Scene } from 'pochoir';
import { requestDevice } from 'pochoir/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createTarget, device, onCpu, readTexture, USAGE } from './support/gpu.js';
import { maxDifference, pixelAt, rect, sceneWith } from './support/pixels.js';
import { SHOWCASE_SIZE, showcase } from './support/showcase.js';

/** Returns a function that gives the labels of the pipelines that frames have waited for since now. */
function watchCompiles() {
  const spies = ['createComputePipeline', 'createRenderPipeline'].map((name) => vi.spyOn(device, name));
  onTestFinished(() => spies.map((spy) => spy.mockRestore()));
  return () => spies.flatMap((spy) => spy.mock.calls.map(([{ label }]) => label));
}

const stops = [
  [0, 'gold'],
  [1, 'navy'],
];

test('once a scene has been drawn, no view or edit compiles in a frame, and stand-ins give the same bytes', async () => {
  const scene = new Scene();
  const picture = { width: 1, height: 1, data: Uint8Array.of(0, 99, 0, 255) };
  const paints = ['red', linearGradient({ from: [0, 0], to: [30, 0], stops }), imagePaint(picture, { repeat: 'pad' })];
  // All but the first card are out of view at first.
  const cards = [
    {},
    { opacity: 0.5 },
    { blend: 'multiply' },
    { filter: 'blur(2px) sepia(1)' },
    { seamless: true },
    { clip: rect(2, 2, 9, 20) },
  ];
  cards.forEach((options, i) => {
    const card = scene.group({ ...options, transform: [1, 0, 0, 1, 140 * i, 20] });
    card.fill(rect(0.5, 0, 30, 30), paints[i % 3]);
    card.stroke(new Path('M0 0L30 30L0 30L30 0'), 'black', { nonScaling: true });
  });
  const box = scene.fill(rect(0, 0, 9, 9), '#0008');
  const renderer = await createRenderer({ device, memoryBudget: 2 ** 23 });
  const target = createTarget(128, 128);
  const draw = (view) => renderer.render(scene, target, { view, background: 'white' });
  draw();

  const compiled = watchCompiles();
  const wide = [0.17, 0, 0, 1, 0, 0];
  draw(wide);
  draw(wide);
  const withStandIns = await readTexture(target);
  await renderer.engine.pipelines.settled();
  renderer.render(scene, target, { view: wide, background: 'white', damage: false });
  expect(maxDifference(await readTexture(target), withStandIns)).toBe(0);
  for (let i = 0; i < 6; i++) {
    box.transform = [1, 0, 0, 1, 140 * i, 25];
    draw(wide);
  }
  for (const scale of [1.1, 1.2, 1.3]) draw([scale, 0, 0, scale, 0, 0]);
  expect(renderer.stats.sketchedShapes).toBeGreaterThan(0);
  for (let i = 0; i < 3000; i++) scene.fill(rect(60, 60, 3 + i / 3000, 3), '#0001');
  draw();
  expect(renderer.stats.batches).toBeGreaterThan(1);
  expect(compiled()).toEqual([]);
  await renderer.engine.pipelines.settled();
  renderer.destroy();
});

test('after warmUp, no feature compiles in a frame', async () => {
  const renderer = await createRenderer({ device });
  const pass = { format: 'bgra8unorm', depthStencilFormat: 'depth24plus', sampleCount: 4 };
  await expect(renderer.warmUp({ format: 'r8unorm' })).rejects.toThrow(/Unknown target format/);
  await renderer.warmUp(pass);
  const compiled = watchCompiles();
  const { width, height } = SHOWCASE_SIZE;
  const scene = showcase();
  scene.fill(rect(0, 0, 9, 9), imagePaint(createTarget(2, 2, 'rgba8unorm', USAGE.TEXTURE_BINDING)));
  scene.group({ seamless: true, filter: 'drop-shadow(1px 1px 2px red) invert(1)' }).fill(rect(0.5, 0, 9, 9), 'red');
  for (const format of ['rgba8unorm', 'bgra8unorm-srgb', 'rgba16float'])
    for (const options of [{}, { background: 'white', showTiles: true }])
      renderer.render(scene, createTarget(width, height, format), options);
  renderer.prepare(device.createCommandEncoder(), scene, { width, height, ...pass });
  await renderer.renderToPixels(scene, SHOWCASE_SIZE);
  expect(compiled()).toEqual([]);
  await renderer.engine.pipelines.settled();
  renderer.destroy();
});

describe('a shader that the device refuses after start-up', () => {
  const size = { width: 16, height: 16, background: 'white' };
  const seamless = () =>
    sceneWith((s) => [0, 8.5].map((x) => s.fill(rect(x, 0, 8.5, 16), 'red')) && Object.assign(s, { seamless: true }));

  /** A device of its own, since commands that use the pipeline are errors, which is expected here. */
  async function refusing(options) {
    const own = await requestDevice();
    const { createShaderModule } = own;
    const refusal = { isOn: true };
    own.createShaderModule = ({ label, code }) =>
      createShaderModule.call(own, { label, code: refusal.isOn && label.endsWith('seams') ? `${code} refused` : code });
    own.pushErrorScope('validation');
    const onError = vi.fn();
    return { own, refusal, onError, renderer: await createRenderer({ device: own, onError, ...options }) };
  }

  test('is reported, rejects the read and warmUp, and leaves no picture behind', async () => {
    const { refusal, onError, renderer } = await refusing();
    const scene = seamless();
    await expect(renderer.renderToPixels(scene, size)).rejects.toThrow(/could not compile the seams shader/);
    expect(onError.mock.calls).toEqual([[expect.objectContaining({ message: expect.stringMatching(/seams shader/) })]]);
    await expect(renderer.warmUp()).rejects.toThrow(/seams shader/);
    refusal.isOn = false;
    expect(pixelAt(await renderer.renderToPixels(scene, size), 8, 8)).toEqual([255, 0, 0, 255]);
  });

  test('is reported for a frame in a texture, and the next frame is drawn whole', async () => {
    const { own, refusal, onError, renderer } = await refusing();
    const [scene, target] = [seamless(), own.createTexture({ size: [16, 16], format: 'rgba8unorm', usage: 16 })];
    renderer.render(scene, target);
    await renderer.engine.verdict;
    expect(onError).toHaveBeenCalledOnce();
    refusal.isOn = false;
    renderer.render(scene, target);
    expect([renderer.stats.redrawnTiles, await renderer.engine.verdict]).toEqual([4, undefined]);
  });

  test("hands over to the CPU with fallback: 'cpu'", async () => {
    const { onError, renderer } = await refusing({ fallback: 'cpu' });
    expect(renderer.backend).toBe('gpu');
    expect(maxDifference(await renderer.renderToPixels(seamless(), size), await onCpu(seamless(), size))).toBe(0);
    expect([renderer.backend, onError.mock.calls.length]).toEqual(['cpu', 1]);
  });
});
