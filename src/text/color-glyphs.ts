// Colour glyphs, as groups of shapes.
import type * as HarfBuzz from 'harfbuzzjs';
import { invert, type Matrix, multiply, scaling, translation } from '../base/matrix.js';
import { Path } from '../geometry/path.js';
import { readHeader } from '../image/header.js';
import type { BlendMode } from '../scene/blend-modes.js';
import type { Color } from '../scene/color.js';
import { Group } from '../scene/group.js';
import { imagePaint } from '../scene/image.js';
import type { Paint } from '../scene/shape.js';
import { bitmapGlyph } from './bitmap-glyphs.js';
import { cssOf, linear, radial, sweep } from './color-gradients.js';
import type { Engine } from './engine.js';
import { UNITS } from './font-file.js';
import type { Typeface } from './typeface.js';

/** By COLR's numbers. The first and the third keep nothing of the source. */
const MODES =
  `copy copy normal normal destination-over source-in destination-in source-out destination-out source-atop destination-atop xor lighter
  screen overlay darken lighten color-dodge color-burn hard-light soft-light difference exclusion multiply hue saturation color luminosity`.split(
    /\s+/,
  ) as BlendMode[];
const [CLEAR, DESTINATION] = [0, 2];
const MAX_BITMAP_PIXELS = 2 ** 22;
const MAX_DEPTH = 64;
const FROM_UNITS = scaling(1 / UNITS, -1 / UNITS);

/** Builds the group of one colour glyph from HarfBuzz's calls. */
class GlyphPainter {
  readonly root = new Group({});
  /** An error must not pass through HarfBuzz's own stack. */
  error: unknown;
  isEmpty = true;
  /** From HarfBuzz's coordinates to ems. */
  private readonly matrices: Matrix[] = [FROM_UNITS];
  private readonly clips: { readonly path: Path; readonly matrix: Matrix; readonly isBox: boolean }[] = [];
  private readonly groups: Group[] = [this.root];

  constructor(private readonly typeface: Typeface) {}

  get matrix(): Matrix {
    return this.matrices[this.matrices.length - 1];
  }

  pushTransform(...matrix: Matrix): void {
    this.matrices.push(multiply(this.matrix, matrix));
  }

  popTransform(): void {
    this.matrices.pop();
  }

  pushClipGlyph(glyph: number): void {
    this.clips.push({
      path: this.typeface.pathOf(glyph),
      matrix: multiply(this.matrix, scaling(UNITS, -UNITS)),
      isBox: false,
    });
  }

  pushClipRectangle(xMin: number, yMin: number, xMax: number, yMax: number): void {
    this.clips.push({ path: new Path().rect(xMin, yMin, xMax - xMin, yMax - yMin), matrix: this.matrix, isBox: true });
  }

  popClip(): void {
    this.clips.pop();
  }

  pushGroup(): void {
    if (this.groups.length > MAX_DEPTH) throw new RangeError('its layers nest too deep');
    this.groups.push(this.groups[this.groups.length - 1].group({ isolate: true }));
  }

  popGroup(mode: number): void {
    const group = this.groups.pop() as Group;
    if (mode === CLEAR || mode === DESTINATION) group.clear();
    group.blend = MODES[mode] ?? 'normal';
  }

  /** Fills the innermost clip, within the others. The box around the whole glyph is needed only where there is no other. */
  fill(paintFor: (transform: Matrix) => Paint): void {
    const outlines = this.clips.filter(({ isBox }) => !isBox);
    const [inner, ...outer] = (outlines.length > 0 ? outlines : this.clips).toReversed();
    const toClip = inner && invert(inner.matrix);
    if (!toClip) return;
    const group = outer.reduce(
      (parent, { path, matrix }) => parent.group({ clip: new Path().addPath(path, matrix) }),
      this.groups[this.groups.length - 1],
    );
    group.fill(inner.path, paintFor(multiply(toClip, this.matrix)), { transform: inner.matrix });
    this.isEmpty = false;
  }

  /** Returns whether the glyph has a bitmap. */
  paintBitmap(glyph: number): boolean {
    try {
      const { decodePng } = this.typeface.engine;
      const bitmap = decodePng && bitmapGlyph(this.typeface.file, glyph);
      if (!bitmap) return false;
      const { png, left, top, pixelsPerEm } = bitmap;
      const { width, height } = readHeader(png);
      if (width * height > MAX_BITMAP_PIXELS) throw new RangeError('its bitmap is too large');
      const paint = imagePaint(decodePng(png), { repeat: 'pad' });
      const transform = multiply(scaling(1 / pixelsPerEm), translation(left, top));
      this.root.fill(new Path().rect(0, 0, width, height), paint, { transform });
      this.isEmpty = false;
    } catch (error) {
      this.error = error;
    }
    return true;
  }
}

function callbacksOf({ PaintFuncs, release }: Engine['hb']): HarfBuzz.PaintFuncs {
  // HarfBuzz gives each call the painter as its last argument but one.
  const guarded =
    <Args extends unknown[]>(call: (painter: GlyphPainter, ...args: Args) => unknown) =>
    (...args: unknown[]): boolean => {
      const painter = args[args.length - 2] as GlyphPainter;
      try {
        return painter.error === undefined && call(painter, ...(args.slice(0, -2) as Args)) !== false;
      } catch (error) {
        painter.error = error;
        return false;
      }
    };
  const gradient = (make: typeof linear) =>
    guarded((painter, line: HarfBuzz.ColorLine, ...numbers: number[]) =>
      painter.fill((transform) => make(line, transform, numbers)),
    );
  const funcs = new PaintFuncs();
  funcs.setPushTransformFunc(
    guarded((painter, ...matrix: [number, number, number, number, number, number]) => painter.pushTransform(...matrix)),
  );
  funcs.setPopTransformFunc(guarded((painter) => painter.popTransform()));
  funcs.setPushClipGlyphFunc(
    guarded((painter, glyph: number, font: HarfBuzz.Font) => {
      // The library hands over a reference of its own, which would keep the whole font in its memory.
      release(font);
      painter.pushClipGlyph(glyph);
    }),
  );
  funcs.setPushClipRectangleFunc(
    guarded((painter, ...box: [number, number, number, number]) => painter.pushClipRectangle(...box)),
  );
  funcs.setPopClipFunc(guarded((painter) => painter.popClip()));
  funcs.setPushGroupFunc(guarded((painter) => painter.pushGroup()));
  funcs.setPopGroupFunc(guarded((painter, mode: number) => painter.popGroup(mode)));
  funcs.setColorFunc(guarded((painter, _: boolean, color: HarfBuzz.Color) => painter.fill(() => cssOf(color))));
  funcs.setLinearGradientFunc(gradient(linear));
  funcs.setRadialGradientFunc(gradient(radial));
  funcs.setSweepGradientFunc(gradient(sweep));
  return funcs;
}

let callbacks: HarfBuzz.PaintFuncs | undefined;
const painted = /* @__PURE__ */ new WeakMap<Typeface, Map<string, Group | undefined>>();
const MAX_KEPT = 4096;

/** @internal A colour glyph as a group in ems, to be cloned. Undefined if the glyph is a plain outline. Some layers take the text's colour. */
export function colorGlyph(typeface: Typeface, glyph: number, foreground: Color): Group | undefined {
  if (!typeface.hasColor) return undefined;
  const known = painted.get(typeface) ?? new Map<string, Group | undefined>();
  painted.set(typeface, known);
  const key = `${glyph} ${foreground}`;
  if (!known.has(key)) {
    const painter = new GlyphPainter(typeface);
    const [red, green, blue, alpha] = foreground.map((channel) => Math.round(255 * channel));
    callbacks ??= callbacksOf(typeface.engine.hb);
    const isPainted =
      painter.paintBitmap(glyph) ||
      typeface.shaper.paintGlyphOrFail(glyph, callbacks, painter, 0, { red, green, blue, alpha });
    if (painter.error)
      throw new SyntaxError(`The font's colour glyph ${glyph} is damaged: ${(painter.error as Error).message}`, {
        cause: painter.error,
      });
    if (known.size === MAX_KEPT) known.clear();
    known.set(key, isPainted && !painter.isEmpty ? painter.root : undefined);
  }
  return known.get(key);
}
