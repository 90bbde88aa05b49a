// Turns SVG's gradients into paints.
import { type Matrix, multiply } from '../base/matrix.js';
import { parseColor } from '../scene/color.js';
import { type ColorStop, linearGradient, radialGradient, SPREADS } from '../scene/gradient.js';
import type { Paint } from '../scene/shape.js';
import { boxOf } from './bounds.js';
import { usedColor } from './colors.js';
import type { RenderNode } from './render-node.js';
import { type Template, UNIT_SIZE } from './templates.js';
import type { TreeBuilder } from './tree.js';
import { keyword, parseFraction, percent } from './values.js';
import { boxMatrix, hasArea } from './viewport.js';

/** The element that a paint server is measured against, and the way from its coordinates to the painted shape's. */
export interface PaintTarget {
  readonly node: RenderNode;
  readonly toShape: Matrix;
}

/** A paint, `'none'`, or undefined if the server cannot be used here and the fallback applies. */
export type ServedPaint = Paint | undefined;

function stopsOf({ chain }: Template, { document, styles }: TreeBuilder): ColorStop[] {
  const elements =
    chain.map(({ children }) => children.filter(({ name }) => name === 'stop')).find((stops) => stops.length > 0) ?? [];
  let offset = 0;
  return elements.map((element) => {
    const style = styles.of(element);
    const [r, g, b, a] = parseColor(usedColor(style['stop-color'], style));
    offset = Math.max(offset, document.attribute(element, 'offset', parseFraction) ?? 0);
    return [offset, `color(srgb ${r} ${g} ${b} / ${a * style['stop-opacity']})`];
  });
}

export function gradientPaint(template: Template, { node, toShape }: PaintTarget, tree: TreeBuilder): ServedPaint {
  const stops = stopsOf(template, tree);
  tree.segments.spend(50 * (stops.length + template.chain.length));
  if (stops.length === 0) return undefined;
  const lastColor = stops[stops.length - 1][1];
  if (stops.length === 1) return lastColor;
  const box = template.usesBox('gradientUnits', true) ? boxOf(node) : undefined;
  if (box && !hasArea(box)) return undefined;
  if (tree.styles.of(template.element)['color-interpolation'] === 'linearRGB') {
    tree.document.warn(template.element, 'is mixed in sRGB: linearRGB gradients are not supported');
  }
  const whole = box ? UNIT_SIZE : node.viewport;
  const at = (name: string, fallback: number): number => template.distance(name, percent(fallback), whole);
  const transform = multiply(
    box ? multiply(toShape, boxMatrix(box)) : toShape,
    template.transform('gradientTransform', node.viewport),
  );
  const common = { stops, transform, spread: template.attribute('spreadMethod', keyword(...SPREADS)) };

  if (template.element.name === 'linearGradient') {
    const [x1, y1, x2, y2] = [at('x1', 0), at('y1', 0), at('x2', 100), at('y2', 0)];
    return x1 === x2 && y1 === y2 ? lastColor : linearGradient({ ...common, from: [x1, y1], to: [x2, y2] });
  }
  const center = [at('cx', 50), at('cy', 50)] as const;
  const [fx, fy] = ['fx', 'fy'].map((name, i) =>
    template.distance(name, { value: center[i], isPercent: false }, whole),
  );
  const radius = at('r', 50);
  return radius === 0
    ? lastColor
    : radialGradient({ ...common, center, radius, focus: [fx, fy], focusRadius: at('fr', 0) });
}
