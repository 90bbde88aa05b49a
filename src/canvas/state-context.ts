// The part of a context that only keeps state: its attributes, its transform and its current path. A bad value is ignored.
// biome-ignore-all lint/complexity/noArguments: the standard tells a missing argument from an undefined one
import { show } from '../base/check.js';
import { IDENTITY, type Matrix, multiply, rotation } from '../base/matrix.js';
import { BLEND_MODES } from '../scene/blend-modes.js';
import { STRETCH_NAMES } from '../text/matching.js';
import { BASELINES } from '../text/options.js';
import { entriesOf, isUsable, needArguments, toNumber } from './arguments.js';
import { type Pen, withPathMethods } from './canvas-path.js';
import { fontText, parseFont, parseLength } from './css-font.js';
import { CurrentPath } from './current-path.js';
import { DOMMatrix } from './dom-matrix.js';
import { isFilter } from './filters.js';
import { foreignStyle } from './foreign.js';
import type { State } from './state.js';
import { OwnGradient, OwnPattern, type Style, serialized, toColor } from './styles.js';

const OPERATIONS = [...BLEND_MODES.filter((mode) => mode !== 'normal'), 'clear'] as const;
const QUALITIES = ['low', 'medium', 'high'] as const;
const CAPS = ['butt', 'round', 'square'] as const;
const JOINS = ['miter', 'round', 'bevel'] as const;
const STRETCHES = Object.values(STRETCH_NAMES) as CanvasFontStretch[];
const KERNINGS = ['auto', 'normal', 'none'] as const;
const VARIANTS = [
  'normal',
  'small-caps',
  'all-small-caps',
  'petite-caps',
  'all-petite-caps',
  'unicase',
  'titling-caps',
] as const;
const ALIGNMENTS = ['start', 'end', 'left', 'right', 'center'] as const;
const RENDERINGS = ['auto', 'optimizeSpeed', 'optimizeLegibility', 'geometricPrecision'] as const;
const DIRECTIONS = ['inherit', 'ltr', 'rtl'] as const;

function chosen<Choice extends string>(value: unknown, choices: readonly Choice[]): Choice | undefined {
  return choices[choices.indexOf(`${value}` as Choice)];
}

function readBack(style: Style): string | CanvasGradient | CanvasPattern {
  return typeof style === 'string' ? serialized(style) : 'original' in style ? style.original : style;
}

export abstract class StateContext extends withPathMethods(class {}) {
  protected state!: State;
  protected saved: State[] = [];
  protected readonly currentPath = new CurrentPath();
  /** What `currentcolor` stands for. */
  protected abstract readonly currentColor: () => string;

  get pen(): Pen | undefined {
    const { matrix } = this.state;
    return isUsable(matrix) ? this.currentPath.penUnder(matrix) : undefined;
  }

  get fillStyle(): string | CanvasGradient | CanvasPattern {
    return readBack(this.state.fillStyle);
  }

  set fillStyle(value: string | CanvasGradient | CanvasPattern) {
    this.state.fillStyle = this.toStyle(value) ?? this.state.fillStyle;
  }

  get strokeStyle(): string | CanvasGradient | CanvasPattern {
    return readBack(this.state.strokeStyle);
  }

  set strokeStyle(value: string | CanvasGradient | CanvasPattern) {
    this.state.strokeStyle = this.toStyle(value) ?? this.state.strokeStyle;
  }

  get globalAlpha(): number {
    return this.state.globalAlpha;
  }

  set globalAlpha(value: number) {
    const number = toNumber(value);
    if (number >= 0 && number <= 1) this.state.globalAlpha = number;
  }

  get globalCompositeOperation(): State['globalCompositeOperation'] {
    return this.state.globalCompositeOperation;
  }

  set globalCompositeOperation(value: State['globalCompositeOperation']) {
    this.state.globalCompositeOperation = chosen(value, OPERATIONS) ?? this.state.globalCompositeOperation;
  }

  get filter(): string {
    return this.state.filter;
  }

  set filter(value: string) {
    if (isFilter(`${value}`)) this.state.filter = `${value}`;
  }

  get imageSmoothingEnabled(): boolean {
    return this.state.imageSmoothingEnabled;
  }

  set imageSmoothingEnabled(value: boolean) {
    this.state.imageSmoothingEnabled = Boolean(value);
  }

  get imageSmoothingQuality(): ImageSmoothingQuality {
    return this.state.imageSmoothingQuality;
  }

  set imageSmoothingQuality(value: ImageSmoothingQuality) {
    this.state.imageSmoothingQuality = chosen(value, QUALITIES) ?? this.state.imageSmoothingQuality;
  }

  get lineWidth(): number {
    return this.state.lineWidth;
  }

  set lineWidth(value: number) {
    const number = toNumber(value);
    if (number > 0) this.state.lineWidth = number;
  }

  get lineCap(): CanvasLineCap {
    return this.state.lineCap;
  }

  set lineCap(value: CanvasLineCap) {
    this.state.lineCap = chosen(value, CAPS) ?? this.state.lineCap;
  }

  get lineJoin(): CanvasLineJoin {
    return this.state.lineJoin;
  }

  set lineJoin(value: CanvasLineJoin) {
    this.state.lineJoin = chosen(value, JOINS) ?? this.state.lineJoin;
  }

  get miterLimit(): number {
    return this.state.miterLimit;
  }

  set miterLimit(value: number) {
    const number = toNumber(value);
    if (number > 0) this.state.miterLimit = number;
  }

  get lineDashOffset(): number {
    return this.state.lineDashOffset;
  }

  set lineDashOffset(value: number) {
    const number = toNumber(value);
    if (!Number.isNaN(number)) this.state.lineDashOffset = number;
  }

  get shadowColor(): string {
    return serialized(this.state.shadowColor);
  }

  set shadowColor(value: string) {
    this.state.shadowColor = toColor(`${value}`, this.currentColor) ?? this.state.shadowColor;
  }

  get shadowBlur(): number {
    return this.state.shadowBlur;
  }

  set shadowBlur(value: number) {
    const number = toNumber(value);
    if (number >= 0) this.state.shadowBlur = number;
  }

  get shadowOffsetX(): number {
    return this.state.shadowOffsetX;
  }

  set shadowOffsetX(value: number) {
    const number = toNumber(value);
    if (!Number.isNaN(number)) this.state.shadowOffsetX = number;
  }

  get shadowOffsetY(): number {
    return this.state.shadowOffsetY;
  }

  set shadowOffsetY(value: number) {
    const number = toNumber(value);
    if (!Number.isNaN(number)) this.state.shadowOffsetY = number;
  }

  get font(): string {
    return fontText(this.state.font);
  }

  set font(value: string) {
    const font = parseFont(`${value}`);
    if (!font) return;
    this.state.font = font;
    this.state.fontVariantCaps = font.isSmallCaps ? 'small-caps' : 'normal';
  }

  get fontStretch(): CanvasFontStretch {
    return this.state.font.stretch;
  }

  set fontStretch(value: CanvasFontStretch) {
    const stretch = chosen(value, STRETCHES);
    if (stretch) this.state.font = { ...this.state.font, stretch };
  }

  get fontKerning(): CanvasFontKerning {
    return this.state.fontKerning;
  }

  set fontKerning(value: CanvasFontKerning) {
    this.state.fontKerning = chosen(value, KERNINGS) ?? this.state.fontKerning;
  }

  get fontVariantCaps(): CanvasFontVariantCaps {
    return this.state.fontVariantCaps;
  }

  set fontVariantCaps(value: CanvasFontVariantCaps) {
    this.state.fontVariantCaps = chosen(value, VARIANTS) ?? this.state.fontVariantCaps;
  }

  get letterSpacing(): string {
    return this.state.letterSpacing;
  }

  set letterSpacing(value: string) {
    if (parseLength(`${value}`, 1) !== undefined) this.state.letterSpacing = `${value}`.trim().toLowerCase();
  }

  get wordSpacing(): string {
    return this.state.wordSpacing;
  }

  set wordSpacing(value: string) {
    if (parseLength(`${value}`, 1) !== undefined) this.state.wordSpacing = `${value}`.trim().toLowerCase();
  }

  get lang(): string {
    return this.state.lang;
  }

  set lang(value: string) {
    this.state.lang = `${value}`;
  }

  get textAlign(): CanvasTextAlign {
    return this.state.textAlign;
  }

  set textAlign(value: CanvasTextAlign) {
    this.state.textAlign = chosen(value, ALIGNMENTS) ?? this.state.textAlign;
  }

  get textBaseline(): CanvasTextBaseline {
    return this.state.textBaseline;
  }

  set textBaseline(value: CanvasTextBaseline) {
    this.state.textBaseline = chosen(value, BASELINES) ?? this.state.textBaseline;
  }

  get textRendering(): CanvasTextRendering {
    return this.state.textRendering;
  }

  set textRendering(value: CanvasTextRendering) {
    this.state.textRendering = chosen(value, RENDERINGS) ?? this.state.textRendering;
  }

  get direction(): CanvasDirection {
    return this.state.direction;
  }

  set direction(value: CanvasDirection) {
    this.state.direction = chosen(value, DIRECTIONS) ?? this.state.direction;
  }

  getLineDash(): number[] {
    return [...this.state.lineDash];
  }

  setLineDash(segments: Iterable<number>): void {
    if (typeof segments !== 'object' || !segments?.[Symbol.iterator])
      throw new TypeError(`setLineDash needs a list of lengths, got ${show(segments)}`);
    const lengths = [...segments].map(toNumber);
    if (lengths.every((length) => length >= 0))
      this.state.lineDash = lengths.length % 2 ? [...lengths, ...lengths] : lengths;
  }

  save(): void {
    this.saved.push({ ...this.state });
  }

  restore(): void {
    this.state = this.saved.pop() ?? this.state;
  }

  beginPath(): void {
    this.currentPath.clear();
  }

  scale(x: number, y: number): void {
    needArguments('scale', arguments.length, 2);
    this.transform(x, 0, 0, y, 0, 0);
  }

  rotate(angle: number): void {
    needArguments('rotate', arguments.length, 1);
    this.transform(...rotation(+angle));
  }

  translate(x: number, y: number): void {
    needArguments('translate', arguments.length, 2);
    this.transform(1, 0, 0, 1, x, y);
  }

  transform(a: number, b: number, c: number, d: number, e: number, f: number): void {
    needArguments('transform', arguments.length, 6);
    this.transformFrom(this.state.matrix, a, b, c, d, e, f);
  }

  setTransform(first?: number | DOMMatrix2DInit, b?: number, c?: number, d?: number, e?: number, f?: number): void {
    if (arguments.length <= 1) this.transformFrom(IDENTITY, ...entriesOf(first));
    else {
      needArguments('setTransform', arguments.length, 6);
      this.transformFrom(IDENTITY, first, b, c, d, e, f);
    }
  }

  resetTransform(): void {
    this.state.matrix = IDENTITY;
  }

  getTransform(): DOMMatrix {
    return new DOMMatrix([...this.state.matrix]);
  }

  private transformFrom(outer: Matrix, a: unknown, b: unknown, c: unknown, d: unknown, e: unknown, f: unknown): void {
    const m: Matrix = [toNumber(a), toNumber(b), toNumber(c), toNumber(d), toNumber(e), toNumber(f)];
    if (!Number.isNaN(m[0] + m[1] + m[2] + m[3] + m[4] + m[5])) this.state.matrix = multiply(outer, m);
  }

  private toStyle(value: unknown): Style | undefined {
    if (typeof value === 'string') return toColor(value, this.currentColor);
    if (value instanceof OwnGradient || value instanceof OwnPattern) return value;
    return foreignStyle(value) ?? toColor(`${value}`, this.currentColor);
  }
}
