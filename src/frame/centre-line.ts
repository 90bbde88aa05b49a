import { IDENTITY, withShift } from '../geometry/matrix.js';
import type { Resident } from '../geometry/mesh.js';
import type { Outline } from '../geometry/outline.js';
import { isDenseChart } from '../geometry/stroke/dense-line.js';
import type { StrokeStyle } from '../geometry/stroke/style.js';
import { MAX_RADIUS, type Sketch, Sketchbook } from './sketch.js';
import { Sketcher } from './sketcher.js';
import type { Space } from './space.js';

/** Half the longer side of its box, in stored units. The sketcher then makes stretches about twice as long as the box. */
const STORED_REACH = 32;

/** The sketch of a straight stroke whose width is in pixels. It suits every view, so it stays on the GPU as a mesh does. */
export interface CentreLine extends Resident {
  readonly sketch: Sketch;
  /** How far its ink may reach, in pixels. */
  readonly reach: number;
  /** It holds for the pixel ratio and the tolerance of this. */
  readonly space: Space;
}

export function suits(line: CentreLine | undefined, { pixelRatio, tolerance }: Space): boolean {
  return line?.space.pixelRatio === pixelRatio && line.space.tolerance === tolerance;
}

/** A square cap is left out because that of a dot faces along the picture's x, which no transform turns. */
export function hasCentreLine({ path, style, pixelReach }: Outline): boolean {
  const stroke = style.stroke as StrokeStyle;
  return (
    pixelReach > 0 &&
    pixelReach <= MAX_RADIUS &&
    !path.hasCurves &&
    style.overlap === 'exact' &&
    stroke.dash.length === 0 &&
    stroke.cap !== 'square' &&
    !isDenseChart(path, stroke, 0)
  );
}

/** The outline's box must have some size. Undefined if it draws nothing. */
export function centreLineOf(
  { path, style, x, y, halfWidth, halfHeight, pixelReach }: Outline,
  space: Space,
): CentreLine | undefined {
  const stroke = style.stroke as StrokeStyle;
  const unit = Math.max(halfWidth, halfHeight) / STORED_REACH;
  const book = new Sketchbook(Infinity);
  const toStored = withShift(IDENTITY, -x / unit, -y / unit, 1 / unit);
  const sketch = new Sketcher(book).sketch(
    path,
    toStored,
    stroke,
    (stroke.width / 2) * space.pixelRatio,
    space.tolerance,
  );
  const data = book.floats.slice(0, 4 * book.size);
  book.close();
  return (
    sketch && {
      data,
      x,
      y,
      unit,
      halfWidth: halfWidth / unit,
      halfHeight: halfHeight / unit,
      chunkCount: 0,
      segmentCount: sketch.segments,
      length: sketch.straightLength,
      sketch,
      reach: pixelReach * space.pixelRatio,
      space,
    }
  );
}
