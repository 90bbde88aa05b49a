// `Text`, the node that shows a label.
import { checkChoice, checkNumber, show } from '../base/check.js';
import { IDENTITY, invert, type Matrix, multiply, toMatrix, translation } from '../base/matrix.js';
import { emptyRect, include, includeRect, type Rect, transformRect } from '../base/rect.js';
import { Path } from '../geometry/path.js';
import { type FillGeometry, fillStyle, type StrokeGeometry } from '../geometry/style.js';
import { anchorOf, footprintOf } from '../scene/arrangement.js';
import type { Group } from '../scene/group.js';
import type { BoundsQuery, Footprint, NodeOptions, ViewOptions } from '../scene/node.js';
import type { Probe } from '../scene/probe.js';
import { type Paint, Shape } from '../scene/shape.js';
import { type Affinity, type Caret, Carets, type TextPosition } from './carets.js';
import { colorGlyph } from './color-glyphs.js';
import { type Frames, straightFrames, TextTrack } from './frames.js';
import { inkOf } from './ink.js';
import { type Layout, layOut, type TextMetrics } from './layout.js';
import { marksOf } from './marks.js';
import { type CheckedStyle, checkStyle, type TextStyle } from './options.js';
import { missingIn, widthOf } from './shaping.js';
import { checkContent, StyledText, type TextSpan } from './spans.js';
import { touchesText } from './touches.js';

/** Options of {@link Text}. */
export interface TextOptions extends TextStyle, NodeOptions {
  /** Gradients and images are placed in the label's own coordinates. Default black. */
  paint?: Paint;
}

/** The shapes that stand for a label, with all that they depend on apart from its layout. */
interface Drawn {
  readonly group: Group;
  readonly paint: Paint;
  readonly alpha: number;
  readonly track: TextTrack | undefined;
}

const NO_PATH = /* @__PURE__ */ new Path();

/** A label or a paragraph. Its glyphs are exact fills, each stored once however often it is used. Add it to a group to draw it. */
export class Text extends Shape {
  private content!: readonly TextSpan[];
  private setting!: CheckedStyle;
  private layout!: Layout;
  /** Each is made when first needed. */
  private drawn: Drawn | undefined;
  /** What it or one of its clones has drawn last. Parts never change, so those that look alike share them. */
  private shared!: { drawn?: Drawn };
  private laid: TextTrack | undefined;
  private measuredTrack: TextTrack | undefined;
  /** Its text has been replaced after it was drawn, so it probably will be again. */
  private isRewritten = false;

  constructor(text: string | readonly TextSpan[], options: TextOptions);
  /** @internal A label that shares the layout of another. */
  constructor(like: Text, options: Omit<TextOptions, keyof TextStyle>);
  constructor(text: string | readonly TextSpan[] | Text, options: Partial<TextOptions>) {
    super(NO_PATH, options?.paint ?? 'black', fillStyle({}), options ?? {});
    if (text instanceof Text)
      [this.content, this.setting, this.layout, this.shared] = [text.content, text.setting, text.layout, text.shared];
    else this.setUp(checkContent(text), checkStyle(options as TextOptions));
  }

  /** All its characters. Setting it lays out this label alone, and leaves it one span in the label's own style. */
  get text(): string {
    return this.layout.content.text;
  }

  set text(text: string) {
    if (typeof text !== 'string') throw new TypeError(`The text must be a string, got ${show(text)}`);
    this.rewrite(text);
  }

  /** Its text in parts that each have a style. It is a copy: set it to change them. */
  get spans(): TextSpan[] {
    return checkContent(this.content);
  }

  set spans(spans: readonly TextSpan[]) {
    this.rewrite(spans);
  }

  /** Its size, in its own coordinates. */
  get metrics(): TextMetrics {
    return { ...this.layout.metrics };
  }

  /** Whether `maxLines` has left out some of its text. */
  get truncated(): boolean {
    return this.layout.isTruncated;
  }

  /** The options that set it, with their defaults filled in. It is a copy: change it with `restyle`. */
  get textStyle(): TextStyle {
    const { fonts: _, ...style } = checkStyle(this.setting);
    return style;
  }

  /** The characters that none of its fonts has. Each is drawn as a box. */
  get missing(): string[] {
    return [
      ...new Set(
        this.layout.lines.flatMap(({ offset, end, clusters }) => missingIn(this.text.slice(offset, end), clusters)),
      ),
    ];
  }

  /** As `toPath()`. It cannot be set. */
  override get path(): Path {
    return this.toPath();
  }

  override set path(_: Path) {
    throw new TypeError('The path of a Text follows from its text, and cannot be set');
  }

  /** Changes some of the options that set the text, and keeps the rest. */
  override restyle(options: Partial<TextStyle> | FillGeometry | StrokeGeometry): void {
    this.setUp(this.content, checkStyle({ ...this.setting, ...(options as Partial<TextStyle>) }));
  }

  /**
   * The outlines of all its glyphs and lines as a new path, in its own coordinates. A glyph that is only a picture has none.
   * It throws for text in a browser's font, whose outlines no page can read.
   */
  toPath(): Path {
    const [path, frames] = [new Path(), this.ownFrames];
    const marks = marksOf(this.layout, 'black', !this.track);
    const run = marks.find((mark) => mark.run)?.run;
    if (run)
      throw new TypeError(
        `${show(run.letters)} has no outlines, since the browser draws the system font ${show(run.font.family)}: give its file to loadFont`,
      );
    // Each part of a ligature that has several paints comes with the whole glyph.
    const whole = marks.filter((mark, i) => !mark.clip || mark.transform !== marks[i - 1]?.transform);
    for (const mark of this.track?.lay().isHidden ? [] : whole)
      path.addPath(mark.path as Path, multiply(frames[mark.frame], mark.transform));
    return path;
  }

  /** Where the caret before the character at an index stands, in the label's own coordinates. */
  caretAt(index: number, affinity: Affinity = 'downstream'): Caret {
    return new Carets(this.layout, this.framesUnder(IDENTITY)).caretAt(
      this.checkIndex(index),
      checkChoice('affinity', affinity, ['upstream', 'downstream']),
    );
  }

  /** The index of the caret nearest to a point of the picture drawn with `view`. */
  indexAt(x: number, y: number, options: ViewOptions = {}): number {
    return this.positionAt(x, y, options).index;
  }

  /** As `indexAt`, with the affinity that has `caretAt` give that same caret at the end of a wrapped line. */
  positionAt(x: number, y: number, options: ViewOptions = {}): TextPosition {
    const point = translation(checkNumber('x', x), checkNumber('y', y));
    const toPixels = this.placedIn(this.outerMatrix(toMatrix('view', options.view)));
    // Glyphs of fixed size are laid out in pixels.
    const [space, toSpace] = this.setting.fixedGlyphs ? [toPixels, IDENTITY] : [IDENTITY, invert(toPixels) ?? IDENTITY];
    const [, , , , ownX, ownY] = multiply(toSpace, point);
    return new Carets(this.layout, this.framesUnder(space)).positionAt(ownX, ownY, !this.track);
  }

  /** The rectangles that the characters between two indices take, in the label's own coordinates. */
  selectionRects(from: number, to: number): Rect[] {
    const ends = [this.checkIndex(from), this.checkIndex(to)];
    return new Carets(this.layout, this.framesUnder(IDENTITY)).selection(Math.min(...ends), Math.max(...ends));
  }

  override clone(): Text {
    return new Text(this, { ...this.nodeOptions, paint: this.paint });
  }

  /** @internal */
  override get parts(): Group {
    const { paint, alpha, track, drawn, shared } = this;
    if (drawn?.paint === paint && drawn.alpha === alpha && drawn.track === track) return drawn.group;
    if (!(shared.drawn?.paint === paint && shared.drawn.alpha === alpha && shared.drawn.track === track))
      shared.drawn = { group: this.draw(alpha), paint, alpha, track };
    this.drawn = shared.drawn;
    return this.drawn.group;
  }

  /** @internal How far below the origin its first alphabetic baseline lies. */
  get firstBaseline(): number {
    return this.layout.lines[0].y;
  }

  /** @internal Whether `toPath` can give all of it. */
  get hasOutlines(): boolean {
    return this.layout.lines.every(({ clusters }) => clusters.every(({ typeface }) => typeface));
  }

  /** @internal The box around the ink of straight text, in its own coordinates. */
  get inkBounds(): Rect {
    const [bounds, frames] = [emptyRect(), this.ownFrames];
    for (const { run, path, picture, frame, transform } of marksOf(this.layout, 'black', true)) {
      const own = run ? run.font.inkOf(run.letters, run.size, run.isRtl) : (picture ?? (path as Path)).bounds();
      if (own) includeRect(bounds, transformRect(own, multiply(frames[frame], transform)));
    }
    return bounds;
  }

  /** @internal */
  override get keepsSize(): boolean {
    return this.isFixed || Boolean(this.setting.fixedGlyphs);
  }

  /** @internal */
  override get isOutdated(): boolean {
    return this.measuredTrack !== undefined && this.measuredTrack !== this.track;
  }

  /** @internal */
  override watchPath(): void {
    const watcher = this.holder?.watcher;
    if (watcher && this.setting.fixedGlyphs) this.setting.along?.builder.watch(watcher);
  }

  /** @internal */
  override bare(): Group {
    return this.draw(1);
  }

  /** @internal */
  override touches(probe: Probe, outer: Matrix): boolean {
    const toPixels = this.placedIn(outer);
    const [space, fromSpace] = this.setting.fixedGlyphs ? [toPixels, IDENTITY] : [IDENTITY, toPixels];
    return (
      !this.track?.lay(space).isHidden &&
      touchesText(probe, this.layout, this.framesUnder(space), fromSpace, this.setting)
    );
  }

  /** @internal */
  override measure(): undefined {
    const { parts, track } = this;
    if (this.isOutdated) {
      this.isReshaped = true;
      this.contentRevision++;
    }
    this.measuredTrack = track;
    this.watchPath();
    const extent = this.extent.clear();
    parts.measure();
    this.uses = parts.uses;
    if (this.shown) {
      // Picking reaches as far as the lines' boxes, which may be larger than the ink.
      const { lines, metrics } = this.layout;
      extent.include(parts.extent);
      if (this.setting.fixedGlyphs) extent.margin += metrics.height;
      else if (track) extent.grow(metrics.height + metrics.width);
      for (const { x, y, ascent, descent, clusters } of track ? [] : lines) {
        include(extent, x, y - ascent);
        include(extent, x + widthOf(clusters), y + descent);
      }
    }
    this.placeExtent(parts.weight, this.isFixed);
  }

  /** @internal */
  override growBounds(bounds: Rect, outer: Matrix, query: BoundsQuery): void {
    this.parts.growBounds(bounds, this.placedIn(outer), query);
  }

  /** @internal */
  override footprint(outer: Matrix): Footprint | undefined {
    return this.setting.fixedGlyphs ? footprintOf(this.parts, this.placedIn(outer)) : super.footprint(outer);
  }

  /** Undefined for straight text. Only a path that is not copied can have changed. */
  private get track(): TextTrack | undefined {
    const { along, fixedGlyphs } = this.setting;
    if (!along || (along.builder.isEmpty && !fixedGlyphs)) return undefined;
    if (this.laid?.data !== along.builder.data) this.laid = new TextTrack(this.layout, this.setting, along);
    return this.laid;
  }

  /** The frames in the space that a transform of the label's coordinates leads to. Straight text takes no transform. */
  private framesUnder(matrix: Matrix): Frames {
    const placement = this.track?.lay(matrix);
    if (!placement) return straightFrames;
    const anchor = anchorOf(placement, matrix);
    return ({ firstCluster, clusters }) => clusters.map((_, i) => multiply(anchor, placement.frames[firstCluster + i]));
  }

  private get ownFrames(): Matrix[] {
    return this.layout.lines.flatMap(this.framesUnder(IDENTITY));
  }

  private checkIndex(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index <= this.text.length) return index;
    throw new RangeError(`An index must be a whole number from 0 to ${this.text.length}, got ${show(index)}`);
  }

  private rewrite(content: string | readonly TextSpan[]): void {
    const [wasDrawn, before] = [this.drawn !== undefined, this.text];
    this.setUp(checkContent(content), this.setting);
    this.isRewritten ||= wasDrawn && this.text !== before;
  }

  private setUp(content: readonly TextSpan[], setting: CheckedStyle): void {
    const layout = layOut(new StyledText(content, setting), setting);
    // A damaged colour glyph must throw here, and not in every frame.
    for (const { clusters } of layout.lines)
      for (const { typeface, glyphs } of clusters)
        if (typeface?.hasColor) for (const { id } of glyphs) colorGlyph(typeface, id, this.color);
    [this.content, this.setting, this.layout] = [content, setting, layout];
    this.drawn = this.laid = this.measuredTrack = undefined;
    this.shared = {};
    this.touch();
  }

  private draw(opacity: number): Group {
    const { track, isRewritten } = this;
    const { halo, fixedGlyphs } = this.setting;
    const isHidden = !fixedGlyphs && track?.lay().isHidden;
    const marks = isHidden ? [] : marksOf(this.layout, this.paint, !track);
    return inkOf(marks, { frames: track && fixedGlyphs ? track : this.ownFrames, halo, opacity, isRewritten });
  }
}
