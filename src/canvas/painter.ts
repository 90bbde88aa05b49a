// The standard's drawing model: turns a command and a state into items, with their filter, shadow, alpha and operation.
import { IDENTITY, invert, isSameMatrix, type Matrix, multiply, translation } from '../base/matrix.js';
import { areaOf, encloses, inflate, intersect, isEmpty, type Rect, transformRect } from '../base/rect.js';
import type { FillRule } from '../geometry/contours.js';
import { Path, pathAround } from '../geometry/path.js';
import { rectOf } from '../geometry/rounded-box.js';
import type { StrokeGeometry } from '../geometry/style.js';
import type { Pixels } from '../scene/bitmap.js';
import type { BlendMode } from '../scene/blend-modes.js';
import { parseColor } from '../scene/color.js';
import { imagePaint } from '../scene/image.js';
import type { Paint } from '../scene/shape.js';
import type { Clip } from './clip.js';
import type { Drawing } from './drawing.js';
import { refersToPage, withoutReferences } from './filters.js';
import { ForeignStyle, filteredByPage } from './foreign.js';
import type { DrawnImage } from './images.js';
import { itemOf } from './items.js';
import { Layer } from './layer.js';
import { FilteredSource, PathSource, ShadowSource, type Source, TextSource } from './sources.js';
import type { State } from './state.js';
import { strokedPartOf, strokeOf } from './strokes.js';
import { isOpaque, paintOf, type Style } from './styles.js';
import type { Face, Line } from './typesetter.js';

/** Every rectangle of one colour is this path under a transform, so none has geometry of its own to be made or uploaded. */
const UNIT_SQUARE = /* @__PURE__ */ new Path().rect(0, 0, 1, 1);
/** In pixels. An upright rectangle is cut off here, since a far side would blur the near one. */
const FAR: Rect = { xMin: -(2 ** 24), yMin: -(2 ** 24), xMax: 2 ** 24, yMax: 2 ** 24 };

const keepsUpright = (m: Matrix): boolean => (m[1] === 0 && m[2] === 0) || (m[0] === 0 && m[3] === 0);
const fromUnitTo = ({ xMin, yMin, xMax, yMax }: Rect): Matrix => [xMax - xMin, 0, 0, yMax - yMin, xMin, yMin];

/** An upright part of the canvas that a rectangle is known to cover. */
function coveredBy(rect: Rect, matrix: Matrix, clip: Clip): Rect | undefined {
  if (keepsUpright(matrix)) return transformRect(rect, matrix);
  return encloses(rect, transformRect(clip.box, invert(matrix) as Matrix)) ? clip.box : undefined;
}

function hasShadow({ shadowColor, shadowBlur, shadowOffsetX, shadowOffsetY }: State): boolean {
  return (shadowBlur > 0 || shadowOffsetX !== 0 || shadowOffsetY !== 0) && parseColor(shadowColor)[3] > 0;
}

/** Each method takes a state whose transform has an inverse, and paths that will not change. */
export class Painter {
  constructor(
    private readonly drawing: Drawing,
    /** The canvas has no alpha. It starts black, and stays opaque. */
    private readonly isOpaque: boolean,
  ) {}

  fill(path: Path, rule: FillRule, state: State): void {
    const rect = rectOf(path.builder.data);
    if (rect) this.fillRect(rect, state);
    else this.paintPath(path, rule, state.fillStyle, state);
  }

  stroke(path: Path, state: State): void {
    this.paintPath(strokedPartOf(path, state), strokeOf(state), state.strokeStyle, state);
  }

  fillRect(rect: Rect, state: State): void {
    const { matrix, clip } = state;
    const paint = this.paintOf(state.fillStyle, state, transformRect(rect, matrix));
    const hides = isOpaque(paint) ? coveredBy(rect, matrix, clip) : undefined;
    this.composite(this.rectSource(rect, paint, matrix, clip), state, hides);
  }

  clearRect(rect: Rect, matrix: Matrix, clip: Clip): void {
    const source = this.rectSource(rect, 'black', matrix, clip);
    const hides = coveredBy(rect, matrix, clip);
    if (this.isOpaque) this.drawing.add(itemOf(source, clip, 1, 'normal', hides));
    else this.drawing.erase(itemOf(source, clip, 1, 'destination-out', hides));
  }

  /** `toUser` leads from the line's coordinates to the context's. */
  text(face: Face, line: Line, toUser: Matrix, isStroke: boolean, state: State): void {
    const outline = isStroke && line.outline;
    if (outline) this.stroke(new Path().addPath(outline, toUser), state);
    if (outline || isEmpty(line.ink)) return;
    const placed = multiply(state.matrix, toUser);
    const transform: Matrix =
      face.isBrowsers && placed[1] === 0
        ? [placed[0], 0, placed[2], placed[3], placed[4], Math.round(placed[5])]
        : placed;
    const spread = isStroke ? state.lineWidth / 2 : face.spread;
    const ink = inflate(line.ink, spread);
    const paint = this.paintOf(
      isStroke ? state.strokeStyle : state.fillStyle,
      state,
      transformRect(ink, transform),
      toUser,
    );
    const label = spread > 0 ? line.withHalo(paint, spread) : line.label;
    this.composite(new TextSource(label, ink, isStroke ? 'transparent' : paint, transform), state);
  }

  /** Draws the part `crop` of an image. `toUser` leads from the image's pixels to the context's coordinates. */
  image(image: DrawnImage, crop: Rect, toUser: Matrix, state: State): void {
    const { imageSmoothingEnabled: smooth, clip } = state;
    const matrix = multiply(state.matrix, toUser);
    // With smoothing off, an enlarged canvas is meant to show its pixels.
    const shapes = (smooth || (matrix[0] === 1 && matrix[3] === 1)) && image.shapesIn?.(crop, matrix, this.drawing);
    if (shapes) {
      if (!(shapes instanceof Layer && this.merges(shapes, state))) this.composite(shapes, state);
      return;
    }
    const { paint, x, y } = image.pixelsIn(crop);
    const placed = imagePaint(paint, { transform: translation(x, y), repeat: 'pad', smooth });
    this.composite(this.rectSource(crop, placed, matrix, clip), state);
  }

  /** Replaces the pixels at a place, whatever the state. */
  put(pixels: Pixels, x: number, y: number): void {
    const { everywhere } = this.drawing;
    const rect = { xMin: x, yMin: y, xMax: x + pixels.width, yMax: y + pixels.height };
    for (let i = 3; this.isOpaque && i < pixels.data.length; i += 4) pixels.data[i] = 255;
    let alpha = 255;
    for (let i = 3; alpha === 255 && i < pixels.data.length; i += 4) alpha = pixels.data[i];
    if (alpha < 255) this.clearRect(rect, IDENTITY, everywhere);
    const paint = imagePaint(pixels, { transform: translation(x, y), repeat: 'pad', smooth: false });
    const source = this.rectSource(rect, paint, IDENTITY, everywhere);
    this.drawing.add(itemOf(source, everywhere, 1, 'normal', alpha === 255 ? rect : undefined));
    if (alpha < 255) this.drawing.remember(pixels, x, y);
  }

  private paintPath(path: Path, geometry: FillRule | StrokeGeometry, style: Style, state: State): void {
    const { matrix } = state;
    const box = style instanceof ForeignStyle ? new PathSource(path, geometry, 'black', matrix).box : FAR;
    this.composite(new PathSource(path, geometry, this.paintOf(style, state, box), matrix), state);
  }

  /** The paint of a shape that lies within a box of the canvas. */
  private paintOf(style: Style, state: State, box: Rect, toUser: Matrix = IDENTITY): Paint {
    if (state.globalCompositeOperation === 'clear') return 'black';
    if (!(style instanceof ForeignStyle)) return paintOf(style, state.imageSmoothingEnabled, toUser);
    return style.paintWithin(intersect(box, state.clip.box), state.matrix, multiply(state.matrix, toUser));
  }

  private rectSource(rect: Rect, paint: Paint, matrix: Matrix, clip: Clip): Source {
    const box = transformRect(rect, matrix);
    const area = Math.min(
      areaOf(intersect(box, clip.box)),
      areaOf(rect) * Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]),
    );
    if (typeof paint !== 'string') return new PathSource(pathAround(rect), 'nonzero', paint, matrix, area);
    const transform = keepsUpright(matrix) ? fromUnitTo(intersect(box, FAR)) : multiply(matrix, fromUnitTo(rect));
    return new PathSource(UNIT_SQUARE, 'nonzero', paint, transform, area);
  }

  /** Takes over the items of a canvas that is drawn plainly and in the same place, as with a buffer. Returns whether it could. */
  private merges(layer: Layer, state: State): boolean {
    const { globalCompositeOperation: operation, clip } = state;
    const isPlain = state.globalAlpha === 1 && state.filter === 'none' && !hasShadow(state);
    const isUncut =
      clip.isRect && encloses(clip.box, layer.box) && (layer.isWhole || encloses(layer.crop, this.drawing.area));
    if (!isPlain || !isUncut || !isSameMatrix(layer.transform, IDENTITY)) return false;
    if (operation !== 'source-over' && operation !== 'destination-over') return false;
    return this.drawing.merge(layer, operation === 'source-over' ? 'over' : 'under');
  }

  /** `hides` is a part of the canvas in which the source is opaque. */
  private composite(given: Source, state: State, hides?: Rect): void {
    const { drawing } = this;
    const { clip, filter, globalCompositeOperation: operation } = state;
    const opacity = operation === 'clear' ? 1 : state.globalAlpha;
    const blend: BlendMode =
      operation === 'source-over' ? 'normal' : operation === 'clear' ? 'destination-out' : operation;
    const source = filter === 'none' || isEmpty(given.box) ? given : this.filtered(given, filter);
    if (hasShadow(state) && !isEmpty(source.box))
      drawing.add(itemOf(new ShadowSource(source, state), clip, opacity, blend));
    const isSolid = blend === 'normal' && opacity === 1 && source === given;
    drawing.add(itemOf(source, clip, opacity, blend, isSolid ? hides : undefined));
    if (this.isOpaque && blend !== 'normal')
      drawing.add(
        itemOf(this.rectSource(drawing.area, 'black', IDENTITY, clip), drawing.everywhere, 1, 'destination-over'),
      );
  }

  private filtered(source: Source, filter: string): Source {
    if (refersToPage(filter) && globalThis.document) return filteredByPage(source, filter, this.drawing.area);
    return new FilteredSource(source, withoutReferences(filter));
  }
}
