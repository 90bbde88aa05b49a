// Places markers along a shape.
import { type Matrix, multiply, rotation, scaling, translation } from '../base/matrix.js';
import { endTangent, hullLength } from '../geometry/curve.js';
import { PathBuilder } from '../geometry/path-builder.js';
import { CLOSE, CURVE, coordCount, curveAt, MOVE, speckLength } from '../geometry/path-data.js';
import { parsePathData } from '../geometry/path-syntax.js';
import type { RenderNode } from './render-node.js';
import { showsOverflow, type TreeBuilder } from './tree.js';
import { type Box, keyword, POSITIONS, parseAngle, type Size } from './values.js';
import { fitViewBox, hasArea, parseAspectRatio, parseViewBox } from './viewport.js';
import type { Element } from './xml.js';

/** The end of one path command, with the directions of travel there in radians. */
export interface Vertex {
  readonly x: number;
  readonly y: number;
  incoming?: number;
  outgoing?: number;
}

/** A command's directions at its start and end. Both are undefined if it has no length. */
interface Step {
  readonly verb: number;
  readonly vertex: Vertex;
  start?: number;
  end?: number;
}

function stepsOf(data: string, closes: boolean, speck: number): Step[] {
  const path = new PathBuilder();
  const steps: Step[] = [];
  let done = 0;
  let at = 0;
  const addStep = (): void => {
    const { verbs, verbCount, coords } = path;
    const step: Step = { verb: verbs[verbCount - 1], vertex: { x: path.x, y: path.y } };
    for (; done < verbCount; at += coordCount(verbs[done++])) {
      const curve = verbs[done] === CURVE ? curveAt(coords, at) : undefined;
      const chord = [coords[at] - coords[at - 2], coords[at + 1] - coords[at - 1]];
      if (verbs[done] === MOVE || (curve ? hullLength(curve) : Math.hypot(...chord)) <= speck) continue;
      const [first, last] = [false, true].map((atEnd) => (curve ? endTangent(curve, atEnd, speck / 4) : chord));
      step.start ??= Math.atan2(first[1], first[0]);
      step.end = Math.atan2(last[1], last[0]);
    }
    steps.push(step);
  };
  try {
    parsePathData(data, path, addStep);
  } catch {
    // The shape has warned already, and its markers stop where it does.
  }
  if (closes) {
    path.close();
    addStep();
  }
  return steps;
}

/** Where a shape's markers go. A segment with no length takes its direction from the one before it, or else after it. */
export function verticesOf({ geometry, element }: RenderNode): Vertex[] {
  const steps = geometry
    ? stepsOf(geometry.data, element.name === 'polygon', speckLength(geometry.path.builder.data))
    : [];
  const borrow = (step: Step, direction: number | undefined): void => {
    if (step.verb !== MOVE && step.start === undefined) step.start = step.end = direction;
  };
  for (let i = 1; i < steps.length; i++) borrow(steps[i], steps[i - 1].end);
  for (let i = steps.length - 2; i >= 0; i--) borrow(steps[i], steps[i + 1].start);
  let first = 0;
  steps.forEach(({ verb, vertex, end }, i) => {
    if (verb === MOVE) first = i;
    vertex.incoming = end;
    vertex.outgoing = steps[i + 1]?.start;
    if (verb === CLOSE) {
      vertex.outgoing ??= steps[first].vertex.outgoing;
      steps[first].vertex.incoming ??= end;
    }
  });
  return steps.map(({ vertex }) => vertex);
}

function bisect({ incoming, outgoing }: Vertex): number {
  if (incoming === undefined || outgoing === undefined) return incoming ?? outgoing ?? 0;
  const [a, b] = [incoming, outgoing].map((angle) => (angle < 0 ? angle + 2 * Math.PI : angle));
  return (a + b) / 2 + (Math.abs(a - b) > Math.PI ? Math.PI : 0);
}

/** A marker element, measured for one shape. */
export interface Marker {
  /** From its viewport to the shape's coordinates. */
  place(vertex: Vertex, isStart: boolean): Matrix;
  /** From its content to its viewport. */
  readonly content: Matrix;
  readonly viewport: Size;
  readonly clip: Box | undefined;
}

/** Undefined if the marker has no size. */
export function markerOf(
  element: Element,
  shape: RenderNode,
  strokeWidth: number,
  { document, styles }: TreeBuilder,
): Marker | undefined {
  const style = styles.of(element);
  const measure = (name: string): number | undefined => styles.distance(element, name, style, shape.viewport);
  const port = { x: 0, y: 0, width: measure('markerWidth') ?? 3, height: measure('markerHeight') ?? 3 };
  const viewBox = document.attribute(element, 'viewBox', parseViewBox) ?? port;
  if (!hasArea(port) || !hasArea(viewBox)) return undefined;
  const content = fitViewBox(viewBox, port, document.attribute(element, 'preserveAspectRatio', parseAspectRatio));
  const reference = (name: string, start: number, size: number): number => {
    const percent = POSITIONS.get(element.attributes.get(name) ?? '');
    return percent === undefined ? (measure(name) ?? 0) : start + (percent / 100) * size;
  };
  const toReference = translation(
    -(content[0] * reference('refX', viewBox.x, viewBox.width) + content[4]),
    -(content[3] * reference('refY', viewBox.y, viewBox.height) + content[5]),
  );
  const units = document.attribute(element, 'markerUnits', keyword('strokeWidth', 'userSpaceOnUse'));
  const sized = multiply(scaling(units === 'userSpaceOnUse' ? 1 : strokeWidth), toReference);
  const orient =
    document.attribute(element, 'orient', (text) => keyword('auto', 'auto-start-reverse')(text) ?? parseAngle(text)) ??
    0;
  return {
    content,
    viewport: viewBox,
    clip: showsOverflow(style) ? undefined : port,
    place(vertex: Vertex, isStart: boolean): Matrix {
      const angle =
        typeof orient === 'number'
          ? orient
          : bisect(vertex) + (isStart && orient === 'auto-start-reverse' ? Math.PI : 0);
      return multiply(translation(vertex.x, vertex.y), multiply(rotation(angle), sized));
    },
  };
}
