import { createCanvas } from '@napi-rs/canvas';
import { Path, Scene } from 'pochoir';
import { describe, expect, test } from 'vitest';
import { MIX_MODES as BLEND_MODES } from '../src/scene/blend-modes.js';
import { backends, onCpu, onGpu } from './support/gpu.js';
import { exactAreas } from './support/oracle.js';
import {
  alphaError,
  box,
  expectColor,
  ink,
  maxByteDifference,
  maxDifference,
  pathOf,
  pixelAt,
  premultiply,
  rect,
  regular,
  sceneWith,
  seededRandom,
  transformed,
} from './support/pixels.js';

const page = rect(-500, -500, 1000, 1000);
const SIZE = { width: 40, height: 40 };

describe.each(backends)('%s', (_, draw) => {
  const colorOf = async (build) => pixelAt(await draw(sceneWith(build), SIZE), 20, 20);

  test('a group fades as one picture', async () => {
    const color = await colorOf((scene) => {
      const group = scene.group({ opacity: 0.4 });
      group.fill(page, 'red');
      group.fill(page, 'blue');
    });
    expectColor(color, [0, 0, 255, 102]);
  });

  test('faint layers add up without 8-bit build-up', async () => {
    const color = await colorOf((scene) => {
      for (let i = 0; i < 500; i++) scene.fill(rect(0, 0, 20.5, 40), 'rgb(0 0 0 / 0.002)');
    });
    expectColor(color, [0, 0, 0, 255 * (1 - 0.999 ** 500)]);
  });

  test.each([
    ['multiply', [0.8 * 0.2, 0.4 * 0.6, 0]],
    ['screen', [0.84, 0.76, 1]],
    ['overlay', [1 - 2 * 0.2 * 0.8, 2 * 0.4 * 0.6, 0]],
    ['darken', [0.2, 0.4, 0]],
    ['lighten', [0.8, 0.6, 1]],
    ['color-dodge', [1, 1, 0]],
    ['color-burn', [0, 0, 0]],
    ['hard-light', [2 * 0.8 * 0.2, 1 - 2 * 0.6 * 0.4, 1]],
    ['soft-light', [0.8 - 0.6 * 0.8 * 0.2, 0.4 + 0.2 * (Math.sqrt(0.4) - 0.4), 0]],
    ['difference', [0.6, 0.2, 1]],
    ['exclusion', [0.68, 0.52, 1]],
    // The backdrop has luminosity 0.476 and the source 0.524. Both have saturation 0.8.
    ['hue', [0.152, 0.552, 0.952]],
    ['saturation', [0.8, 0.4, 0]],
    ['color', [0.152, 0.552, 0.952]],
    ['luminosity', [0.848, 0.448, 0.048]],
  ])('%s follows its formula', async (blend, expected) => {
    const color = await colorOf((scene) => {
      scene.fill(page, 'rgb(80% 40% 0%)');
      scene.group({ blend }).fill(page, 'rgb(20% 60% 100%)');
    });
    expectColor(color, [...expected.map((channel) => 255 * channel), 255]);
  });

  test.each(BLEND_MODES)('%s agrees with Skia on translucent colours', async (blend) => {
    const random = seededRandom(4);
    const css = (i) => `rgba(${[0, 1, 2].map(() => 5 * Math.floor(5 + 42 * random()))},${[1, 0.8, 0.6][i % 3]})`;
    const context = createCanvas(12, 12).getContext('2d');
    const scene = new Scene();
    for (const isSource of [false, true]) {
      const group = scene.group({ blend: isSource ? blend : 'normal' });
      context.globalCompositeOperation = isSource && blend !== 'normal' ? blend : 'source-over';
      for (let i = 0; i < 11; i++) {
        const [color, stripe] = [css(i), isSource ? [i, 0, 1, 12] : [0, i, 12, 1]];
        group.fill(rect(...stripe), color);
        context.fillStyle = color;
        context.fillRect(...stripe);
      }
    }
    const pixels = await draw(scene, { width: 12, height: 12 });
    // Skia keeps each step in 8 bits.
    expect(maxByteDifference(premultiply(pixels), premultiply(context.getImageData(0, 0, 12, 12)))).toBeLessThanOrEqual(
      3,
    );
  });

  test('a plain group lets a blend mode through, and an isolated or clipped one does not', async () => {
    const blended = (options) =>
      colorOf((scene) => {
        scene.fill(page, 'yellow');
        scene.group(options).group({ blend: 'multiply' }).fill(page, 'cyan');
      });
    expect(await blended({})).toEqual([0, 255, 0, 255]);
    expect(await blended({ isolate: true })).toEqual([0, 255, 255, 255]);
    expect(await blended({ clip: page })).toEqual([0, 255, 255, 255]);
  });

  test.each(['nonzero', 'evenodd'])('a clip has its true area under %s and an offset view', async (rule) => {
    const star = [regular(1010, -480, 19, 5, 2)];
    const view = [1, 0, 0, 1, -990.3, 500.4];
    const scene = new Scene();
    const group = scene.group({ clip: { path: pathOf(star), rule } });
    for (const color of ['red', 'blue']) group.fill(rect(900, -600, 300, 300), color);
    expect(
      alphaError(await draw(scene, { ...SIZE, view }), exactAreas(transformed(star, view), 40, 40, rule)),
    ).toBeLessThanOrEqual(1);
  });

  test('nested clips that do not meet show nothing, and hide nothing outside them', async () => {
    const scene = new Scene();
    scene.fill(rect(0, 0, 2, 2), 'red');
    scene
      .group({ clip: rect(0, 0, 10, 40) })
      .group({ clip: rect(20, 0, 10, 40) })
      .fill(page, 'blue');
    scene
      .group({ clip: new Path('M0 0H30L0 30') })
      .group({ clip: new Path('M40 40H12L40 12') })
      .fill(page, 'blue');
    scene.group({ clip: new Path() }).fill(page, 'blue');
    expect(ink(await draw(scene, SIZE))).toBe(4);
  });

  test('clips nest 256 deep, and no deeper', async () => {
    const scene = new Scene();
    let group = scene;
    for (let depth = 0; depth < 256; depth++)
      group = group.group({ clip: rect(depth % 11, 3.999, 25, 30), opacity: 0.999 });
    group.fill(page, 'black');
    const areas = exactAreas([box(10, 4, 15, 29)], 40, 40).map((area) => area * 0.999 ** 256);
    areas.fill(0.999 ** 512, 33 * 40 + 10, 33 * 40 + 25);
    expect(alphaError(await draw(scene, SIZE), areas)).toBeLessThanOrEqual(1);
    expect(() => group.group()).toThrow(/at most 256 deep/);
  });

  test.each([
    ['alpha', 0.8],
    ['luminance', 0.8 * 0.7154 * 0.6],
    ['linear-luminance', 0.8 * 0.7154 * 0.31855],
  ])('a mask of %s', async (type, value) => {
    const scene = new Scene();
    const group = scene.group({ transform: [1, 0, 0, 1, 5, 0] });
    group.fill(page, 'red');
    const mask = group.mask(type);
    expect(ink(await draw(scene, SIZE))).toBe(0);
    mask.fill(rect(0, 0, 10.5, 20), 'rgb(0% 60% 0% / 0.8)');
    expect(
      alphaError(
        await draw(scene, SIZE),
        exactAreas([box(5, 0, 10.5, 20)], 40, 40).map((area) => area * value),
      ),
    ).toBeLessThanOrEqual(1);
    mask.remove();
    expect(ink(await draw(scene, SIZE))).toBe(1600);
  });
});

test('random trees of layers agree on the GPU and the CPU', async () => {
  const random = seededRandom(10);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const outline = () =>
    pick(page, pathOf([regular(60 * random(), 60 * random(), 50 * random(), pick(3, 4, 9))]), rect(8, 8, 32, 24));
  const grow = (group, depth) => {
    for (let i = pick(0, 2, 4, 12 - 3 * depth); i > 0; i--) {
      if (depth === 4 || random() < 0.65) group.fill(outline(), `hsl(${360 * random()} 60% 50% / ${pick(1, 1, 0.5)})`);
      else {
        const child = group.group({
          clip: pick(undefined, outline(), outline()),
          opacity: pick(1, 1, 0.7),
          blend: pick('normal', 'normal', 'difference'),
          seamless: random() < 0.2,
        });
        grow(child, depth + 1);
        if (random() < 0.2) grow(child.mask(pick('alpha', 'luminance')), depth + 1);
      }
    }
  };
  for (let i = 0; i < 60; i++) {
    const scene = sceneWith((root) => grow(root, 0));
    const options = { width: 61, height: 59, background: pick(undefined, 'white', '#0a08') };
    expect(maxDifference(await onGpu(scene, options), await onCpu(scene, options)), `scene ${i}`).toBeLessThanOrEqual(
      2,
    );
  }
});
