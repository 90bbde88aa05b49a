import { clipLineLB, clipLineLSA, clipLineMSF, clipLineMSF1, clipLineSF, clipSegment } from 'pochoir/geometry';
import { expect, test } from 'vitest';
import { seededRandom } from './support/pixels.js';

const RECT = { xMin: -2, yMin: 1, xMax: 4, yMax: 5 };
/** Every test coordinate is a whole number of these. */
const UNIT = 2 ** 20;

/** Tries where the line meets each side, as exact fractions, and keeps the first and last that lie in the rectangle. */
function exactClip(line, isSegment) {
  const [x0, y0, x1, y1, xMin, yMin, xMax, yMax] = [...line, ...Object.values(RECT)].map((value) =>
    BigInt(value * UNIT),
  );
  const [dx, dy] = [x1 - x0, y1 - y0];
  const candidates = [
    [xMin - x0, dx],
    [xMax - x0, dx],
    [yMin - y0, dy],
    [yMax - y0, dy],
    ...(isSegment
      ? [
          [0n, 1n],
          [1n, 1n],
        ]
      : []),
  ];
  const within = (value, low, high, d) => value >= low * d && value <= high * d;
  const inside = candidates
    .filter(([, d]) => d !== 0n)
    .map(([n, d]) => (d < 0n ? [-n, -d] : [n, d]))
    .filter(
      ([n, d]) =>
        within(x0 * d + n * dx, xMin, xMax, d) &&
        within(y0 * d + n * dy, yMin, yMax, d) &&
        (!isSegment || within(n, 0n, 1n, d)),
    )
    .sort(([a, b], [c, d]) => Number(a * d - c * b));
  if (inside.length === 0) return undefined;
  return [inside[0], inside.at(-1)].flatMap(([n, d]) =>
    [x0 * d + n * dx, y0 * d + n * dy].map((value) => Number(value) / Number(d) / UNIT),
  );
}

function* lines() {
  // All pairs of grid points: through corners, along borders, axis-parallel, and equal.
  const grid = Array.from({ length: 11 * 9 }, (_, i) => [(i % 11) - 4, Math.floor(i / 11) - 1]);
  for (const p of grid) for (const q of grid) yield [...p, ...q];
  const random = seededRandom(6);
  const near = () => Math.round((20 * random() - 8) * UNIT) / UNIT;
  for (let i = 0; i < 5000; i++) {
    const [x, y] = [near(), near()];
    const [cornerX, cornerY] = [i & 1 ? RECT.xMin : RECT.xMax, i & 2 ? RECT.yMin : RECT.yMax];
    yield [x, y, near(), near()];
    yield [x, y, 3 * cornerX - 2 * x, 3 * cornerY - 2 * y];
  }
}

test.each([
  ['Cohen-Sutherland', clipSegment],
  ['LB', clipLineLB],
  ['LSA', clipLineLSA],
  ['SF', clipLineSF],
  ['MSF', clipLineMSF],
  ['MSF-1', clipLineMSF1],
])('%s agrees with exact arithmetic', (_, clip) => {
  const wrong = [];
  let hits = 0;
  for (const line of lines()) {
    if (clip === clipLineMSF1 && (line[0] === line[2] || line[1] === line[3])) continue;
    const out = [];
    const expected = exactClip(line, clip === clipSegment);
    const isHit = clip(...line, RECT, out);
    if (isHit) hits++;
    if (isHit !== Boolean(expected) || expected?.some((value, i) => !(Math.abs(value - out[i]) < 1e-9)))
      wrong.push({ line, out, expected });
  }
  expect(wrong.slice(0, 3)).toEqual([]);
  expect(hits).toBeGreaterThan(8000);
});

test('Cohen-Sutherland ends, inside the rectangle, when rounding moves a point round a corner', () => {
  const random = seededRandom(7);
  const rect = { xMin: 0.1, yMin: 0.3, xMax: 0.7, yMax: 0.9 };
  const out = [];
  for (let i = 0; i < 50_000; i++) {
    const [dx, dy, back, ahead] = [random() - 0.5, random() - 0.5, 10 ** (9 * random()), random()];
    if (!clipSegment(0.1 - back * dx, 0.3 - back * dy, 0.1 + ahead * dx, 0.3 + ahead * dy, rect, out)) continue;
    if (out.some((value, k) => !(k % 2 ? value >= 0.3 && value <= 0.9 : value >= 0.1 && value <= 0.7)))
      expect.fail(`${out} is outside`);
  }
  expect(clipSegment(Number.NaN, 0.5, 5, 0.5, rect, out)).toBe(false);
});
