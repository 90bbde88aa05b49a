import { invert, type Matrix, maxStretch, multiply } from '../geometry/matrix.js';
import type { PathData } from '../geometry/path-data.js';
import { encloses, inflate, type Rect, transformRect } from '../geometry/rect.js';
import { type Region, type Tracing, traceBoundary, traceRegion } from '../geometry/region.js';
import { strokeReach } from '../geometry/stroke/style.js';
import { checkPathSuits, type Shape } from '../scene/shape.js';
import type { Style } from '../scene/style.js';
import { Mesh } from './mesh.js';
import { DEFAULT_TOLERANCE } from './options.js';

/** How far a mesh may reach from its centre, in pixels, before f32 error would show. */
export const MAX_REACH = 4096;
/** A finer mesh serves instead of a new one, up to this ratio of detail. */
const MAX_SURPLUS = 32;
/** Styles of one path that are kept for other shapes to share. */
const MAX_SHARED_STYLES = 8;
/** Plans that a fitted mesh may go unused before it is dropped. */
const MAX_IDLE_PLANS = 8;
/** A larger mesh would itself stall a frame, so it is not refined before it has to be. */
export const MAX_EARLY_SEGMENTS = 20_000;

/** A mesh in the path's own space, good up to `detail`. */
interface Level {
  readonly mesh: Mesh;
  readonly detail: number;
}

/** A mesh traced in pixels under one transform: cut to a window, or stroked after transforming. */
export interface Fitted {
  readonly mesh: Mesh;
  readonly basis: Matrix;
  readonly fromBasis: Matrix;
  readonly window: Rect | undefined;
  readonly detail: number;
  lastPlan: number;
}

/**
 * "Detail" is pixels per unit at the default tolerance. Meshes are made for steps of two, placed so
 * that a scale of 1 lies in the middle of one.
 */
function stepFor(detail: number): number {
  return 2 ** Math.ceil(Math.log2(detail) - 0.5) * Math.SQRT2;
}

let traceCount = 0;

/** Rises whenever any outline makes a mesh. */
export function meshesTraced(): number {
  return traceCount;
}

/** A path in one style, with the meshes made from it so far. Shapes that agree on both share one. */
export class Outline {
  /** The box around everything drawn, except `pixelReach`. */
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** How far a non-scaling stroke reaches beyond the box. Infinite for unbounded lines. */
  readonly pixelReach: number;
  /** Whether its polygons depend on the scale. */
  readonly isCurved: boolean;
  /** The level used last, and the details for which it would be chosen again. */
  private mesh: Mesh | undefined;
  private leastDetail = Infinity;
  mostDetail = 0;
  private levels: Level[] | undefined;
  private fitted: Fitted[] | undefined;

  constructor(
    readonly path: PathData,
    readonly style: Style,
  ) {
    const { stroke } = style;
    const { xMin, yMin, xMax, yMax } = path.bounds;
    const reach = stroke ? strokeReach(stroke) : 0;
    const localReach = stroke?.nonScaling ? 0 : reach;
    this.x = (xMin + xMax) / 2;
    this.y = (yMin + yMax) / 2;
    this.halfWidth = (xMax - xMin) / 2 + localReach;
    this.halfHeight = (yMax - yMin) / 2 + localReach;
    this.pixelReach = stroke?.unbounded ? Infinity : reach - localReach;
    this.isCurved = path.hasCurves || stroke?.cap === 'round' || stroke?.join === 'round';
  }

  /** With `exactStep`, the mesh depends on `detail` alone, so that shapes with a common border flatten it alike. */
  meshAt(detail: number, exactStep: boolean): Mesh {
    const isKnown = detail > this.leastDetailFor(exactStep) && detail <= this.mostDetail;
    return isKnown ? (this.mesh as Mesh) : this.chooseLevel(detail, exactStep);
  }

  leastDetailFor(exactStep: boolean): number {
    return exactStep && this.isCurved ? this.mostDetail / 2 : this.leastDetail;
  }

  private chooseLevel(detail: number, exactStep: boolean): Mesh {
    const step = this.isCurved ? stepFor(detail) : Infinity;
    const surplus = exactStep ? 1 : MAX_SURPLUS;
    const level =
      this.levels?.find((known) => known.detail >= step && known.detail <= step * surplus) ??
      this.addLevel(step, detail);
    this.mesh = level.mesh;
    this.mostDetail = level.detail;
    this.leastDetail = this.isCurved ? step / 2 : 0;
    return level.mesh;
  }

  /** Makes the step after the one in use, ahead of need. */
  prepareFinerStep(): void {
    const finest = this.levels?.[this.levels.length - 1];
    if (!this.isCurved || !finest || finest.detail > this.mostDetail || finest.mesh.segmentCount > MAX_EARLY_SEGMENTS)
      return;
    this.addLevel(2 * finest.detail, finest.detail);
  }

  /**
   * A mesh for drawing under `matrix` into `pane`. With `cut`, it covers only a window around the
   * pane, which keeps coordinates small and work bounded at any zoom.
   */
  fit(matrix: Matrix, pane: Rect, cut: boolean, tolerance: number, plan: number): Fitted | undefined {
    const detail = DEFAULT_TOLERANCE / tolerance;
    const toLocal = invert(matrix);
    if (!toLocal) return undefined;
    // Only the newest few are searched: a path drawn under many transforms must not cost their square.
    const kept = this.fitted ?? [];
    for (let i = kept.length - 1; i >= Math.max(0, kept.length - 16); i--) {
      if (this.stillFits(kept[i], matrix, toLocal, pane, cut, detail)) {
        kept[i].lastPlan = plan;
        return kept[i];
      }
    }
    const window = cut ? inflate(pane, Math.max(pane.xMax / 2, pane.yMax / 2, 256)) : undefined;
    // A non-scaling stroke is traced again at each scale, so it needs no room to zoom.
    const stretch = maxStretch(matrix[0], matrix[1], matrix[2], matrix[3]);
    const step = this.style.stroke?.nonScaling ? detail : stepFor(detail * stretch) / stretch;
    const mesh = this.trace({ matrix, tolerance: DEFAULT_TOLERANCE / step, window }, 1);
    const fitted = { mesh, basis: matrix, fromBasis: toLocal, window, detail: step, lastPlan: plan };
    this.fitted = [...kept.slice(-15).filter((old) => plan - old.lastPlan < MAX_IDLE_PLANS), fitted];
    return fitted;
  }

  private stillFits(
    fitted: Fitted,
    matrix: Matrix,
    toLocal: Matrix,
    pane: Rect,
    cut: boolean,
    detail: number,
  ): boolean {
    const { basis, window, mesh } = fitted;
    if (window ? !encloses(window, transformRect(pane, multiply(basis, toLocal))) : cut) return false;
    if (this.style.stroke?.nonScaling)
      return detail === fitted.detail && [0, 1, 2, 3].every((i) => matrix[i] === basis[i]);
    const [a, b, c, d] = multiply(matrix, fitted.fromBasis);
    const stretch = maxStretch(a, b, c, d);
    const needed = detail * stretch;
    const isFineEnough = !this.isCurved || (needed <= fitted.detail * (1 + 1e-9) && needed > fitted.detail / 2);
    return (
      isFineEnough &&
      (mesh.chunkCount === 0 || stretch * mesh.unit * Math.max(mesh.halfWidth, mesh.halfHeight) <= 1.01 * MAX_REACH)
    );
  }

  private addLevel(step: number, detail: number): Level {
    // Straight outlines are traced once, for the largest scale at which they are drawn whole.
    const finest = this.isCurved ? step : MAX_REACH / Math.max(this.halfWidth, this.halfHeight);
    const level = { mesh: this.trace({ tolerance: DEFAULT_TOLERANCE / finest }, detail), detail: step };
    this.levels = this.levels ? [...this.levels, level].sort((a, b) => a.detail - b.detail) : [level];
    return level;
  }

  private trace(tracing: Tracing, pixelsPerUnit: number): Mesh {
    const { rule, stroke, overlap } = this.style;
    traceCount++;
    const region: Region = { path: this.path, rule, stroke };
    return new Mesh(overlap === 'fast' ? traceRegion(region, tracing) : traceBoundary(region, tracing), pixelsPerUnit);
  }
}

/** The outline of a shape as it is now. */
export function outlineOf(shape: Shape): Outline {
  const { data } = shape.path.builder;
  const { key } = shape.style;
  const own = shape.derived as Outline | undefined;
  if (own?.path === data && own.style.key === key) return own;
  checkPathSuits(shape.path, shape.style);
  const shared = (data.derived ?? []) as Outline[];
  let outline = shared.find((known) => known.style.key === key);
  if (!outline) {
    outline = new Outline(data, shape.style);
    data.derived = [...shared.slice(1 - MAX_SHARED_STYLES), outline];
  }
  shape.derived = outline;
  return outline;
}
