import { setFlagsFromString } from 'node:v8';
import { clipLineLB, clipLineLSA, clipLineMSF, clipLineMSF1, clipLineSF, type Rect } from 'pochoir/geometry';
import { seededRandom } from './random.js';
import { geometricMean, printTable, time } from './report.js';

const WINDOW: Rect = { xMin: 0, yMin: 0, xMax: 400, yMax: 300 };
const LINES = 4096;
const REPEATS = 100;
const CLIPPERS = { LB: clipLineLB, LSA: clipLineLSA, SF: clipLineSF, MSF: clipLineMSF, 'MSF-1': clipLineMSF1 };

type Point = [number, number];
/** A point on or near the window, from a number between 0 and 1. The paper's y axis points up. */
type Place = (t: number) => Point;
const top: Place = (t) => [400 * t, 300];
const bottom: Place = (t) => [400 * t, 0];
const left: Place = (t) => [0, 300 * t];
const right: Place = (t) => [400, 300 * t];
const shifted =
  (place: Place, dx: number, dy: number): Place =>
  (t) => [place(t)[0] + dx, place(t)[1] + dy];

/**
 * The paper's kinds of line, with its speed-ups over LB for LSA, MSF and MSF-1. P1 to P7 are oblique
 * and P8 to P12 axis-parallel. Its text does not say which is which within those, so they are taken
 * in the order of its cases a to g, and then from outside to inside.
 */
const KINDS: [name: string, from: Place, to: Place | 'vertical' | 'horizontal', paper: number[]][] = [
  ['P1 right, bottom', right, bottom, [1.63, 1.87, 2.16]],
  ['P2 top, left', top, left, [1.55, 1.59, 1.7]],
  ['P3 left, right', left, right, [1.65, 1.74, 1.87]],
  ['P4 top, bottom', top, bottom, [1.3, 1.53, 1.68]],
  ['P5 top, right', top, right, [1.42, 1.49, 1.72]],
  ['P6 outside', shifted(top, 500, 300), shifted(right, 500, 300), [1.81, 1.87, 2.16]],
  ['P7 left, bottom', left, bottom, [1.37, 1.49, 1.72]],
  ['P8 vertical, left of it', shifted(top, -401, 0), 'vertical', [2.62, 2.62, 1.52]],
  ['P9 vertical, through it', top, 'vertical', [1.16, 1.16, 0.75]],
  ['P10 horizontal, through it', left, 'horizontal', [1.26, 1.26, 0.94]],
  ['P11 horizontal, below it', shifted(left, 0, -301), 'horizontal', [2.19, 2.2, 1.55]],
  ['P12 horizontal, above it', shifted(left, 0, 301), 'horizontal', [2.17, 2.19, 1.75]],
];

type Loop = (lines: Float64Array, window: Rect, out: Float64Array) => number;

/** Each clipper gets a loop of its own, so that the engine can inline it as it would in an application. */
function loopFor(name: string, clip: typeof clipLineLB): Loop {
  const source = `return (lines, window, out) => { /* ${name} */
    let hits = 0;
    for (let i = 0; i < lines.length; i += 4) if (clip(lines[i], lines[i + 1], lines[i + 2], lines[i + 3], window, out)) hits++;
    return hits;
  }`;
  return new Function('clip', source)(clip);
}

/** Repeats Table 1 of Skala and Bui: the speed-up over Liang-Barsky by kind of line. */
export function compareClippers(rounds: number): void {
  // By default V8 inlines only the shortest clipper, and the others would be timed with their arguments boxed.
  for (const flag of ['max-inlined-bytecode-size', 'max-inlined-bytecode-size-cumulative'])
    setFlagsFromString(`--${flag}=4000`);
  const random = seededRandom(5);
  const out = new Float64Array(4);
  const loops = Object.entries(CLIPPERS).map(([name, clip]) => loopFor(name, clip));
  const sets = KINDS.map(([, from, to]) =>
    Float64Array.from(
      Array.from({ length: LINES }, () => {
        const [x, y] = from(random());
        return [x, y, ...(to === 'vertical' ? [x, y + 50] : to === 'horizontal' ? [x + 50, y] : to(random()))];
      }).flat(),
    ),
  );
  const best = sets.map(() => loops.map(() => Infinity));
  for (let round = 0; round <= rounds; round++) {
    sets.forEach((lines, kind) => {
      loops.forEach((loop, clipper) => {
        const duration = time(() => {
          for (let i = 0; i < REPEATS; i++) loop(lines, WINDOW, out);
        });
        // The first round only shows the engine every kind of line.
        if (round > 0) best[kind][clipper] = Math.min(best[kind][clipper], duration);
      });
    });
  }
  const speedUps = best.map(([lb, ...others]) => others.map((other) => lb / other));
  const row = (name: string, [lsa, sf, msf, msf1]: number[], paper: number[]): string[] => [
    name,
    ...[lsa, paper[0], sf, msf, paper[1], msf1, paper[2]].map((ratio) => ratio.toFixed(2)),
  ];
  const meanOf = (table: number[][]): number[] =>
    table[0].map((_, column) => geometricMean(table.map((ratios) => ratios[column])));
  printTable(
    'Line clippers: speed-up over Liang-Barsky. MSF-1 is only timed on P8 to P12, which break its precondition.',
    ['Line', 'LSA', 'Paper', 'SF', 'MSF', 'Paper', 'MSF-1', 'Paper'],
    [
      ...KINDS.map(([name, , , paper], kind) => row(name, speedUps[kind], paper)),
      row('Geometric mean', meanOf(speedUps), meanOf(KINDS.map((kind) => kind[3]))),
    ],
  );
}
