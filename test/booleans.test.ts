// The boundary that `combine` gives, against counts of cells and the lengths of arcs.
import { Path, Scene } from 'pochoir';
import { combine } from 'pochoir/geometry';
import { expect, test } from 'vitest';
import { seededRandom } from '../bench/random.js';

const KEEPS = {
  union: (a, b) => a || b,
  intersect: (a, b) => a && b,
  subtract: (a, b) => a && !b,
  xor: (a, b) => a !== b,
};
const ringCount = (path) => path.toSvgData().split('M').length - 1;

/** The length and the number of the borders of some cells. A border is where one region meets one part of the outside. */
function bordersOf(isIn, size, edgeLength) {
  const label = (wanted, steps) => {
    const labels = new Map();
    const flood = (x, y, name) => {
      if (Math.min(x, y) < -1 || Math.max(x, y) > size || labels.has(`${x} ${y}`) || !wanted(x, y)) return;
      labels.set(`${x} ${y}`, name);
      for (const [dx, dy] of steps) flood(x + dx, y + dy, name);
    };
    for (let x = -1; x <= size; x++) for (let y = -1; y <= size; y++) flood(x, y, `${x} ${y}`);
    return labels;
  };
  const SIDES = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ];
  const regions = label(isIn, SIDES);
  let rings = 0;
  for (const name of new Set(regions.values()))
    rings += new Set(label((x, y) => regions.get(`${x} ${y}`) !== name, SIDES).values()).size;
  let length = 0;
  for (let x = 0; x < size; x++)
    for (let y = 0; y < size; y++)
      for (const [dx, dy] of SIDES) if (isIn(x, y) && !isIn(x + dx, y + dy)) length += edgeLength(x, y, dx, dy);
  return { length, rings };
}

const SIZE = 6;
const ANGLE = 0.9;
/** Ways to lay a grid of cells on the plane: how a block of them is drawn, and how long a cell's side is. */
const GRIDS = {
  upright: [(x, y, w, h) => new Path().rect(x, y, w, h), () => 1],
  turned: [(x, y, w, h) => new Path().addPath(new Path().rect(x, y, w, h), [0.6, 0.8, -0.8, 0.6, 0.1, 7.3]), () => 1],
  polar: [
    (x, y, w, h) =>
      new Path()
        .arc(3, 4, 10 * (y + h + 1), ANGLE * x, ANGLE * (x + w))
        .arc(3, 4, 10 * (y + 1), ANGLE * (x + w), ANGLE * x, true)
        .closePath(),
    (_, y, dx, dy) => (dx ? 10 : ANGLE * 10 * (y + 1 + Math.max(dy, 0))),
  ],
};

test.each(Object.keys(GRIDS))('blocks of a %s grid combine to the borders of their cells', (kind) => {
  const [draw, edgeLength] = GRIDS[kind];
  const random = seededRandom(7);
  const span = () => {
    const start = Math.floor(SIZE * random());
    return [start, 1 + Math.floor((SIZE - start) * random())];
  };
  const operand = () => {
    const blocks = [0, 1, 2].map(() => [span(), span()]);
    const path = blocks.reduce((all, [[x, w], [y, h]]) => all.addPath(draw(x, y, w, h)), new Path());
    return [path, (i, k) => blocks.some(([[x, w], [y, h]]) => i >= x && i < x + w && k >= y && k < y + h)];
  };
  for (let round = 0; round < 40; round++) {
    const [[a, inA], [b, inB]] = [operand(), operand()];
    for (const [operation, keeps] of Object.entries(KEEPS)) {
      const expected = bordersOf((x, y) => keeps(inA(x, y), inB(x, y)), SIZE, edgeLength);
      const result = combine(a, b, operation);
      expect(ringCount(result), `${round} ${operation}`).toBe(expected.rings);
      expect(Math.abs(result.length() - expected.length), `${round} ${operation}`).toBeLessThan(
        kind === 'polar' ? 0.1 : 1e-9,
      );
    }
  }
});

test('two squares side by side make one rectangle, with four corners', () => {
  const union = combine(new Path().rect(0, 0, 10, 10), new Path().rect(10, 0, 10, 10), 'union');
  expect(union.toSvgData().match(/[ML]/g)).toHaveLength(4);
});

test('a shape minus itself has no bounds, and cannot be picked', () => {
  const blob = new Path('M0 0C40-30 70 10 60 40Q20 80 0 0Z');
  const rest = combine(blob, blob, 'subtract');
  expect(rest.bounds()).toBeUndefined();
  expect(new Scene().fill(rest, 'red').parent.hitTest(0, 0, { tolerance: 5 })).toBeUndefined();
});

test('a result shares the curves of the paths that it came from', () => {
  const [disc, box] = [new Path().arc(0, 0, 45, 0.3, 0.3 + 2 * Math.PI), new Path().rect(0, -60, 80, 120)];
  const half = combine(combine(disc, box, 'union'), box, 'subtract');
  expect(combine(half, new Path().arc(0, 0, 45, 0, 2 * Math.PI), 'subtract').bounds()).toBeUndefined();
});
