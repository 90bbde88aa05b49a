// Shows a run of text that the browser draws, as an image at the scale that a frame needs.
import type { Matrix } from '../base/matrix.js';
import { inflate, type Rect } from '../base/rect.js';
import { pathAround } from '../geometry/path.js';
import { fillStyle } from '../geometry/style.js';
import { Bitmap, premultiplied } from '../scene/bitmap.js';
import { BitmapCache } from '../scene/bitmap-cache.js';
import { parseColor } from '../scene/color.js';
import { ImagePaint } from '../scene/image.js';
import { Shape, type ShapeOptions, type WrittenText } from '../scene/shape.js';
import { type BrowserFont, sharedContext } from './browser-font.js';

/** Some characters that the browser draws in one go, from the left end of their baseline. */
export interface BrowserRun {
  readonly letters: string;
  readonly font: BrowserFont;
  readonly size: number;
  readonly isRtl: boolean;
  readonly advance: number;
}

/** How a run is painted. */
export interface BrowserInk {
  readonly color: string;
  /** With this, its outlines are stroked this wide instead of filled. */
  readonly strokeWidth?: number;
}

/**
 * A pixel takes the mean of up to two texels each way. With nearly that many, text is sharp wherever it falls between
 * pixels. The scale goes in steps, so that a zoom draws each image again only now and then.
 */
const TEXELS_PER_PIXEL = 1.999;
const STEPS_PER_OCTAVE = 4;
const MAX_SIDE = 4096;
const MAX_TEXELS = 2 ** 21;
/** In ems. Browsers round the box of the ink. */
const PADDING = 0.15;

/** The budget for all such images together is 32 MiB. */
const images = /* @__PURE__ */ new BitmapCache(2 ** 23);
const fontIds = /* @__PURE__ */ new WeakMap<BrowserFont, number>();
let fontCount = 0;

function draw(
  { letters, font, size, isRtl }: BrowserRun,
  ink: BrowserInk,
  box: Rect,
  width: number,
  height: number,
): Bitmap {
  const context = sharedContext();
  // This also clears it.
  Object.assign(context.canvas, { width, height });
  const units = font.prepare(size, isRtl);
  context.scale(width / (box.xMax - box.xMin) / units, height / (box.yMax - box.yMin) / units);
  context.translate(-box.xMin * units, -box.yMin * units);
  const [r, g, b, alpha] = parseColor(ink.color);
  context.fillStyle = context.strokeStyle = `rgb(${255 * r} ${255 * g} ${255 * b} / ${alpha})`;
  if (ink.strokeWidth)
    Object.assign(context, { lineWidth: ink.strokeWidth * units, lineJoin: 'round' }).strokeText(letters, 0, 0);
  else context.fillText(letters, 0, 0);
  return new Bitmap(width, height, premultiplied(context.getImageData(0, 0, width, height).data));
}

function paintOf(run: BrowserRun, ink: BrowserInk, box: Rect): ImagePaint {
  const [width, height] = [box.xMax - box.xMin, box.yMax - box.yMin];
  if (!fontIds.has(run.font)) fontIds.set(run.font, fontCount++);
  const key = [fontIds.get(run.font), run.size, run.isRtl, ink.color, ink.strokeWidth, run.letters].join();
  const most = Math.min(MAX_SIDE / Math.max(width, height), Math.sqrt(MAX_TEXELS / width / height));
  const stepped = (scale: number): number =>
    Math.min(TEXELS_PER_PIXEL * 2 ** (Math.floor(STEPS_PER_OCTAVE * Math.log2(scale) + 1e-6) / STEPS_PER_OCTAVE), most);
  const bitmapAt = (across: number, down: number): Bitmap => {
    const [columns, rows] = [stepped(across / width) * width, stepped(down / height) * height].map(
      (side) => Math.floor(side) || 1,
    );
    return images.get(`${columns} ${rows} ${key}`, () => draw(run, ink, box, columns, rows));
  };
  const fromUnit: Matrix = [width, 0, 0, height, box.xMin, box.yMin];
  return new ImagePaint(bitmapAt, fromUnit, 'pad', true);
}

export class BrowserText extends Shape {
  constructor(
    private readonly run: BrowserRun,
    private readonly ink: BrowserInk,
    options: ShapeOptions,
  ) {
    const box = inflate(
      run.font.inkOf(run.letters, run.size, run.isRtl),
      PADDING * run.size + (ink.strokeWidth ?? 0) / 2,
    );
    super(pathAround(box), paintOf(run, ink, box), fillStyle({}), options);
  }

  override get written(): WrittenText {
    const { letters, font, size, isRtl, advance } = this.run;
    const { cssFamilies: families, weight, style, stretch } = font;
    return { letters, families, weight, style, stretch, size, isRtl, advance, ...this.ink };
  }

  override clone(): BrowserText {
    return new BrowserText(this.run, this.ink, this.nodeOptions);
  }

  override ownSilhouette(color: string, spread: number): Shape[] {
    const strokeWidth = (this.ink.strokeWidth ?? 0) + 2 * spread;
    const inks = strokeWidth > 0 ? [{ color }, { color, strokeWidth }] : [{ color }];
    return inks.map((ink) => new BrowserText(this.run, ink, {}));
  }
}
