// Keeps an outline's flat paths in device space, each of which suits only one scale and angle.
import { invert, isEven, isShifted, type Matrix, maxStretch, multiply } from '../base/matrix.js';
import { encloses, inflate, longerSide, type Rect, transformRect } from '../base/rect.js';
import { flattenCrisp } from './crisp.js';
import { FlatPath } from './flat-path.js';
import { flatten, flattenBoundary, type StyledPath } from './styled-path.js';

/** A path drawn under many transforms must not cost their square. */
const MAX_KEPT = 6;

/** How a region is to be drawn. */
export interface Fit {
  /** From the path's space to pixels. Not singular. */
  readonly matrix: Matrix;
  /** The pixels that are needed, if the region is too large to flatten whole. */
  readonly cutTo: Rect | undefined;
  /** In pixels. */
  readonly tolerance: number;
  /** To the whole pixels whose centres it holds. Non-scaling strokes are then widened by this ratio. */
  readonly crispRatio: number | undefined;
}

/** A flat path in the pixels of one view. */
export interface DevicePath {
  readonly flat: FlatPath;
  readonly fit: Fit;
  /** From the flat path's pixels back to the path's space. */
  readonly toLocal: Matrix;
  readonly window: Rect | undefined;
}

/**
 * The flat paths of a region that cannot be flattened once for all views: one that is cut to a window, stroked after its
 * transform, stretched very unevenly, or snapped to pixels.
 */
export class DeviceCache {
  private kept: DevicePath[] = [];

  constructor(
    private readonly region: StyledPath,
    private readonly isCurved: boolean,
  ) {}

  find(wanted: Fit): DevicePath | undefined {
    return this.kept.find((known) => this.serves(known, wanted));
  }

  add(fit: Fit): DevicePath {
    const { region } = this;
    const { matrix, cutTo, tolerance, crispRatio } = fit;
    const window = cutTo && inflate(cutTo, Math.max(longerSide(cutTo), 512) / 2);
    const flattening = { matrix, tolerance, window };
    const contours = crispRatio
      ? flattenCrisp(region, flattening, crispRatio)
      : (region.style.overlap === 'fast' ? flatten : flattenBoundary)(region, flattening);
    const devicePath = { flat: new FlatPath(contours, 1), fit, toLocal: invert(matrix) as Matrix, window };
    this.kept = [devicePath, ...this.kept.slice(0, MAX_KEPT - 1)];
    return devicePath;
  }

  private serves({ fit, toLocal, window }: DevicePath, { matrix, cutTo, tolerance, crispRatio }: Fit): boolean {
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
