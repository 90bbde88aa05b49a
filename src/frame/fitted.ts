import { invert, type Matrix, maxStretch, multiply } from '../geometry/matrix.js';
import { encloses, inflate, type Rect, transformRect } from '../geometry/rect.js';
import type { Mesh } from './mesh.js';
import { DEFAULT_TOLERANCE } from './options.js';
import { MAX_REACH, type Outline, stepFor } from './outline.js';

/** Plans that a fitted mesh may go unused before it is dropped. */
const MAX_IDLE_PLANS = 8;
/** A path drawn under many transforms must not cost their square. */
const MAX_KEPT = 16;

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
 * A mesh for drawing an outline under `matrix` into `pane`. With `cut`, it covers only a window around the
 * pane, which keeps coordinates small and work bounded at any zoom.
 */
export function fit(
  outline: Outline,
  matrix: Matrix,
  pane: Rect,
  cut: boolean,
  tolerance: number,
  plan: number,
): Fitted | undefined {
  const detail = DEFAULT_TOLERANCE / tolerance;
  const nonScaling = outline.style.stroke?.nonScaling;
  const toLocal = invert(matrix);
  if (!toLocal) return undefined;

  const stillFits = (known: Fitted): boolean => {
    const { basis, window, mesh } = known;
    if (window ? !encloses(window, transformRect(pane, multiply(basis, toLocal))) : cut) return false;
    if (nonScaling) return detail === known.detail && [0, 1, 2, 3].every((i) => matrix[i] === basis[i]);
    const stretch = maxStretch(multiply(matrix, known.fromBasis));
    const needed = detail * stretch;
    const isFineEnough = !outline.isCurved || (needed <= known.detail * (1 + 1e-9) && needed > known.detail / 2);
    return (
      isFineEnough &&
      (mesh.chunkCount === 0 || stretch * mesh.unit * Math.max(mesh.halfWidth, mesh.halfHeight) <= 1.01 * MAX_REACH)
    );
  };
  const kept = outline.fitted ?? [];
  let fitted = kept.find(stillFits);
  if (!fitted) {
    const window = cut ? inflate(pane, Math.max(pane.xMax / 2, pane.yMax / 2, 256)) : undefined;
    // A non-scaling stroke is traced again at each scale, so it needs no room to zoom.
    const stretch = maxStretch(matrix);
    const step = nonScaling ? detail : stepFor(detail * stretch) / stretch;
    const mesh = outline.trace({ matrix, tolerance: DEFAULT_TOLERANCE / step, window }, 1);
    fitted = { mesh, basis: matrix, fromBasis: toLocal, window, detail: step, lastPlan: plan };
    outline.fitted = [fitted, ...kept.filter((old) => plan - old.lastPlan < MAX_IDLE_PLANS)].slice(0, MAX_KEPT);
  }
  fitted.lastPlan = plan;
  return fitted;
}
