import { traceCrisp } from './crisp.js';
import { invert, isEven, isShifted, type Matrix, maxStretch, multiply } from './matrix.js';
import { Mesh } from './mesh.js';
import { encloses, inflate, longerSide, type Rect, transformRect } from './rect.js';
import { type Region, traceBoundary, traceRegion } from './region.js';

/** A path drawn under many transforms must not cost their square. */
const MAX_KEPT = 6;

/** How a region is to be drawn. */
export interface Fit {
  /** From the path's space to pixels. Not singular. */
  readonly matrix: Matrix;
  /** The pixels that are needed, if the region is too large to trace whole. */
  readonly cutTo: Rect | undefined;
  /** In pixels. */
  readonly tolerance: number;
  /** To the whole pixels whose centres it holds. Non-scaling strokes are then widened by this ratio. */
  readonly crispRatio: number | undefined;
}

/** A mesh in the pixels of one view. */
export interface Fitting {
  readonly mesh: Mesh;
  readonly fit: Fit;
  /** From the mesh's pixels back to the path's space. */
  readonly toLocal: Matrix;
  readonly window: Rect | undefined;
}

/**
 * The meshes of a region that cannot be traced once for all views: one that is cut to a window, stroked after its
 * transform, stretched very unevenly, or snapped to pixels.
 */
export class Fittings {
  /** The transform that no mesh was found for last. While it changes, tracing would be wasted. */
  wantedAt: Matrix | undefined;
  private kept: Fitting[] = [];

  constructor(
    private readonly region: Region,
    private readonly isCurved: boolean,
  ) {}

  find(wanted: Fit): Fitting | undefined {
    return this.kept.find((known) => this.serves(known, wanted));
  }

  add(fit: Fit): Fitting {
    const { region } = this;
    const { matrix, cutTo, tolerance, crispRatio } = fit;
    const window = cutTo && inflate(cutTo, Math.max(longerSide(cutTo), 512) / 2);
    const tracing = { matrix, tolerance, window };
    const contours = crispRatio
      ? traceCrisp(region, tracing, crispRatio)
      : (region.style.overlap === 'fast' ? traceRegion : traceBoundary)(region, tracing);
    const fitting = { mesh: new Mesh(contours, 1), fit, toLocal: invert(matrix) as Matrix, window };
    this.kept = [fitting, ...this.kept.slice(0, MAX_KEPT - 1)];
    return fitting;
  }

  private serves({ fit, toLocal, window }: Fitting, { matrix, cutTo, tolerance, crispRatio }: Fit): boolean {
    if (crispRatio !== fit.crispRatio || Boolean(window) !== Boolean(cutTo)) return false;
    const was = fit.matrix;
    const isMoved = isShifted(matrix, was);
    if (crispRatio && !(isMoved && Number.isInteger(matrix[4] - was[4]) && Number.isInteger(matrix[5] - was[5])))
      return false;
    const isSameStep = Math.abs((tolerance * maxStretch(was)) / (fit.tolerance * maxStretch(matrix)) - 1) < 1e-6;
    if (
      this.region.style.stroke?.nonScaling
        ? !(isMoved && isSameStep)
        : this.isCurved && !(isSameStep && (isMoved || (isEven(matrix) && isEven(was))))
    )
      return false;
    if (!window || !cutTo) return true;
    const toPixels = multiply(matrix, toLocal);
    const fromPixels = invert(toPixels);
    return fromPixels !== undefined && maxStretch(toPixels) <= 2 && encloses(window, transformRect(cutTo, fromPixels));
  }
}
