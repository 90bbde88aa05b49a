// Cuts images into pages: squares that go to the GPU only when they show.
import type { ImageAxis, ImageShading } from '../../plan/shading.js';
import type { Texels } from '../../scene/bitmap.js';
import { PAGE_SIDE, PAGE_TEXELS } from '../layout.js';

/** The pages that a draw can see along one axis of its image. They may wrap round. */
export interface PageRange {
  readonly first: number;
  readonly count: number;
  readonly total: number;
}

function rangeOf({ repeats, from, to }: ImageAxis, texels: number): PageRange {
  const total = Math.ceil(texels / PAGE_TEXELS);
  // A texel to spare, for the rounding of f32.
  const [low, high] = [from - 1 / texels, to + 1 / texels];
  if (repeats && !(high - low < 1)) return { first: 0, count: total, total };
  const pageAt = (unit: number): number =>
    Math.min(Math.floor(((repeats ? unit - Math.floor(unit) : Math.max(unit, 0)) * texels) / PAGE_TEXELS), total - 1);
  const wraps = repeats && Math.floor(high) > Math.floor(low);
  return { first: pageAt(low), count: Math.min(pageAt(high) - pageAt(low) + 1 + (wraps ? total : 0), total), total };
}

export function pageRangesOf({ x, y, level }: ImageShading): [across: PageRange, down: PageRange] {
  return [rangeOf(x, level.width), rangeOf(y, level.height)];
}

/** A square of one level of an image, with a border of its neighbours' texels. */
export interface Page {
  readonly shading: ImageShading;
  /** Its corner in the level, and its size, both with the border. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** Tells it from the other pages of its image. */
  readonly key: string;
}

/** The pages that a draw can see, row by row. */
export function* pagesOf(shading: ImageShading): Generator<Page> {
  const [across, down] = pageRangesOf(shading);
  const { level } = shading;
  const prefix = `${level.key} ${shading.x.repeats} ${shading.y.repeats}`;
  for (let row = 0; row < down.count; row++) {
    for (let column = 0; column < across.count; column++) {
      const x = ((across.first + column) % across.total) * PAGE_TEXELS;
      const y = ((down.first + row) % down.total) * PAGE_TEXELS;
      const [width, height] = [Math.min(level.width - x + 2, PAGE_SIDE), Math.min(level.height - y + 2, PAGE_SIDE)];
      yield { shading, x: x - 1, y: y - 1, width, height, key: `${prefix} ${x} ${y}` };
    }
  }
}

/** Copies a page from the host's texels, in rows of `PAGE_SIDE`. */
export function copyPage({ shading, x, y, width, height }: Page, out: Texels): Texels {
  const { bitmap, level } = shading;
  const texels = bitmap.texelsOf(level);
  const within = (at: number, size: number, repeats: boolean): number =>
    repeats ? (at + size) % size : Math.min(Math.max(at, 0), size - 1);
  const [left, right] = [x, x + width - 1].map((at) => within(at, level.width, shading.x.repeats));
  for (let row = 0; row < height; row++) {
    const start = within(y + row, level.height, shading.y.repeats) * level.width;
    out[row * PAGE_SIDE] = texels[start + left];
    out.set(texels.subarray(start + x + 1, start + x + width - 1), row * PAGE_SIDE + 1);
    out[row * PAGE_SIDE + width - 1] = texels[start + right];
  }
  return out;
}
