// The methods of a context that draw, test and read. They check their arguments, and leave the rest to the painter.
// biome-ignore-all lint/complexity/noArguments: the standard tells a missing argument from an undefined one
import { checkChoice, show } from '../base/check.js';
import { IDENTITY, invert, type Matrix } from '../base/matrix.js';
import { areaOf, intersect, type Rect } from '../base/rect.js';
import type { FillRule } from '../geometry/contours.js';
import { Path } from '../geometry/path.js';
import { conicGradient, linearGradient, radialGradient } from '../scene/gradient.js';
import { Scene } from '../scene/scene.js';
import { indexSizeError, isUsable, needArguments, toFinite, toInteger, toNumber, toRadius } from './arguments.js';
import type { Drawing } from './drawing.js';
import { ImageData } from './image-data.js';
import { toImage } from './images.js';
import { Painter } from './painter.js';
import { outlineOf } from './path-2d.js';
import { copyPixels } from './picture.js';
import { SharedPaths } from './shared-paths.js';
import { initialState } from './state.js';
import { StateContext } from './state-context.js';
import { strokedPartOf, strokeOf } from './strokes.js';
import { OwnGradient, OwnPattern } from './styles.js';
import { type Face, faceOf } from './typesetter.js';

const RULES = ['nonzero', 'evenodd'] as const;
const REPETITIONS = ['repeat', 'repeat-x', 'repeat-y', 'no-repeat'] as const;
const FOCUS_RING = { strokeStyle: 'AccentColor', lineWidth: 2, lineJoin: 'round' } as const;

const toRule = (rule: unknown = 'nonzero'): FillRule => checkChoice('fill rule', `${rule}`, RULES);

/** A rectangle whose width and height may be negative. Undefined if a number is not finite. */
function toRect(x: unknown, y: unknown, width: unknown, height: unknown): Rect | undefined {
  const [left, top] = [toNumber(x), toNumber(y)];
  const [right, bottom] = [left + toNumber(width), top + toNumber(height)];
  if (Number.isNaN(right + bottom)) return undefined;
  return {
    xMin: Math.min(left, right),
    yMin: Math.min(top, bottom),
    xMax: Math.max(left, right),
    yMax: Math.max(top, bottom),
  };
}

function toPixelRect(method: string, ...sides: unknown[]): Rect {
  const [x, y, width, height] = sides.map((side) => toInteger(method, side));
  return toRect(x, y, width, height) as Rect;
}

function checkImageData(data: unknown): ImageData {
  if (data instanceof ImageData) return data;
  throw new TypeError(`Expected an ImageData, got ${show(data)}`);
}

function imageDataOver(rect: Rect): ImageData {
  if (areaOf(rect) === 0) throw indexSizeError('Image data cannot have a width or a height of 0');
  return new ImageData(rect.xMax - rect.xMin, rect.yMax - rect.yMin);
}

export class Context<Owner extends object> extends StateContext {
  protected readonly currentColor = (): string => this.styleOfElement()?.color || 'black';
  private readonly painter: Painter;
  private readonly paths = new SharedPaths();
  private inheritsRtl = false;

  constructor(
    private readonly owner: Owner,
    private readonly drawing: Drawing,
    private readonly settings: Required<Pick<CanvasRenderingContext2DSettings, 'alpha'>>,
  ) {
    super();
    this.painter = new Painter(drawing, !settings.alpha);
    this.reset();
  }

  get canvas(): Owner {
    return this.owner;
  }

  get scene(): Scene {
    return this.drawing.scene;
  }

  get [Symbol.toStringTag](): string {
    return 'CanvasRenderingContext2D';
  }

  getContextAttributes(): CanvasRenderingContext2DSettings {
    return { ...this.settings, colorSpace: 'srgb', desynchronized: false, willReadFrequently: false };
  }

  isContextLost(): boolean {
    return false;
  }

  reset(): void {
    const { area, everywhere } = this.drawing;
    this.state = initialState(everywhere);
    this.saved = [];
    this.inheritsRtl = this.styleOfElement()?.direction === 'rtl';
    this.beginPath();
    this.painter.clearRect(area, IDENTITY, everywhere);
  }

  createLinearGradient(...values: number[]): CanvasGradient {
    const [x0, y0, x1, y1] = toFinites('createLinearGradient', values, 4);
    return new OwnGradient((options) => linearGradient({ ...options, from: [x0, y0], to: [x1, y1] }));
  }

  createRadialGradient(...values: number[]): CanvasGradient {
    const [x0, y0, focusRadius, x1, y1, radius] = toFinites('createRadialGradient', values, 6);
    toRadius('createRadialGradient', Math.min(focusRadius, radius));
    return new OwnGradient((options) =>
      radialGradient({ ...options, focus: [x0, y0], focusRadius, center: [x1, y1], radius }),
    );
  }

  createConicGradient(...values: number[]): CanvasGradient {
    const [startAngle, x, y] = toFinites('createConicGradient', values, 3);
    return new OwnGradient((options) => conicGradient({ ...options, center: [x, y], startAngle }));
  }

  createPattern(source: unknown, repetition: string | null): CanvasPattern | null {
    needArguments('createPattern', arguments.length, 2);
    const image = toImage(source);
    const wanted = repetition === null || repetition === '' ? 'repeat' : `${repetition}`;
    const repeat = REPETITIONS.find((name) => name === wanted);
    if (!repeat)
      throw new DOMException(
        `Unknown repetition ${show(repetition)}: use one of ${REPETITIONS.join(', ')}`,
        'SyntaxError',
      );
    if (!image) return null;
    return new OwnPattern(image.pixelsIn({ xMin: 0, yMin: 0, xMax: image.width, yMax: image.height }).paint, repeat);
  }

  clearRect(x: number, y: number, width: number, height: number): void {
    needArguments('clearRect', arguments.length, 4);
    const rect = toRect(x, y, width, height);
    if (rect && this.canDraw) this.painter.clearRect(rect, this.state.matrix, this.state.clip);
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    needArguments('fillRect', arguments.length, 4);
    const rect = toRect(x, y, width, height);
    if (rect && areaOf(rect) > 0 && this.canDraw) this.painter.fillRect(rect, this.state);
  }

  strokeRect(...values: number[]): void {
    needArguments('strokeRect', values.length, 4);
    const [x, y, width, height] = values.map(toNumber);
    if (Number.isNaN(x + y + width + height) || (width === 0 && height === 0) || !this.canDraw) return;
    this.painter.stroke(this.paths.copyOf(new Path().rect(x, y, width, height)), this.state);
  }

  fill(first?: unknown, second?: unknown): void {
    const hasPath = typeof first === 'object' || arguments.length > 1;
    const [given, rule] = [hasPath ? outlineOf(first) : undefined, toRule(hasPath ? second : first)];
    const path = this.pathToDraw(given);
    if (path) this.painter.fill(path, rule, this.state);
  }

  stroke(path2d?: unknown): void {
    const path = this.pathToDraw(arguments.length > 0 ? outlineOf(path2d) : undefined);
    if (path) this.painter.stroke(path, this.state);
  }

  clip(first?: unknown, second?: unknown): void {
    const hasPath = typeof first === 'object' || arguments.length > 1;
    const [given, rule] = [hasPath ? outlineOf(first) : undefined, toRule(hasPath ? second : first)];
    const { state } = this;
    if (!given) state.clip = state.clip.within(this.currentPath.under(IDENTITY), rule);
    else state.clip = this.canDraw ? state.clip.within(given, rule, state.matrix) : state.clip.within(new Path(), rule);
  }

  isPointInPath(...values: unknown[]): boolean {
    const given = typeof values[0] === 'object' || values.length > 3 ? outlineOf(values.shift()) : undefined;
    needArguments('isPointInPath', values.length, 2);
    const [x, y, rule] = [toNumber(values[0]), toNumber(values[1]), toRule(values[2])];
    if (Number.isNaN(x + y) || !this.canDraw) return false;
    const m = invert(this.state.matrix) as Matrix;
    const path = given ?? this.currentPath.under(this.state.matrix);
    return path.contains(m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5], rule);
  }

  isPointInStroke(...values: unknown[]): boolean {
    const given = values.length > 2 ? outlineOf(values.shift()) : undefined;
    needArguments('isPointInStroke', values.length, 2);
    const [x, y] = values.map(toNumber);
    const path = this.pathToDraw(given);
    if (Number.isNaN(x + y) || !path) return false;
    const scene = new Scene({ transform: this.state.matrix });
    return scene.stroke(strokedPartOf(path, this.state), 'black', strokeOf(this.state)) === scene.hitTest(x, y);
  }

  drawFocusIfNeeded(...values: unknown[]): void {
    const given = values.length > 1 ? outlineOf(values.shift()) : undefined;
    needArguments('drawFocusIfNeeded', values.length, 1);
    const { matrix, clip } = this.state;
    const path = values[0] === globalThis.document?.activeElement && this.pathToDraw(given);
    if (path) this.painter.stroke(new Path().addPath(path, matrix), { ...initialState(clip), ...FOCUS_RING });
  }

  fillText(text: string, x: number, y: number, maxWidth?: number): void {
    needArguments('fillText', arguments.length, 3);
    this.drawText(`${text}`, toNumber(x), toNumber(y), maxWidth, false);
  }

  strokeText(text: string, x: number, y: number, maxWidth?: number): void {
    needArguments('strokeText', arguments.length, 3);
    this.drawText(`${text}`, toNumber(x), toNumber(y), maxWidth, true);
  }

  measureText(text: string): TextMetrics {
    needArguments('measureText', arguments.length, 1);
    const { face } = this;
    return face.measure(face.lineOf(`${text}`), this.textSide, this.state.textBaseline);
  }

  drawImage(source: unknown, ...place: number[]): void {
    if (![2, 4].includes(place.length) && place.length < 8)
      throw new TypeError(`drawImage needs 3, 5 or 9 arguments, got ${arguments.length}`);
    const image = toImage(source);
    if (!image || !this.canDraw) return;
    const all = { xMin: 0, yMin: 0, xMax: image.width, yMax: image.height };
    const from = place.length >= 8 ? toRect(...(place.splice(0, 4) as [number, number, number, number])) : all;
    const [x, y, width, height] = [...place, image.width, image.height];
    const to = toRect(x, y, width, height);
    if (!from || !to || areaOf(intersect(from, all)) === 0) return;
    const [across, down] = [
      (to.xMax - to.xMin) / (from.xMax - from.xMin),
      (to.yMax - to.yMin) / (from.yMax - from.yMin),
    ];
    const toUser: Matrix = [across, 0, 0, down, to.xMin - across * from.xMin, to.yMin - down * from.yMin];
    if (isUsable(toUser)) this.painter.image(image, intersect(from, all), toUser, this.state);
  }

  createImageData(first: unknown, height?: number): ImageData {
    if (arguments.length > 1) return imageDataOver(toPixelRect('createImageData', 0, 0, first, height));
    return new ImageData(checkImageData(first).width, checkImageData(first).height);
  }

  getImageData(x: number, y: number, width: number, height: number): ImageData {
    needArguments('getImageData', arguments.length, 4);
    const rect = toPixelRect('getImageData', x, y, width, height);
    return this.drawing.read(rect.xMin, rect.yMin, imageDataOver(rect));
  }

  putImageData(given: unknown, ...place: number[]): void {
    if (place.length !== 2 && place.length < 6)
      throw new TypeError(`putImageData needs 3 or 7 arguments, got ${arguments.length}`);
    const { width, height, data } = checkImageData(given);
    const [x, y] = place.slice(0, 2).map((value) => toInteger('putImageData', value));
    const all = { xMin: 0, yMin: 0, xMax: width, yMax: height };
    const part = place.length > 2 ? intersect(toPixelRect('putImageData', ...place.slice(2, 6)), all) : all;
    if (data.length === 0)
      throw new DOMException('The data of the ImageData has been transferred', 'InvalidStateError');
    if (areaOf(part) === 0) return;
    const pixels = imageDataOver(part);
    copyPixels({ width, height, data }, 0, 0, pixels, part.xMin, part.yMin);
    this.painter.put(pixels, x + part.xMin, y + part.yMin);
  }

  /** Under a transform with no inverse, nothing shows. */
  private get canDraw(): boolean {
    return isUsable(this.state.matrix);
  }

  private get isRtl(): boolean {
    return this.state.direction === 'inherit' ? this.inheritsRtl : this.state.direction === 'rtl';
  }

  private get face(): Face {
    return faceOf(this.state, this.isRtl);
  }

  /** The share of a line that lies left of the point where it is drawn. */
  private get textSide(): number {
    const { textAlign } = this.state;
    if (textAlign === 'start' || textAlign === 'end') return Number((textAlign === 'start') === this.isRtl);
    return textAlign === 'left' ? 0 : textAlign === 'right' ? 1 : 0.5;
  }

  /** A copy of the given path, or else of the current one. Undefined if it would draw nothing. */
  private pathToDraw(given: Path | undefined): Path | undefined {
    const path = this.canDraw ? (given ?? this.currentPath.under(this.state.matrix)) : undefined;
    if (!path || path.builder.isEmpty) return undefined;
    return given ? path.snapshot() : this.paths.copyOf(path);
  }

  private drawText(text: string, x: number, y: number, maxWidth: number | undefined, isStroke: boolean): void {
    const most = maxWidth === undefined ? Infinity : toNumber(maxWidth);
    if (Number.isNaN(x + y) || !(most > 0) || !this.canDraw) return;
    const { face, state } = this;
    const line = face.lineOf(text);
    this.painter.text(face, line, face.placeOf(line, x, y, this.textSide, state.textBaseline, most), isStroke, state);
  }

  private styleOfElement(): CSSStyleDeclaration | undefined {
    return typeof Element === 'function' && this.owner instanceof Element ? getComputedStyle(this.owner) : undefined;
  }
}

function toFinites(method: string, values: readonly unknown[], count: number): number[] {
  needArguments(method, values.length, count);
  return values.slice(0, count).map((value) => toFinite(method, value));
}
