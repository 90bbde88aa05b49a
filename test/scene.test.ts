import { createRenderer, imagePaint, linearGradient, Path, radialGradient, Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { describe, expect, test, vi } from 'vitest';
import { mat3 } from 'wgpu-matrix';
import { toScene, zoomView } from '../bench/drawing.js';
import { counties, text } from '../bench/drawings.js';
import { createTarget, device, onGpu, renderer } from './support/gpu.js';
import { alphaAt, ink, pathOf, pixelAt, rect, regular, sceneWith } from './support/pixels.js';

const SIZE = { width: 20, height: 20 };

describe('changes', () => {
  test('every property shows in the next frame', async () => {
    const scene = new Scene();
    const group = scene.group();
    const shape = group.stroke(new Path('M0 5H10'), 'red', { width: 2 });
    const steps = [
      [() => {}, 20],
      [() => shape.restyle({ width: 4 }), 40],
      [() => shape.path.lineTo(15, 5), 60],
      [() => Object.assign(shape, { path: new Path('M0 5H5') }), 20],
      [() => Object.assign(shape, { transform: [2, 0, 0, 1, 0, 0] }), 40],
      [() => Object.assign(group, { transform: [1, 0, 0, 2, 0, 0] }), 80],
      [() => Object.assign(shape, { paint: '#00f3' }), 16],
      [() => Object.assign(group, { clip: rect(0, 0, 5, 20) }), 8],
      [() => Object.assign(shape, { visible: false }), 0],
      [() => Object.assign(shape, { visible: true, paint: 'red', opacity: 0.4 }), 16],
      [() => shape.remove(), 0],
      [() => group.fill(rect(0, 0, 1, 1), 'red'), 2],
      [() => scene.clear(), 0],
    ];
    for (const [change, area] of steps) {
      change();
      expect(ink(await onGpu(scene, SIZE)), `${change}`).toBeCloseTo(area, 5);
    }
  });

  test('a transform may be six numbers, a DOMMatrix-like object or a mat3, and is copied', () => {
    const six = [0, 2, -2, 0, 10, 4];
    for (const transform of [{ a: 0, b: 2, c: -2, d: 0, e: 10, f: 4 }, mat3.create(0, 2, 0, -2, 0, 0, 10, 4, 1), six]) {
      const scene = sceneWith((s) => s.fill(rect(0, 0, 3, 1), 'red', { transform }));
      transform[4] = 999;
      const pixels = renderToPixels(scene, SIZE);
      expect([ink(pixels), alphaAt(pixels, 8, 9)]).toEqual([12, 255]);
    }
  });
});

describe('bad input throws at the call, and leaves the scene as it was', () => {
  const square = rect(0, 0, 4, 4);
  const stops = [[0, 'red']];
  test.each([
    [(scene) => scene.fill(square, 'tomatoe'), /Unknown colour "tomatoe"/],
    [(scene) => scene.fill(square, 'fff'), /Unknown colour/],
    [(scene) => scene.fill(square, 'rgb(1 2'), /Unknown colour/],
    [(scene) => scene.fill(square, 'constructor'), /Unknown colour/],
    [(scene) => scene.fill('M0 0', 'red'), /Expected a Path/],
    [(scene) => scene.fill(square, 'red', { rule: 'odd' }), /Unknown fill rule "odd"/],
    [
      (scene) => scene.fill(square, 'red', { transform: [1, 0, 0, 1, Number.NaN, 0] }),
      /transform must be a finite number/,
    ],
    [(scene) => scene.fill(square, 'red', { transform: [1, 2, 3] }), /transform must be/],
    [(scene) => scene.stroke(square, 'red', { width: -1 }), /width.*negative/],
    [(scene) => scene.stroke(square, 'red', { dash: [1, -1] }), /dash.*negative/],
    [(scene) => scene.stroke(new Path('M0 0Q1 1 2 0'), 'red', { unbounded: true }), /straight segments only/],
    [(scene) => scene.group({ blend: 'plus' }), /Unknown blend mode "plus"/],
    [(scene) => scene.group({ opacity: 2 }), /between 0 and 1/],
    [(scene) => scene.group({ clip: {} }), /Expected a Path/],
    [(scene) => Object.assign(scene.children[0], { paint: 'nope' }), /Unknown colour/],
    [(scene) => scene.children[0].restyle({ rule: 'nope' }), /Unknown fill rule/],
    [
      () => linearGradient({ from: [0, 0], to: [1, 1], stops: [[Number.NaN, 'red']] }),
      /offset of a stop must be a finite/,
    ],
    [() => linearGradient({ from: [0, 0], to: [1, 1], stops: [] }), /at least one stop/],
    [() => radialGradient({ center: [0, 0], radius: -1, stops }), /radius must not be negative/],
    [() => imagePaint({ width: 2, height: 2, data: new Uint8Array(3) }), /needs 16 bytes/],
    [(scene) => renderToPixels(scene, { width: 0, height: 4 }), /width must be a whole number/],
    [(scene) => renderToPixels(scene, { width: 60_000, height: 60_000 }), /at most 268435456 pixels/],
    [(scene) => renderToPixels(scene, { ...SIZE, rasterizer: 'best' }), /Unknown rasterizer/],
    [(scene) => onGpu(scene, { width: 4, height: 1.5 }), /height must be a whole number/],
    [(scene) => onGpu(scene, { ...SIZE, background: 'nope' }), /Unknown colour/],
    [(scene) => onGpu(scene, { ...SIZE, tolerance: 0 }), /tolerance must be at least/],
    [(scene) => renderer.render(scene, {}), /target must be a canvas/],
    [(scene) => renderer.render(scene, createTarget(4, 4, 'r8unorm')), /Unknown target format "r8unorm"/],
    [(scene) => renderer.render(scene, createTarget(4, 4, 'rgba8unorm', 1)), /RENDER_ATTACHMENT/],
    [() => createRenderer({ device, memoryBudget: 5 }), /memoryBudget must be at least/],
    [() => createRenderer(), /WebGPU is not available.*pochoir\/node/],
  ])('%s', async (misuse, message) => {
    const scene = sceneWith((s) => s.fill(square, 'blue'));
    await expect(async () => misuse(scene)).rejects.toThrow(message);
    const pixels = await onGpu(scene, SIZE);
    expect([scene.children.length, ink(pixels), pixelAt(pixels, 0, 0)]).toEqual([1, 16, [0, 0, 255, 255]]);
  });
});

describe('what stays on the GPU', () => {
  const target = createTarget(256, 256);
  const frame = (scene, view) => {
    renderer.render(scene, target, { view });
    return renderer.stats;
  };

  test('moving the view or a shape, or changing a colour, uploads no segments', () => {
    const scene = toScene(counties());
    const whole = [0.25, 0, 0, 0.25, 0, 0];
    expect(frame(scene, whole).uploadedSegments).toBeGreaterThan(50_000);
    for (let i = 0; i < 12; i++) {
      Object.assign(scene.children[i], { paint: 'gold', transform: [1, 0, 0, 1, i, 0] });
      expect(frame(scene, i % 2 ? whole : zoomView(20 * i)).uploadedSegments).toBe(0);
    }
  });

  test('curves are uploaded again only at a zoom step that is new', () => {
    const scene = sceneWith((s) => s.fill(new Path().arc(0, 0, 20, 0, 7), 'red'));
    const uploads = [1, 1.9, 0.2, 2.1, 3.5, 1].map(
      (scale) => frame(scene, [scale, 0, 0, scale, 99, 99]).uploadedSegments > 0,
    );
    expect(uploads).toEqual([true, false, true, true, false, false]);
  });

  test('a path used many times is stored once, and dispatches do not grow with the shapes', () => {
    const one = frame(sceneWith((s) => s.fill(rect(0, 0, 9, 9), 'red')));
    const many = frame(toScene(text()), [0.25, 0, 0, 0.25, 0, 0]);
    expect(many.shapes).toBe(10_000);
    expect(many.uploadedSegments).toBeLessThan(many.segments / 100);
    expect(many.dispatches).toBe(one.dispatches);
  });

  test('scenes that take turns all stay', async () => {
    const own = await createRenderer({ device });
    const scenes = [0, 1, 2, 3, 4].map(() => sceneWith((s) => s.fill(pathOf([regular(99, 99, 50, 3000)]), 'red')));
    const round = () => scenes.map((scene) => own.render(scene, target) ?? own.stats.uploadedSegments);
    for (let i = 0; i < 4; i++) round();
    expect(round()).toEqual([0, 0, 0, 0, 0]);
    own.destroy();
  });

  test('render reads nothing back', () => {
    const mapAsync = vi.spyOn(Object.getPrototypeOf(device.createBuffer({ size: 4, usage: 8 })), 'mapAsync');
    expect(
      renderer.render(
        sceneWith((s) => s.fill(rect(0, 0, 9, 9), 'red')),
        target,
      ),
    ).toBeUndefined();
    expect(mapAsync).not.toHaveBeenCalled();
    mapAsync.mockRestore();
  });
});
