import { linearGradient, Path, Scene } from 'pochoir';
import { parseSvg } from 'pochoir/svg';
import { describe, expect, test } from 'vitest';
import { addTo, idealPicture } from './support/cell-oracle.js';
import { backends } from './support/gpu.js';
import {
  alphaAt,
  alphaError,
  expectColor,
  maxByteDifference,
  pathOf,
  pixelAt,
  rect,
  seededRandom,
} from './support/pixels.js';

const SIDE = 20;
const SIZE = { width: SIDE, height: SIDE };

function randomStack(seed, count, grid) {
  const random = seededRandom(seed);
  const coordinate = () => (grid ? grid * Math.round((SIDE * random()) / grid) : (SIDE + 4) * random() - 2);
  const polygon = () => ({
    contour: Array.from({ length: 3 + Math.floor(3 * random()) }, () => [coordinate(), coordinate()]),
    rule: random() < 0.5 ? 'evenodd' : 'nonzero',
  });
  const fill = () => {
    const alpha = random() < 0.5 ? 1 : random();
    return { ...polygon(), color: [random() * alpha, random() * alpha, random() * alpha, alpha] };
  };
  const members = (left, depth) => {
    const children = [];
    for (let done = 0; done < left; ) {
      const size = depth < 3 && random() < 0.2 ? Math.ceil(((left - done) * random()) / 2) : 0;
      children.push(
        size
          ? {
              children: members(size, depth + 1),
              opacity: random() < 0.5 ? 1 : random(),
              clip: random() < 0.7 ? polygon() : undefined,
            }
          : fill(),
      );
      done += size || 1;
    }
    return children;
  };
  return { children: members(count, 0) };
}

const seamless = (build) => {
  const scene = new Scene({ seamless: true });
  build(scene);
  return scene;
};
const exactlyPremultiplied = ({ data }) =>
  Array.from(data, (value, i) => (i % 4 === 3 ? value : (value * data[i | 3]) / 255));
const stacks = [2, 5, 12, 25, 50].flatMap((count) =>
  [0, 2.5].map((grid) => [count, grid, randomStack(count + grid * 2, count, grid)]),
);
const ideals = new Map(stacks.map(([, , stack]) => [stack, idealPicture(stack, SIDE, SIDE)]));

const ray = (i) => [10.4 + 30 * Math.cos((2 * Math.PI * i) / 400), 10.6 + 30 * Math.sin((2 * Math.PI * i) / 400)];
const WEDGES = {
  children: Array.from({ length: 400 }, (_, i) => ({
    contour: [[10.4, 10.6], ray(i), ray((i + 1) % 400)],
    color: i < 130 ? [1, 0, 0, 1] : [0, 0, 1, 1],
  })),
};
const IDEAL_WEDGES = idealPicture(WEDGES, SIDE, SIDE);

describe.each(backends)('%s', (_, draw) => {
  test.each(stacks)(
    '%i random polygons on a grid of %d, with clips and group opacity, are the area average',
    async (_count, _grid, stack) => {
      const pixels = await draw(
        seamless((s) => addTo(s, stack)),
        SIZE,
      );
      expect(maxByteDifference(exactlyPremultiplied(pixels), ideals.get(stack))).toBeLessThanOrEqual(1);
    },
  );

  test.each([
    ['as they are', {}],
    ['mirrored', { transform: [-1, 0, 0, 1, SIDE, 0] }],
    ['left to overlap themselves', { overlap: 'fast' }],
  ])('two jagged rings that share most of their pixels are the area average, %s', async (_, options) => {
    const random = seededRandom(8);
    const rings = [0.6, 1].map((alpha) => ({
      contour: Array.from({ length: 60 }, (_, i) => {
        const radius = 7 + random();
        return [10 + radius * Math.cos(i / 9.55), 10 + radius * Math.sin(i / 9.55)];
      }),
      rule: 'nonzero',
      color: [alpha, 0, alpha * (1 - alpha), alpha],
    }));
    // A doubled contour is right only in the pixels that it shares.
    if (options.overlap) rings[1].contour = rings[0].contour;
    const scene = seamless((s) => {
      s.fill(pathOf([rings[1].contour]), 'red');
      const own = rings[0].contour.map(([x, y]) => [options.transform ? SIDE - x : x, y]);
      s.fill(pathOf(options.overlap ? [own, own] : [own]), 'color(srgb 1 0 0.4 / 0.6)', options);
    });
    const ideal = idealPicture({ children: rings.toReversed() }, SIDE, SIDE);
    expect(maxByteDifference(exactlyPremultiplied(await draw(scene, SIZE)), ideal)).toBeLessThanOrEqual(1);
  });

  const edge = () => rect(10.5, 0, 9, 9);
  const white = linearGradient({ from: [0, 0], to: [1, 0], stops: [[0, 'white']] });
  test.each([
    [
      'a hidden shape does not show',
      (s) => s.fill(rect(0, 0, 20, 20), 'white') && s.fill(edge(), 'red') && s.fill(edge(), 'white'),
      [255, 255, 255, 255],
    ],
    ['nor under a gradient', (s) => s.fill(edge(), 'red') && s.fill(edge(), white), [255, 255, 255, 127.5]],
    [
      'a clip on a shape’s own edge counts once',
      (s) => s.group({ clip: edge() }).fill(edge(), 'red'),
      [255, 0, 0, 127.5],
    ],
    ['so does the group’s own', (s) => Object.assign(s, { clip: edge() }).fill(edge(), 'red'), [255, 0, 0, 127.5]],
    [
      'copies add nothing',
      (s) => Array.from({ length: 20 }, () => s.fill(rect(10.75, 0, 9, 9), 'red')),
      [255, 0, 0, 63.75],
    ],
    [
      'nor do a thousand, which are sampled',
      (s) => Array.from({ length: 1000 }, () => s.fill(rect(10.75, 0, 9, 9), 'red')),
      [255, 0, 0, 63.75],
    ],
    [
      'a border lies exactly on its fills',
      (s) =>
        s.fill(rect(0, 0, 10.5, 9), 'red') &&
        s.fill(edge(), 'blue') &&
        s.stroke(new Path('M10.5 0V9'), 'lime', { width: 0.5 }),
      [63.75, 127.5, 63.75, 255],
    ],
    [
      'a group in a mask’s reach is exact by itself',
      (s) => {
        const masked = s.group({ seamless: true });
        masked.mask().fill(rect(0, 0, 20, 20), 'white');
        masked.fill(edge(), 'red') && masked.fill(edge(), 'blue');
      },
      [0, 0, 255, 127.5],
    ],
  ])('%s', async (_name, build, color) => expectColor(pixelAt(await draw(seamless(build), SIZE), 10, 4), color));

  test('a pixel with hundreds of wedges has no leak, and is near their mean', async () => {
    const pixels = await draw(
      seamless((s) => addTo(s, WEDGES)),
      SIZE,
    );
    expect(pixels.data.filter((alpha, i) => i % 4 === 3 && alpha < 255)).toHaveLength(0);
    expect(maxByteDifference(pixels.data, IDEAL_WEDGES)).toBeLessThanOrEqual(6);
  });

  test('shapes that touch in a clipPath leave no seam, and picking honours them', async () => {
    const { scene } = parseSvg(
      '<svg><clipPath id="c"><rect width="10.5" height="9"/><path d="M10.5 0v9h5v-9z"/></clipPath><rect width="20" height="20" clip-path="url(#c)"/></svg>',
    );
    expect(alphaAt(await draw(scene, SIZE), 10, 4)).toBe(255);
    expect(
      [
        [3, 4],
        [13, 4],
        [17, 4],
      ].map(([x, y]) => Boolean(scene.hitTest(x, y))),
    ).toEqual([true, true, false]);
  });

  test.each([1, 2.5, 10, 60, 500])('at a tolerance of 0.002, a circle of radius %d is within 1/255', async (radius) => {
    // The window lies on the rim, about 50 degrees round.
    const [cx, cy] = [10.3 - 0.64 * radius, 9.6 - 0.77 * radius];
    const areas = new Float64Array(SIDE * SIDE);
    for (let x = 0.5 / 2048; x < SIDE; x += 1 / 2048) {
      const half = Math.sqrt(Math.max(radius ** 2 - (x - cx) ** 2, 0));
      for (let y = 0; y < SIDE; y++)
        areas[y * SIDE + Math.floor(x)] += Math.max(Math.min(cy + half, y + 1) - Math.max(cy - half, y), 0) / 2048;
    }
    const scene = new Scene();
    scene.fill(new Path().arc(cx, cy, radius, 0, 7), 'black');
    expect(alphaError(await draw(scene, { ...SIZE, tolerance: 0.002 }), areas)).toBeLessThanOrEqual(1);
  });
});
