// The paths of SVG's shape elements.
import type { Rect } from '../base/rect.js';
import { Path } from '../geometry/path.js';
import { parsePathData } from '../geometry/path-syntax.js';
import type { SvgDocument } from './document.js';
import type { Element } from './xml.js';

export const SHAPE_NAMES = ['path', 'rect', 'circle', 'ellipse', 'line', 'polyline', 'polygon'];

/** A shape's outline, and the path data that it came from, whose commands place its markers. */
export interface Geometry {
  readonly path: Path;
  readonly data: string;
  /** Worked out when first needed. */
  bounds?: Rect;
}

/** Gives a length attribute in user units. */
type Measure = (name: string) => number | undefined;

export function ellipseData(cx: number, cy: number, rx: number, ry: number): string {
  if (!(rx > 0 && ry > 0)) return '';
  const arc = `A${rx} ${ry} 0 0 1`;
  return `M${cx + rx} ${cy}${arc} ${cx} ${cy + ry}${arc} ${cx - rx} ${cy}${arc} ${cx} ${cy - ry}${arc} ${cx + rx} ${cy}Z`;
}

function rectData(measure: Measure): string {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => measure(name) ?? 0);
  if (width === 0 || height === 0) return '';
  const rx = Math.min(measure('rx') ?? measure('ry') ?? 0, width / 2);
  const ry = Math.min(measure('ry') ?? measure('rx') ?? 0, height / 2);
  const [right, bottom] = [x + width, y + height];
  if (rx === 0 || ry === 0) return `M${x} ${y}H${right}V${bottom}H${x}Z`;
  const arc = `A${rx} ${ry} 0 0 1`;
  return `M${x + rx} ${y}H${right - rx}${arc} ${right} ${y + ry}V${bottom - ry}${arc} ${right - rx} ${bottom}H${x + rx}${arc} ${x} ${bottom - ry}V${y + ry}${arc} ${x + rx} ${y}Z`;
}

function pointsData(element: Element): string {
  const points = element.attributes.get('points')?.trim();
  // Command letters must count as errors here.
  return points ? `M${points.replace(/[a-df-z]/i, '?')}` : '';
}

function dataOf(element: Element, measure: Measure): string {
  const at = (name: string): number => measure(name) ?? 0;
  switch (element.name) {
    case 'rect':
      return rectData(measure);
    case 'circle':
      return ellipseData(at('cx'), at('cy'), at('r'), at('r'));
    case 'ellipse':
      return ellipseData(at('cx'), at('cy'), measure('rx') ?? at('ry'), measure('ry') ?? at('rx'));
    case 'line':
      return `M${at('x1')} ${at('y1')}L${at('x2')} ${at('y2')}`;
    case 'path': {
      const css = element.declarations.findLast(([name]) => name === 'd')?.[1];
      const data = css?.replace(/^path\(\s*["']|["']\s*\)$/g, '') ?? element.attributes.get('d') ?? '';
      return data === 'none' ? '' : data;
    }
    default:
      return pointsData(element);
  }
}

/** A shape's geometry, up to any error in its data. Undefined if it is not to be rendered. */
export function geometryOf(element: Element, measure: Measure, document: SvgDocument): Geometry | undefined {
  const data = dataOf(element, measure);
  const path = new Path();
  try {
    parsePathData(data, path.builder);
  } catch (error) {
    const cause = element.name === 'path' ? (error as Error).message : 'Its points are malformed, or odd in number';
    document.warn(element, `is drawn only up to an error. ${cause}`);
  }
  if (element.name === 'polygon' && path.builder.verbCount > 1) path.closePath();
  return path.builder.isEmpty ? undefined : { path, data };
}
