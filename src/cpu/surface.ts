// The pixels of one layer on the CPU, and how paint is blended into them.
import type { Rect } from '../base/rect.js';
import { HALF_STEP } from '../plan/rounding.js';
import { giveBack, takeFloats } from './pool.js';
import type { SpanSink } from './rasterizer.js';
import type { Row } from './rasters.js';

/** Marks a pixel whose colour is in `floats`. No real pixel has colour without alpha. */
const MIXED = 1;

/** One straight channel, a step off the nearest if that keeps the premultiplied value within half a step. */
function toByte(premultiplied: number, scale: number, alphaByte: number): number {
  const nearest = (premultiplied * scale + 0.5) | 0;
  const error = nearest * alphaByte * (1 / 255) - premultiplied * 255;
  return error > HALF_STEP ? nearest - 1 : error < -HALF_STEP && nearest < 255 ? nearest + 1 : nearest;
}

const opaqueWord = (r: number, g: number, b: number): number =>
  (r * 255 + 0.5) | ((g * 255 + 0.5) << 8) | ((b * 255 + 0.5) << 16) | (255 << 24);

/** A premultiplied colour as straight RGBA8 in a little-endian word. Twin of `straighten` in shaders/output.wgsl. */
function toWord(r: number, g: number, b: number, a: number): number {
  if (a > 0.99999) return opaqueWord(r, g, b);
  const alpha = (a * 255 + 0.5) | 0;
  if (alpha === 0) return 0;
  const scale = 255 / a;
  return toByte(r, scale, alpha) | (toByte(g, scale, alpha) << 8) | (toByte(b, scale, alpha) << 16) | (alpha << 24);
}

/**
 * A rectangle of pixels, and a brush of one colour.
 *
 * Most pixels end up clear or under one opaque colour, and are kept as finished words. Only those
 * where colours mix use premultiplied floats, so nothing builds up in 8 bits.
 */
export class Surface implements SpanSink {
  /** The brush, premultiplied. */
  private readonly brush = new Float64Array(4);
  /** The brush as a word if it is opaque, else MIXED. */
  private brushWord = MIXED;
  private readonly origin: number;

  /** `words` must be zero. `floats` may hold anything. */
  constructor(
    readonly left: number,
    readonly top: number,
    readonly width: number,
    readonly height: number,
    readonly words: Int32Array,
    private readonly floats: Float32Array,
  ) {
    this.origin = top * width + left;
  }

  /** A clear surface. */
  static over({ xMin, yMin, xMax, yMax }: Rect): Surface {
    const size = (xMax - xMin) * (yMax - yMin);
    const words = new Int32Array(takeFloats(size).buffer, 0, size).fill(0);
    return new Surface(xMin, yMin, xMax - xMin, yMax - yMin, words, takeFloats(4 * size));
  }

  /** Gives the memory of a surface from `over` or `copy` to later ones. */
  release(): void {
    giveBack(this.words);
    giveBack(this.floats);
  }

  /** A new surface that holds a part of this one. */
  copy(box: Rect): Surface {
    const copy = Surface.over(box);
    for (let y = box.yMin; y < box.yMax; y++) {
      const [from, to] = [this.indexOf(box.xMin, y), copy.indexOf(box.xMin, y)];
      copy.words.set(this.words.subarray(from, from + copy.width), to);
      copy.floats.set(this.floats.subarray(4 * from, 4 * (from + copy.width)), 4 * to);
    }
    return copy;
  }

  indexOf(x: number, y: number): number {
    return y * this.width + x - this.origin;
  }

  setBrush(color: ArrayLike<number>): void {
    for (let channel = 0; channel < 4; channel++) this.brush[channel] = color[channel];
    this.brushWord = color[3] === 1 ? toWord(color[0], color[1], color[2], 1) : MIXED;
  }

  /** Paints the brush over a run of pixels. */
  span(y: number, left: number, right: number, coverage: number): void {
    const { words, brush } = this;
    const start = y * this.width + left - this.origin;
    const end = start + right - left;
    if (coverage === 1 && this.brushWord !== MIXED) {
      if (end - start > 24) words.fill(this.brushWord, start, end);
      else for (let i = start; i < end; i++) words[i] = this.brushWord;
      return;
    }
    const r = brush[0] * coverage;
    const g = brush[1] * coverage;
    const b = brush[2] * coverage;
    const a = brush[3] * coverage;
    for (let i = start; i < end; i++) this.mix(i, r, g, b, a, 1 - a);
  }

  /** Reads a run of pixels into `row`, premultiplied. */
  read(y: number, left: number, right: number, row: Row): void {
    const { words, floats } = this;
    for (let i = this.indexOf(left, y), to = 0; to < 4 * (right - left); i++, to += 4) {
      const word = words[i];
      if (word === MIXED) {
        row[to] = floats[4 * i];
        row[to + 1] = floats[4 * i + 1];
        row[to + 2] = floats[4 * i + 2];
        row[to + 3] = floats[4 * i + 3];
      } else {
        row[to] = (word & 255) * (1 / 255);
        row[to + 1] = ((word >> 8) & 255) * (1 / 255);
        row[to + 2] = ((word >> 16) & 255) * (1 / 255);
        row[to + 3] = (word >>> 24) * (1 / 255);
      }
    }
  }

  /** Paints some colours over a run of pixels. If they `replace` what is there, their alphas do not decide how much of that stays. */
  paint(y: number, left: number, right: number, row: Row, weight: number, replace = false): void {
    for (let i = this.indexOf(left, y), from = 0; from < 4 * (right - left); i++, from += 4) {
      const alpha = row[from + 3] * weight;
      if (alpha === 1) this.words[i] = opaqueWord(row[from], row[from + 1], row[from + 2]);
      else if (alpha > 0 || replace)
        this.mix(
          i,
          row[from] * weight,
          row[from + 1] * weight,
          row[from + 2] * weight,
          alpha,
          1 - (replace ? weight : alpha),
        );
    }
  }

  /** Paints a run of a layer over the same run of this surface. */
  paintLayer(layer: Surface, y: number, left: number, right: number, weight: number): void {
    const { words, floats } = layer;
    const shift = this.indexOf(left, y) - layer.indexOf(left, y);
    for (let i = layer.indexOf(left, y), end = i + right - left; i < end; i++) {
      const word = words[i];
      if (word === 0) continue;
      if (word === MIXED) {
        const alpha = floats[4 * i + 3] * weight;
        this.mix(
          i + shift,
          floats[4 * i] * weight,
          floats[4 * i + 1] * weight,
          floats[4 * i + 2] * weight,
          alpha,
          1 - alpha,
        );
      } else if (weight === 1) this.words[i + shift] = word;
      else {
        const scale = weight / 255;
        this.mix(
          i + shift,
          (word & 255) * scale,
          ((word >> 8) & 255) * scale,
          ((word >> 16) & 255) * scale,
          weight,
          1 - weight,
        );
      }
    }
  }

  /** Multiplies a run of pixels by the same run of a mask. `strengthOf` reads one of the mask's pixels from `row`. */
  maskBy(mask: Surface, y: number, left: number, right: number, row: Row, strengthOf: (row: Row) => number): void {
    const shift = mask.indexOf(left, y) - this.indexOf(left, y);
    // Masks are mostly flat, so each stretch of one colour is read once.
    let [known, value] = [MIXED, 0];
    for (let i = this.indexOf(left, y), x = left; x < right; i++, x++) {
      if (this.words[i] === 0) continue;
      if (known === MIXED || mask.words[i + shift] !== known) {
        known = mask.words[i + shift];
        mask.read(y, x, x + 1, row);
        value = strengthOf(row);
      }
      if (value === 0) this.words[i] = 0;
      else if (value < 1 - 1e-6) this.mix(i, 0, 0, 0, 0, value);
    }
  }

  /** Sets a pixel to a colour plus a share of itself. */
  private mix(index: number, r: number, g: number, b: number, a: number, keep: number): void {
    const { words, floats } = this;
    const word = words[index];
    const at = 4 * index;
    if (word === MIXED) {
      floats[at] = r + floats[at] * keep;
      floats[at + 1] = g + floats[at + 1] * keep;
      floats[at + 2] = b + floats[at + 2] * keep;
      floats[at + 3] = a + floats[at + 3] * keep;
    } else {
      const scale = keep * (1 / 255);
      words[index] = MIXED;
      floats[at] = r + (word & 255) * scale;
      floats[at + 1] = g + ((word >> 8) & 255) * scale;
      floats[at + 2] = b + ((word >> 16) & 255) * scale;
      floats[at + 3] = a + (word >>> 24) * scale;
    }
  }

  /** The pixels as premultiplied floats. The surface is not to be used after this. */
  toFloats(): Float32Array {
    const { words, floats } = this;
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      if (word === MIXED) continue;
      if (word === 0) {
        const start = i;
        while (i + 1 < words.length && words[i + 1] === 0) i++;
        floats.fill(0, 4 * start, 4 * i + 4);
        continue;
      }
      floats[4 * i] = (word & 255) / 255;
      floats[4 * i + 1] = ((word >> 8) & 255) / 255;
      floats[4 * i + 2] = ((word >> 16) & 255) / 255;
      floats[4 * i + 3] = (word >>> 24) / 255;
    }
    giveBack(words);
    return floats;
  }

  /** Leaves every pixel in `words` as straight RGBA8. */
  finish(): void {
    const { words, floats } = this;
    for (let i = words.indexOf(MIXED); i >= 0; i = words.indexOf(MIXED, i))
      for (; i < words.length && words[i] === MIXED; i++)
        words[i] = toWord(floats[4 * i], floats[4 * i + 1], floats[4 * i + 2], floats[4 * i + 3]);
  }
}
