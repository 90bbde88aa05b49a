// `Text`, the node that shows a label.
import { checkNumber, show } from '../base/check.js';
import { invert, type Matrix, multiply, toMatrix, translation } from '../base/matrix.js';
import type { Rect } from '../base/rect.js';
import type { Outline } from '../geometry/outline.js';
import { Path } from '../geometry/path.js';
import { type FillGeometry, fillStyle, type StrokeGeometry, strokeStyle } from '../geometry/style.js';
import type { Extent } from '../scene/extent.js';
import { Group } from '../scene/group.js';
import type { NodeOptions, ViewOptions } from '../scene/node.js';
import { colorOf, type Paint, Shape } from '../scene/shape.js';
import { type Caret, Carets } from './carets.js';
import { colorGlyph } from './color-glyphs.js';
import { eachCluster, type Layout, layOut, type TextMetrics } from './layout.js';
import { type CheckedStyle, checkStyle, type TextStyle } from './options.js';
import { missingIn } from './shaping.js';
import type { Typeface } from './typeface.js';

/** Options of {@link Text}. */
export interface TextOptions extends TextStyle, NodeOptions {
  /** Gradients and images are placed in the label's own coordinates. Default black. */
  paint?: Paint;
}

const MAX_LENGTH = 1_000_000;
const NO_PATH = /* @__PURE__ */ new Path();

function checkText(text: string): string {
  if (typeof text !== 'string') throw new TypeError(`The text must be a string, got ${show(text)}`);
  if (text.length > MAX_LENGTH)
    throw new RangeError(`A text may have at most ${MAX_LENGTH} characters, got ${text.length}`);
  return text;
}

/** A label or a paragraph. Its glyphs are exact fills, each stored once however often it is used. Add it to a group to draw it. */
export class Text extends Shape {
  private content!: string;
  private setting!: CheckedStyle;
  private layout!: Layout;
  /** Each is made when first needed. */
  private drawn: { readonly group: Group; readonly paint: Paint; readonly alpha: number } | undefined;
  /** Its text has been replaced after it was drawn, so it probably will be again. */
  private isRewritten = false;
  private carets: Carets | undefined;
  private pickTargets: Outline[] | undefined;

  constructor(text: string, options: TextOptions) {
    super(NO_PATH, options?.paint ?? 'black', fillStyle({}), options ?? {});
    this.setUp(text, checkStyle(options));
  }

  /** Setting it lays out this label alone. */
  get text(): string {
    return this.content;
  }

  set text(text: string) {
    const isRewrite = this.drawn !== undefined && text !== this.content;
    this.setUp(text, this.setting);
    this.isRewritten ||= isRewrite;
  }

  /** Its size, in its own coordinates. */
  get metrics(): TextMetrics {
    return { ...this.layout.metrics };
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
        this.layout.lines.flatMap(({ offset, end, clusters }) => missingIn(this.content.slice(offset, end), clusters)),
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
    this.setUp(this.content, checkStyle({ ...this.setting, ...options }));
  }

  /** The outlines of all its glyphs as a new path, in its own coordinates. A glyph that is only a picture has none. */
  toPath(): Path {
    const path = new Path();
    this.eachGlyph((typeface, id, matrix) => path.addPath(typeface.pathOf(id), matrix));
    return path;
  }

  /** Where the caret before the character at an index stands, in the label's own coordinates. */
  caretAt(index: number): Caret {
    return this.editing.caretAt(this.checkIndex(index));
  }

  /** The index of the caret nearest to a point of the picture drawn with `view`. */
  indexAt(x: number, y: number, options: ViewOptions = {}): number {
    const point = translation(checkNumber('x', x), checkNumber('y', y));
    const toLocal = invert(this.placedIn(this.outerMatrix(toMatrix('view', options.view))));
    const [, , , , ownX, ownY] = toLocal ? multiply(toLocal, point) : point;
    return this.editing.indexAt(ownX, ownY, !this.setting.along);
  }

  /** The rectangles that the characters between two indices take, in the label's own coordinates. */
  selectionRects(from: number, to: number): Rect[] {
    const ends = [this.checkIndex(from), this.checkIndex(to)];
    return this.editing.selection(Math.min(...ends), Math.max(...ends));
  }

  override clone(): Text {
    return new Text(this.content, { ...this.setting, ...this.nodeOptions, paint: this.paint });
  }

  /** @internal */
  override get parts(): Group {
    const { paint, alpha } = this;
    if (this.drawn?.paint !== paint || this.drawn.alpha !== alpha) this.drawn = { group: this.draw(), paint, alpha };
    return this.drawn.group;
  }

  /** @internal A click between two letters is on the label too. Its ink may reach beyond those boxes. */
  override get pickOutlines(): readonly Outline[] {
    if (!this.pickTargets) {
      const [boxes, glyphs] = [new Path(), this.toPath()];
      const { ascent, descent } = this.layout.metrics;
      const { along, halo } = this.setting;
      eachCluster(this.layout, along, ({ advance }, frame) =>
        boxes.addPath(new Path().rect(0, -ascent, advance, ascent + descent), frame),
      );
      this.pickTargets = [boxes.outlineIn(this.form), glyphs.outlineIn(this.form)];
      if (halo) this.pickTargets.push(glyphs.outlineIn(strokeStyle({ width: 2 * halo.width, join: 'round' })));
    }
    return this.pickTargets;
  }

  /** @internal */
  override measure(): undefined {
    const { parts } = this;
    const extent: Extent = this.extent.clear();
    if (!this.shown) return;
    parts.measure();
    this.weight = parts.weight;
    const { lines, metrics } = this.layout;
    // Picking reaches as far as the lines' boxes, which may be larger than the ink.
    const reach = metrics.ascent + metrics.descent + (this.setting.along ? metrics.width : 0);
    for (const { x, y, clusters } of this.setting.along ? [] : lines) {
      extent.xMin = Math.min(extent.xMin, x);
      extent.xMax = Math.max(
        extent.xMax,
        clusters.reduce((sum, { advance }) => sum + advance, x),
      );
      extent.yMin = Math.min(extent.yMin, y - metrics.ascent);
      extent.yMax = Math.max(extent.yMax, y + metrics.descent);
    }
    extent
      .include(parts.extent)
      .grow(this.setting.along ? reach : 0)
      .transform(this.matrix, this.isFixed);
  }

  /** @internal */
  override growBounds(bounds: Rect, outer: Matrix, toScene: Matrix): void {
    this.parts.growBounds(bounds, this.placedIn(outer), toScene);
  }

  private get editing(): Carets {
    this.carets ??= new Carets(this.content, this.layout, this.setting.along);
    return this.carets;
  }

  private checkIndex(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index <= this.content.length) return index;
    throw new RangeError(`An index must be a whole number from 0 to ${this.content.length}, got ${show(index)}`);
  }

  private setUp(text: string, setting: CheckedStyle): void {
    const layout = layOut(checkText(text), setting);
    // A damaged colour glyph must throw here, and not in every frame.
    for (const { clusters } of layout.lines)
      for (const { typeface, glyphs } of clusters)
        if (typeface.hasColor) for (const { id } of glyphs) colorGlyph(typeface, id, this.color);
    [this.content, this.setting, this.layout] = [text, setting, layout];
    this.drawn = this.carets = this.pickTargets = undefined;
    this.touch();
  }

  private eachGlyph(visit: (typeface: Typeface, id: number, matrix: Matrix) => void): void {
    const { size, along } = this.setting;
    eachCluster(this.layout, along, ({ typeface, glyphs }, frame) => {
      for (const { id, x, y } of glyphs) visit(typeface, id, multiply(frame, [size, 0, 0, size, x, y]));
    });
  }

  /** The halos of neighbouring glyphs overlap, and only an opaque colour looks the same where they do. */
  private addHalo(
    group: Group,
    { paint, width }: NonNullable<CheckedStyle['halo']>,
    glyphs: readonly { path: Path; transform: Matrix }[],
  ): void {
    const [r, g, b, alpha] = colorOf(paint);
    // One stroke round all the glyphs needs no layer, but has to be flattened again for each new text.
    if (typeof paint !== 'string' || (alpha < 1 && !this.isRewritten)) {
      group.stroke(this.toPath(), paint, { width: 2 * width, join: 'round' });
      return;
    }
    const [layer, opaque] =
      alpha < 1 ? [group.group({ opacity: alpha }), `color(srgb ${r} ${g} ${b})`] : [group, paint];
    for (const { path, transform } of glyphs)
      layer.stroke(path, opaque, { transform, width: (2 * width) / this.setting.size, join: 'round' });
  }

  private draw(): Group {
    const { paint, color } = this;
    const { halo, size } = this.setting;
    const hasHalo = halo !== undefined && halo.width > 0 && size > 0;
    const glyphs: { path: Path; transform: Matrix; picture: Group | undefined }[] = [];
    this.eachGlyph((typeface, id, transform) => {
      const [path, picture] = [typeface.pathOf(id), colorGlyph(typeface, id, color)];
      if (picture || !path.builder.isEmpty) glyphs.push({ path, transform, picture });
    });
    // Fading each glyph saves a layer, where nothing lies under them.
    const opacity = hasHalo || glyphs.some(({ picture }) => picture) ? 1 : this.alpha;
    const group = new Group({ opacity: opacity === 1 ? this.alpha : 1 });
    if (hasHalo) this.addHalo(group, halo, glyphs);
    const whole = typeof paint === 'string' ? undefined : new Path();
    for (const { path, transform, picture } of glyphs) {
      if (picture) group.add(picture.clone()).transform = transform;
      else if (whole) whole.addPath(path, transform);
      else group.fill(path, paint, { transform, opacity });
    }
    if (whole) group.fill(whole, paint, { opacity });
    return group;
  }
}
