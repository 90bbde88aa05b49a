// A library's buffer is a canvas of the browser's into which it copies ours, only to draw it back later. lottie-web does that three
// times for each matte. Through pixels, such a frame takes eleven times as long as on Chromium's own context, and no longer zooms.
//
// So once a canvas has made that round trip, a drawing of ours stands in for it. That lasts for as long as it is only cleared and
// drawn into with images. Any other use hands it back for good, with the pixels that it would have had.
import { emptyRect, include, isEmpty } from '../base/rect.js';
import { Context } from './context.js';
import { Drawing, drawings, standIns } from './drawing.js';
import { browserContext } from './foreign.js';
import { onResize, wrap } from './patches.js';

type BrowserContext = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

const TAKEN_OVER = ['clearRect', 'drawImage'] as const;
/** The state that those two depend on, apart from the transform and the clip. */
const STATE = [
  'globalAlpha',
  'globalCompositeOperation',
  'filter',
  'imageSmoothingEnabled',
  'shadowColor',
  'shadowBlur',
  'shadowOffsetX',
  'shadowOffsetY',
] as const;
const OTHER_USES = [
  'fill',
  'stroke',
  'fillRect',
  'strokeRect',
  'fillText',
  'strokeText',
  'drawFocusIfNeeded',
  'clip',
  'reset',
  'getImageData',
  'putImageData',
];
const CANVAS_USES = ['toDataURL', 'toBlob', 'convertToBlob', 'transferToImageBitmap'];

const isShown = ({ canvas }: BrowserContext): boolean => 'isConnected' in canvas && canvas.isConnected;

/** It reads a copy, since Chromium warns in the console when a context is read twice without `willReadFrequently`. */
function pixelsOf({ canvas }: BrowserContext): ImageData {
  const { width, height } = canvas;
  const copy = browserContext(width, height);
  copy.drawImage(canvas, 0, 0);
  return copy.getImageData(0, 0, width, height);
}

/** Nothing tells a context's clip, so it is asked to clear all that it can. `pixels` are what it holds. */
function isClipped(context: BrowserContext, pixels: ImageData): boolean {
  const { width, height } = pixels;
  context.putImageData(new ImageData(new Uint8ClampedArray(pixels.data.length).fill(255), width), 0, 0);
  context.save();
  context.resetTransform();
  context.clearRect(0, 0, width, height);
  context.restore();
  const isLeft = pixelsOf(context).data.some(Boolean);
  context.putImageData(pixels, 0, 0);
  return isLeft;
}

/** Only the part with ink is put, so that clearing that part drops it. */
function putInk(context: Context<object>, pixels: ImageData): void {
  const { width, data } = pixels;
  const ink = emptyRect();
  for (let i = 0; 4 * i < data.length; i++) if (data[4 * i + 3] > 0) include(ink, i % width, Math.floor(i / width));
  if (!isEmpty(ink))
    context.putImageData(pixels, 0, 0, ink.xMin, ink.yMin, ink.xMax - ink.xMin + 1, ink.yMax - ink.yMin + 1);
}

function standInFor(original: BrowserContext): Drawing | undefined {
  const { canvas } = original;
  const { width, height } = canvas;
  standIns.set(canvas, () => undefined);
  if (
    width * height === 0 ||
    isShown(original) ||
    (original as CanvasRenderingContext2D).getContextAttributes?.().alpha === false
  )
    return undefined;
  const pixels = pixelsOf(original);
  if (isClipped(original, pixels)) return undefined;
  const drawing = new Drawing(width, height);
  const context = new Context({}, drawing, { alpha: true });
  putInk(context, pixels);

  const stop = (): void => {
    for (const step of undo) step();
    drawings.delete(canvas);
  };
  const handBack = (former: (...values: unknown[]) => unknown, ...values: unknown[]): unknown => {
    stop();
    original.putImageData(new ImageData(drawing.toPixels().data, width), 0, 0);
    return former(...values);
  };
  const takeOver = (name: (typeof TAKEN_OVER)[number]): (() => void) =>
    wrap(original, name, (former, ...values) => {
      if (isShown(original)) return handBack(former, ...values);
      for (const part of STATE) Reflect.set(context, part, original[part]);
      context.setTransform(original.getTransform());
      return Reflect.apply(context[name], context, values);
    });
  const undo = [
    ...TAKEN_OVER.map(takeOver),
    ...OTHER_USES.map((name) => wrap(original, name, handBack)),
    ...CANVAS_USES.map((name) => wrap(canvas, name, handBack)),
    onResize(canvas, stop),
  ];
  drawings.set(canvas, drawing);
  return drawing;
}

/** Notes that a canvas of ours has been drawn into a context of the browser's. */
export function noteCopyInto(context: BrowserContext): void {
  if (!standIns.has(context.canvas)) standIns.set(context.canvas, () => standInFor(context));
}
