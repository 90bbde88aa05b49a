import {
  invert,
  isEven,
  isShifted,
  type Matrix,
  maxStretch,
  multiply,
  reachAlong,
  scaling,
  translation,
  withShift,
} from '../geometry/matrix.js';
import type { Mesh } from '../geometry/mesh.js';
import { DEFAULT_TOLERANCE, MAX_REACH, type Outline } from '../geometry/outline.js';
import type { PathData } from '../geometry/path-data.js';
import { areaOf, inflate, intersect, type Rect, roundOut, scaleRect, transformRect } from '../geometry/rect.js';
import { dashedPath } from '../geometry/stroke/dashed-path.js';
import { isDenseChart } from '../geometry/stroke/dense-line.js';
import { strokeReach } from '../geometry/stroke/style.js';
import { CRISP_REACH, checkPathSuits, type Shape } from '../scene/shape.js';
import type { TraceBudget } from './budget.js';
import { type CentreLine, centreLineOf, suits } from './centre-line.js';
import { Draw, fillCommand } from './draw.js';
import { EVEN_ODD, TANGLED } from './ops.js';
import type { Plan } from './plan.js';
import type { Run } from './run.js';
import { MAX_RADIUS } from './sketch.js';
import { Sketcher } from './sketcher.js';
import type { Space } from './space.js';
import { toTiles } from './tiles.js';

/** Beyond this many pixels, products of coordinates could overflow f64. */
const MAX_PIXEL_EXTENT = 1e140;
/** A shorter stroke is quicker to copy whole than to cut to the window. */
const MAX_WHOLE_VERBS = 256;

const centreLines = /* @__PURE__ */ new WeakMap<Outline, CentreLine | undefined>();

/** Finds what one shape is drawn from: a mesh, a fitting or a sketch. */
export class Placer {
  private readonly sketcher: Sketcher;
  /** Names this plan to outlines, without their keeping it alive. */
  private readonly token = {};

  /** With no budget, everything is traced on the host. */
  constructor(
    readonly plan: Plan,
    readonly budget: TraceBudget | undefined,
  ) {
    this.sketcher = new Sketcher(plan.sketchbook);
  }

  /** An outline's mesh, unless making it can wait. */
  meshOf(outline: Outline, detail: number): Mesh | undefined {
    const known = outline.findMesh(detail);
    if (known) return known;
    const { wantedBy } = outline;
    outline.wantedBy = this.token;
    return wantedBy !== this.token && this.budget?.defers(outline, detail, !wantedBy)
      ? undefined
      : outline.addMesh(detail);
  }

  /** A mark's centre line. A new outline is left to be sketched, since it may be gone by the next frame. */
  lineOf(run: Run, mark: number, space: Space): CentreLine | undefined {
    const known = run.meshes[mark] as CentreLine | undefined;
    if (suits(known, space)) return known;
    const outline = run.outlineAt(mark);
    if (outline.wantedBy && !suits(centreLines.get(outline), space))
      centreLines.set(outline, centreLineOf(outline, space));
    const line = centreLines.get(outline);
    if (line) run.setMesh(mark, line);
    return line;
  }

  /**
   * A shape's draw with no paint yet, or undefined if nothing of it shows. Its `route` is `'mesh'` if it must not be
   * sketched, and `'sketch'` if `meshOf` has just given nothing.
   */
  place(
    shape: Shape,
    m: Matrix,
    detail: number,
    space: Space,
    scissor: Rect,
    route?: 'mesh' | 'sketch',
  ): Draw | undefined {
    const { outline } = shape;
    if (m[0] * m[3] === m[1] * m[2] || !(outline.halfWidth >= 0) || outline.style.stroke?.width === 0) return undefined;
    if (outline.pixelReach === Infinity) checkPathSuits(shape.path, shape.form);
    const x = m[0] * outline.x + m[2] * outline.y + m[4];
    const y = m[1] * outline.x + m[3] * outline.y + m[5];
    const boxX = reachAlong(0, m, outline.halfWidth, outline.halfHeight);
    const boxY = reachAlong(1, m, outline.halfWidth, outline.halfHeight);
    const size = Math.abs(x) + Math.abs(y) + boxX + boxY;
    if (!(size < MAX_PIXEL_EXTENT))
      throw new RangeError(`The transforms take a shape more than ${MAX_PIXEL_EXTENT} pixels away`);
    // The last term outweighs the rounding of a box with one far corner.
    const margin =
      outline.pixelReach * space.pixelRatio + (shape.antialias ? space.tolerance : CRISP_REACH) + size * 1e-15;
    const reachX = boxX + margin;
    const reachY = boxY + margin;
    const box = boxAround(x, y, reachX, reachY, scissor);
    if (!box) return undefined;

    const isTooLarge = reachX > MAX_REACH || reachY > MAX_REACH;
    const isUneven = outline.path.hasCurves && !outline.style.stroke && !isEven(m);
    const maySketch = route !== 'mesh' && !isTooLarge && shape.antialias;
    if (isTooLarge || isUneven || outline.pixelReach > 0 || !shape.antialias)
      return this.#fit(shape, m, detail, isTooLarge, space, scissor, maySketch ? box : undefined);
    const mesh = !maySketch || route === 'sketch' ? outline.findMesh(detail) : this.meshOf(outline, detail);
    const sketched = !mesh && maySketch ? this.#sketch(shape, m, detail, space, box) : undefined;
    return sketched ?? drawMesh(shape, mesh ?? outline.addMesh(detail), m, space, scissor);
  }

  #fit(
    shape: Shape,
    m: Matrix,
    detail: number,
    isCut: boolean,
    space: Space,
    scissor: Rect,
    /** Given only if the shape may be sketched. */
    box?: Rect,
  ): Draw | undefined {
    const { outline } = shape;
    const { fittings } = outline;
    const shrink = outline.style.stroke?.nonScaling && shape.antialias ? 1 / space.pixelRatio : 1;
    const matrix = shrink === 1 ? m : multiply(scaling(shrink), m);
    const cutTo = isCut ? scaleRect(space.pane, shrink) : undefined;
    const fit = {
      matrix,
      cutTo,
      // That of the zoom step, so that a shape meets its neighbours that are traced whole.
      tolerance: outline.style.stroke?.nonScaling
        ? space.tolerance * shrink
        : (DEFAULT_TOLERANCE * maxStretch(m)) / detail,
      crispRatio: shape.antialias ? undefined : space.pixelRatio,
    };
    let fitting = fittings.find(fit);
    if (!fitting && box) {
      const was = fittings.wantedAt;
      const isNew = !was || !isShifted(m, was);
      const isShared = !isNew && outline.wantedBy === this.token;
      fittings.wantedAt = m;
      outline.wantedBy = this.token;
      const sketched =
        !isShared && this.budget?.defers(outline, maxStretch(m), isNew) && this.#sketch(shape, m, detail, space, box);
      if (sketched) return sketched;
    }
    fitting ??= fittings.add(fit);
    const was = fitting.fit.matrix;
    // Inverting and multiplying would round, and whole pixels must stay whole.
    const toPixels: Matrix = isShifted(matrix, was)
      ? [1 / shrink, 0, 0, 1 / shrink, m[4] - was[4] / shrink, m[5] - was[5] / shrink]
      : multiply(m, fitting.toLocal);
    return drawMesh(shape, fitting.mesh, toPixels, space, scissor);
  }

  /** Undefined if the host had better trace the outline after all. */
  #sketch(shape: Shape, m: Matrix, detail: number, space: Space, box: Rect): Draw | undefined {
    const { outline } = shape;
    const { stroke, rule } = outline.style;
    const stretch = maxStretch(m);
    let path: PathData = outline.path;
    // A stroke that scales is made before the transform, in a copy of its own space that is as fine as the pixels.
    const strokesFirst = stroke ? !stroke.nonScaling : isEven(m, stretch);
    const radius = stroke ? (stroke.width / 2) * (strokesFirst ? stretch : space.pixelRatio) : 0;
    if (
      stroke &&
      (radius > MAX_RADIUS || isDenseChart(path, stroke, stroke.nonScaling ? stretch / space.pixelRatio : 1))
    )
      return undefined;
    const { x, y } = outline;
    const own = strokesFirst ? scaling(stretch) : m;
    let before = withShift(own, -(own[0] * x + own[2] * y), -(own[1] * x + own[3] * y));
    // As the mesh will be, so that the shape does not change when it gets one.
    const tolerance = strokesFirst ? (DEFAULT_TOLERANCE * stretch) / detail : space.tolerance;
    if (stroke?.dash.length && stroke.nonScaling) {
      path = dashedPath(
        path.transformed(multiply(scaling(1 / space.pixelRatio), before)),
        stroke,
        tolerance / space.pixelRatio,
      );
      before = scaling(space.pixelRatio);
    } else if (stroke) path = dashedPath(path, stroke, tolerance / stretch);
    const draw = new Draw(fillCommand(shape, 0), box, space.shift);
    const centreX = m[0] * x + m[2] * y + m[4];
    const centreY = m[1] * x + m[3] * y + m[5];
    draw.matrix = strokesFirst ? withShift(m, centreX, centreY, 1 / stretch) : translation(centreX, centreY);
    // A long stroke is cut to the draw's tiles. So one that is too much for a batch can be drawn in parts of the window.
    const toSketch = stroke && path.verbCount > MAX_WHOLE_VERBS && invert(draw.matrix);
    const window = toSketch
      ? inflate(transformRect(toTiles(box), toSketch), (2 * radius * strokeReach(stroke)) / stroke.width + 1)
      : undefined;
    const sketch = this.sketcher.sketch(path, before, stroke, radius, tolerance, window);
    if (!sketch) return undefined;
    draw.sketch = sketch;
    draw.command |=
      (sketch.isSimple || outline.style.overlap === 'fast' ? 0 : TANGLED) | (rule === 'evenodd' ? EVEN_ODD : 0);
    return draw;
  }
}

function boxAround(x: number, y: number, reachX: number, reachY: number, scissor: Rect): Rect | undefined {
  const box = intersect(roundOut({ xMin: x - reachX, yMin: y - reachY, xMax: x + reachX, yMax: y + reachY }), scissor);
  return areaOf(box) > 0 ? box : undefined;
}

function drawMesh(shape: Shape, mesh: Mesh, m: Matrix, space: Space, scissor: Rect): Draw | undefined {
  if (mesh.chunkCount === 0) return undefined;
  const { unit, halfWidth, halfHeight } = mesh;
  const x = m[0] * mesh.x + m[2] * mesh.y + m[4];
  const y = m[1] * mesh.x + m[3] * mesh.y + m[5];
  const reachX = unit * reachAlong(0, m, halfWidth, halfHeight);
  const reachY = unit * reachAlong(1, m, halfWidth, halfHeight);
  const box = boxAround(x, y, reachX, reachY, scissor);
  if (!box) return undefined;
  const draw = new Draw(fillCommand(shape, 0), box, space.shift);
  draw.mesh = mesh;
  draw.matrix = withShift(m, x, y, unit);
  return draw;
}
