// Perlin noise, as Filter Effects defines it down to the order of its random numbers.
import { IDENTITY, invert } from '../../base/matrix.js';
import type { Operation } from '../../filter/graph.js';
import type { Box } from '../values.js';
import { clamp, eachPixel } from './raster.js';
import { type Reader, TRANSPARENT } from './reader.js';

const CELLS = 256;
/** Keeps lattice coordinates positive. */
const LATTICE_SHIFT = 4096;
const MODULUS = 2 ** 31 - 1;
/** Each octave has half the strength of the last, so later ones change no 8-bit value. */
const MAX_OCTAVES = 10;

class Lattice {
  private readonly order = Uint8Array.from({ length: CELLS }, (_, i) => i);
  /** A direction for each channel and cell. */
  private readonly slopes = new Float64Array(2 * 4 * CELLS);

  constructor(seed: number) {
    let state = seed > 0 ? Math.min(seed, MODULUS - 1) : 1 - (seed % (MODULUS - 1));
    const random = (): number => {
      state = (state * 16807) % MODULUS;
      return state;
    };
    for (let i = 0; i < this.slopes.length; i += 2) {
      const [x, y] = [random(), random()].map((value) => (value % (2 * CELLS)) - CELLS);
      this.slopes.set([x / (Math.hypot(x, y) || 1), y / (Math.hypot(x, y) || 1)], i);
    }
    const { order } = this;
    for (let i = CELLS - 1; i > 0; i--) {
      const j = random() % CELLS;
      [order[i], order[j]] = [order[j], order[i]];
    }
  }

  /** `columns` and `rows` are the lattice's lines on each side, and (u, v) the place between them. */
  noise(channel: number, columns: readonly number[], rows: readonly number[], u: number, v: number): number {
    const { order, slopes } = this;
    const [easedU, easedV] = [u * u * (3 - 2 * u), v * v * (3 - 2 * v)];
    let sum = 0;
    for (let corner = 0; corner < 4; corner++) {
      const [i, j] = [corner & 1, corner >> 1];
      const at = 2 * (channel * CELLS + order[(order[columns[i] & (CELLS - 1)] + rows[j]) & (CELLS - 1)]);
      sum += (i ? easedU : 1 - easedU) * (j ? easedV : 1 - easedV) * (slopes[at] * (u - i) + slopes[at + 1] * (v - j));
    }
    return sum;
  }
}

/** The nearest frequency that fits a whole number of times into a tile. */
function fitted(frequency: number, size: number): number {
  const [low, high] = [Math.floor(frequency * size) / size, Math.ceil(frequency * size) / size];
  return frequency / low < high / frequency ? low : high;
}

/** `feTurbulence`. */
export function turbulence(fe: Reader, tile: Box): Operation {
  const stated = fe.pair('baseFrequency', 0);
  if (Math.min(...stated) < 0) {
    fe.warn('gives nothing: its baseFrequency is negative');
    return TRANSPARENT;
  }
  const stitches = fe.choice('stitchTiles', 'noStitch', 'stitch') === 'stitch';
  const isFractal = fe.choice('type', 'turbulence', 'fractalNoise') === 'fractalNoise';
  const octaves = Math.min(Math.trunc(fe.number('numOctaves', 1)), MAX_OCTAVES);
  const seed = Math.trunc(fe.number('seed', 0));
  const axes = [
    [tile.x, tile.width],
    [tile.y, tile.height],
  ].map(([start, size], i) => {
    const frequency = stitches ? fitted(stated[i], size) : stated[i];
    const period = stitches ? Math.round(size * frequency) : 0;
    return { frequency, period, end: Math.trunc(start * frequency + LATTICE_SHIFT + period) - LATTICE_SHIFT };
  });
  /** Writes the lines on each side of a coordinate, and returns how far it is between them. */
  const locate = (coordinate: number, axis: number, octave: number, lines: number[]): number => {
    const { frequency, period, end } = axes[axis];
    const at = coordinate * frequency * octave;
    for (let i = 0; i < 2; i++) {
      const line = Math.floor(at) + i;
      lines[i] = line >= end * octave ? line - period * octave : line;
    }
    return at - Math.floor(at);
  };
  return {
    kind: 'host',
    needs: (output) => output,
    run(_, output, matrix) {
      const [lattice, m, { data }] = [new Lattice(seed), invert(matrix) ?? IDENTITY, output];
      const [columns, rows] = [
        [0, 0],
        [0, 0],
      ];
      eachPixel(output, (x, y, at) => {
        for (let octave = 1; octave < 2 ** octaves; octave *= 2) {
          const u = locate(m[0] * x + m[2] * y + m[4], 0, octave, columns);
          const v = locate(m[1] * x + m[3] * y + m[5], 1, octave, rows);
          for (let c = 0; c < 4; c++) {
            const noise = lattice.noise(c, columns, rows, u, v);
            data[at + c] += (isFractal ? noise : Math.abs(noise)) / octave;
          }
        }
        for (let c = 3; c >= 0; c--)
          data[at + c] = clamp(isFractal ? (data[at + c] + 1) / 2 : data[at + c]) * (c < 3 ? data[at + 3] : 1);
      });
    },
  };
}
