// Writes fills, strokes, instances and the text that a browser draws.
import { IDENTITY, invert, type Matrix, maxStretch, multiply } from '../../base/matrix.js';
import { emptyRect, include, inflate, type Rect } from '../../base/rect.js';
import { outlineStroke, pathOf } from '../../geometry/combine.js';
import type { Path } from '../../geometry/path.js';
import { CLOSE, CURVE, coordCount, MOVE, type PathData } from '../../geometry/path-data.js';
import type { StrokeStyle } from '../../geometry/stroke/style.js';
import { flatten } from '../../geometry/styled-path.js';
import { type Color, parseColor } from '../../scene/color.js';
import type { Instances } from '../../scene/instances.js';
import type { Shape, WrittenText } from '../../scene/shape.js';
import { type Attributes, colorAttributes, type Definitions, matrixText, tag, textTag } from './markup.js';
import { gradientPaint, imageOf, patternPaint, renderingOf } from './paints.js';

/** Whether some closed subpath is narrower than a stroke. Browsers turn its inner edge inside out, which leaves a hole. */
function swallowsRing({ verbs, verbCount, coords }: PathData, width: number): boolean {
  let box = emptyRect();
  for (let i = 0, at = 0; i < verbCount; at += coordCount(verbs[i++])) {
    if (verbs[i] === MOVE) box = emptyRect();
    const end = verbs[i] === CURVE ? at + 5 : at;
    include(box, coords[end], coords[end + 1]);
    if (verbs[i] === CLOSE && Math.min(box.xMax - box.xMin, box.yMax - box.yMin) < width) return true;
  }
  return false;
}

function browsersCanStroke({ outline }: Shape, toPixels: Matrix): boolean {
  const { unbounded, join, align, dash, width, nonScaling } = outline.style.stroke as StrokeStyle;
  const leavesHole = dash.length === 0 && swallowsRing(outline.path, nonScaling ? width / maxStretch(toPixels) : width);
  return !(unbounded || join === 'miter-clip' || align || leavesHole);
}

export function writtenText(text: WrittenText, common: Attributes): string {
  const { letters, families, weight, style, stretch, size, isRtl, advance, color, strokeWidth } = text;
  const name = strokeWidth ? 'stroke' : 'fill';
  const attributes = {
    ...common,
    'font-family': families,
    'font-size': size,
    'font-weight': weight !== 400 && weight,
    'font-style': style !== 'normal' && style,
    'font-stretch': stretch !== 100 && `${stretch}%`,
    ...(isRtl && { x: advance, direction: 'rtl' }),
    ...(strokeWidth && { fill: 'none', 'stroke-width': strokeWidth, 'stroke-linejoin': 'round' }),
    ...colorAttributes(name, `${name}-opacity`, parseColor(color)),
    'text-rendering': 'geometricPrecision',
    'xml:space': 'preserve',
  };
  return textTag(attributes, letters);
}

export class ShapeWriter {
  /** The outlines of strokes, by their path and style, and then by their tolerance. The halos of like glyphs share one. */
  private readonly outlines = new Map<unknown, Map<number, Path>>();

  constructor(
    private readonly defs: Definitions,
    private readonly page: Rect,
    private readonly tolerance: number,
  ) {}

  instances(shape: Instances, toPixels: Matrix): string {
    const { colors, scales } = shape.copies;
    const toLocal = invert(toPixels) as Matrix;
    let markup = '';
    for (let i = 0; i < shape.count; i++) {
      if (scales?.[i] === 0) continue;
      const matrix = shape.fixedSize
        ? multiply(toLocal, shape.instanceMatrix(i, toPixels))
        : shape.instanceMatrix(i, IDENTITY);
      const color = colors && (Array.from(colors.subarray(4 * i, 4 * i + 4), (byte) => byte / 255) as unknown as Color);
      markup += this.shape(shape, multiply(toPixels, matrix), { transform: matrixText(matrix) }, true, color);
    }
    return markup;
  }

  /** The area that a shape covers on the page, in its own coordinates. */
  private outline(shape: Shape, toPixels: Matrix, isShared: boolean): Path {
    if (isShared && !shape.form.pixelReach) {
      const tolerance = 2 ** Math.floor(Math.log2(this.tolerance / maxStretch(toPixels)));
      const known = this.outlines.get(shape.outline) ?? new Map<number, Path>();
      this.outlines.set(shape.outline, known);
      if (!known.has(tolerance)) known.set(tolerance, outlineStroke(shape.path, { ...shape.form.stroke, tolerance }));
      return known.get(tolerance) as Path;
    }
    const contours = flatten(shape.outline, {
      matrix: toPixels,
      tolerance: this.tolerance,
      window: inflate(this.page, 2),
    });
    contours.transform(invert(toPixels) as Matrix);
    return pathOf(contours);
  }

  shape(shape: Shape, toPixels: Matrix, common: Attributes, isShared: boolean, color?: Color): string {
    const { defs } = this;
    const paint = color ? '' : shape.paint;
    const isImage = typeof paint === 'object' && paint.kind === 'image';
    const isClippedImage = isImage && paint.repeat !== 'repeat';
    // Only a filled outline can clip.
    const isOutlined = shape.form.stroke && (isClippedImage || !browsersCanStroke(shape, toPixels));
    const [path, stroke] = isOutlined
      ? [this.outline(shape, toPixels, isShared), undefined]
      : [shape.path, shape.form.stroke];
    const own = {
      ...common,
      opacity: shape.opacity < 1 && shape.opacity,
      'shape-rendering': !shape.antialias && 'crispEdges',
    };
    if (isClippedImage) {
      const { href, transform } = imageOf(paint, toPixels, defs);
      const clip = defs.define(undefined, (id) =>
        tag('clipPath', { id }, tag('path', { d: path.toSvgData(), 'clip-rule': shape.form.rule })),
      );
      return tag(
        'g',
        { ...own, 'clip-path': `url(${clip})` },
        tag('use', { href, transform, style: renderingOf(paint) }),
      );
    }
    const name = stroke ? 'stroke' : 'fill';
    const painted =
      typeof paint === 'string'
        ? colorAttributes(name, `${name}-opacity`, color ?? shape.color)
        : { [name]: isImage ? patternPaint(paint, toPixels, defs) : gradientPaint(paint, defs) };
    const form = stroke
      ? {
          fill: 'none',
          'stroke-width': stroke.width,
          'stroke-linecap': stroke.cap !== 'butt' && stroke.cap,
          'stroke-linejoin': stroke.join !== 'miter' && stroke.join,
          'stroke-miterlimit': stroke.join === 'miter' && Math.max(stroke.miterLimit, 1),
          'stroke-dasharray': stroke.dash.join(' ') || undefined,
          'stroke-dashoffset': stroke.dashOffset || undefined,
          // Browsers measure curves roughly, and their dashes drift unless they are told the length.
          pathLength: stroke.dash.length > 0 && path.builder.data.hasCurves && path.length(),
          'vector-effect': stroke.nonScaling && 'non-scaling-stroke',
        }
      : { 'fill-rule': shape.form.rule === 'evenodd' && 'evenodd' };
    return isShared && !stroke?.nonScaling
      ? tag('use', {
          ...own,
          href: defs.define(path, (id) => tag('path', { id, d: path.toSvgData() })),
          ...form,
          ...painted,
        })
      : tag('path', { ...own, d: path.toSvgData(), ...form, ...painted });
  }
}
