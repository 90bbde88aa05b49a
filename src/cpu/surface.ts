// The pixels of one layer on the CPU, and how paint is blended into them.
import type { Rect } from '../base/rect.js';
import { HALF_STEP } from '../plan/rounding.js';
import type { SpanSink } from './rasterizer.js';

/** Marks a pixel whose colour is in `floats`. No real pixel has colour without alpha. */
const MIXED = 1;

/** One straight channel, a step off the nearest if that keeps the premultiplied value within half a step. */
function toByte(premultiplied: number, scale: number, alphaByte: number): number {
  const nearest = (premultiplied * scale + 0.5) | 0;
  const error = nearest * alphaByte * (1 / 255) - premultiplied * 255;
  return error > HALF_STEP ? nearest - 1 : error < -HALF_STEP && nearest < 255 ? nearest + 1 : nearest;
}

/** A premultiplied colour as straight RGBA8 in a little-endian word. Twin of `straighten` in shaders/output.wgsl. */
function toWord(r: number, g: number, b: number, a: number): number {
  const alpha = (a * 255 + 0.5) | 0;
  if (alpha === 0) return 0;
  const scale = 255 / a;
  if (a > 0.99999) return (r * scale + 0.5) | ((g * scale + 0.5) << 8) | ((b * scale + 0.5) << 16) | (255 << 24);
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
  private opaqueWord = MIXED;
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

  static over({ xMin, yMin, xMax, yMax }: Rect): Surface {
    const size = (xMax - xMin) * (yMax - yMin);
    return new Surface(xMin, yMin, xMax - xMin, yMax - yMin, new Int32Array(size), new Float32Array(4 * size));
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
    this.opaqueWord = color[3] === 1 ? toWord(color[0], color[1], color[2], 1) : MIXED;
  }

  /** Paints the brush over a run of pixels. */
  span(y: number, left: number, right: number, coverage: number): void {
    const { words, floats, brush } = this;
    const start = y * this.width + left - this.origin;
    const end = start + right - left;
    if (coverage === 1 && this.opaqueWord !== MIXED) {
      if (end - start > 24) words.fill(this.opaqueWord, start, end);
      else for (let i = start; i < end; i++) words[i] = this.opaqueWord;
      return;
    }
    const r = brush[0] * coverage;
    const g = brush[1] * coverage;
    const b = brush[2] * coverage;
    const a = brush[3] * coverage;
    const keep = 1 - a;
    for (let i = start; i < end; i++) {
      const word = words[i];
      const at = 4 * i;
      if (word === MIXED) {
        floats[at] = r + floats[at] * keep;
        floats[at + 1] = g + floats[at + 1] * keep;
        floats[at + 2] = b + floats[at + 2] * keep;
        floats[at + 3] = a + floats[at + 3] * keep;
      } else {
        const scale = keep * (1 / 255);
        words[i] = MIXED;
        floats[at] = r + (word & 255) * scale;
        floats[at + 1] = g + ((word >> 8) & 255) * scale;
        floats[at + 2] = b + ((word >> 16) & 255) * scale;
        floats[at + 3] = a + (word >>> 24) * scale;
      }
    }
  }

  isClear(index: number): boolean {
    return this.words[index] === 0;
  }

  read(index: number, out: Float64Array): Float64Array {
    const word = this.words[index];
    for (let channel = 0; channel < 4; channel++) {
      out[channel] = word === MIXED ? this.floats[4 * index + channel] : ((word >>> (8 * channel)) & 255) / 255;
    }
    return out;
  }

  /** Sets a pixel to `color * weight + pixel * keep`. */
  mix(index: number, color: Float64Array, weight: number, keep: number): void {
    const word = this.words[index];
    const { floats } = this;
    this.words[index] = MIXED;
    for (let channel = 0, at = 4 * index; channel < 4; channel++, at++) {
      floats[at] =
        color[channel] * weight + (word === MIXED ? floats[at] : ((word >>> (8 * channel)) & 255) / 255) * keep;
    }
  }

  /** The pixels as premultiplied floats. */
  toFloats(): Float32Array {
    const { words, floats } = this;
    for (let i = 0; i < words.length; i++) {
      const word = words[i];
      if (word !== MIXED)
        for (let channel = 0; channel < 4; channel++) floats[4 * i + channel] = ((word >>> (8 * channel)) & 255) / 255;
    }
    return floats;
  }

  /** Leaves every pixel in `words` as straight RGBA8. */
  finish(): void {
    const { words, floats } = this;
    for (let i = 0; i < words.length; i++) {
      if (words[i] === MIXED) words[i] = toWord(floats[4 * i], floats[4 * i + 1], floats[4 * i + 2], floats[4 * i + 3]);
    }
  }
}
