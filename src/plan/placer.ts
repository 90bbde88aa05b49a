// Makes the draw of a shape that the host places, by whichever of its three routes `routeOf` gives.
import {
  IDENTITY,
  invert,
  isEven,
  isShifted,
  isUpright,
  type Matrix,
  maxStretch,
  multiply,
  multiplyInto,
  reachAlong,
  scaling,
  withShift,
} from '../base/matrix.js';
import { CentredBox, copyRect, emptyRect, inflate, type Rect, scaleRect, transformRect } from '../base/rect.js';
import { stepAt } from '../base/space.js';
import { toTiles } from '../base/tiles.js';
import type { FlatPath } from '../geometry/flat-path.js';
import { DEFAULT_TOLERANCE, MAX_REACH } from '../geometry/outline.js';
import type { PathData } from '../geometry/path-data.js';
import { dashedPath } from '../geometry/stroke/dashed-path.js';
import { isDenseChart } from '../geometry/stroke/dense-line.js';
import { hasStackedDashes, type StrokeStyle, strokeReach } from '../geometry/stroke/style.js';
import { type EncodeOptions, PathEncoder } from '../prepare/encoder.js';
import { type EncodedPath, type Encoding, MAX_RADIUS } from '../prepare/encoding.js';
import { ANCHORED, type RecordBuffer } from '../prepare/records.js';
import { mayWait, routeOf, TRAITS, takesClosedForm } from '../prepare/route.js';
import { AT_REST, type Zoom } from '../prepare/scheduler.js';
import { CRISP_REACH, checkPathSuits, type Shape } from '../scene/shape.js';
import { EVEN_ODD, ROUNDED, TANGLED } from './commands.js';
import { Draw, fillCommand } from './draw.js';
import type { DrawState, PlanOptions } from './draw-state.js';

/** Beyond this many pixels, products of coordinates could overflow f64. */
const MAX_PIXEL_EXTENT = 1e140;
/** A shorter stroke is quicker to encode whole than to cut to the window. */
const MAX_WHOLE_VERBS = 256;

/** What trying a route gives: a draw, nothing if the shape does not show, or a trait that rules the route out. */
type Attempt = Draw | undefined | typeof TRAITS.WAITING | typeof TRAITS.UNENCODABLE;

/** It holds the shape at hand in its fields, so that placing thousands of changing shapes allocates nothing. */
export class Placer {
  /** From the coordinates of the shape that was placed last to pixels. */
  readonly matrix: [...Matrix] = [1, 0, 0, 1, 0, 0];
  private shape!: Shape;
  private state!: DrawState;
  /** Where the shape comes from, unless it is a clip. */
  private records: RecordBuffer | undefined = undefined;
  private index = 0;
  private zoom = AT_REST;
  /** See `detailFor`. */
  private detail = 0;
  /** The box of the shape's outline, in its own coordinates. */
  private readonly ownBox = new CentredBox();
  /** The most that `matrix` stretches any length, and where it takes the centre of the outline. */
  private stretch = 0;
  private x = 0;
  private y = 0;
  /** The whole pixels around the shape's outline, within the scissor. */
  private readonly box = emptyRect();
  private readonly encoder: PathEncoder;
  private readonly toEncoding: [...Matrix] = [1, 0, 0, 1, 0, 0];
  private readonly encodeOptions: EncodeOptions = {
    matrix: this.toEncoding,
    radius: 0,
    tolerance: 0,
    window: undefined,
  };

  constructor(
    private readonly options: PlanOptions,
    encoding: Encoding,
  ) {
    this.encoder = new PathEncoder(encoding);
  }

  /** A record's draw, with no paint yet. Undefined if nothing of it shows. */
  placeRecord(records: RecordBuffer, index: number, traits: number, state: DrawState, zoom: Zoom): Draw | undefined {
    const { matrix: m, space } = state;
    const outer = records.flags[index] & ANCHORED ? records.anchorAt(index, m, space.pixelRatio) : m;
    multiplyInto(this.matrix, outer, records.matrixAt(index));
    this.records = records;
    this.index = index;
    this.zoom = outer === m ? zoom : AT_REST;
    this.detail = records.detailAt(index);
    return this.place(records.nodeAt(index) as Shape, traits, state);
  }

  /** The draw of a group's clip. `state` is in the group's own coordinates. */
  placeClip(clip: Shape, state: DrawState): Draw | undefined {
    multiplyInto(this.matrix, state.matrix, IDENTITY);
    this.records = undefined;
    this.detail = stepAt(maxStretch(state.matrix), state.space);
    return this.place(
      clip,
      TRAITS.CLIP | (clip.antialias ? 0 : TRAITS.ALIASED) | (clip.form.pixelReach > 0 ? TRAITS.PIXEL_WIDE : 0),
      state,
    );
  }

  private place(shape: Shape, given: number, state: DrawState): Draw | undefined {
    this.shape = shape;
    this.state = state;
    const measured = this.measure();
    if (measured === undefined) return undefined;
    // It is the host's to place, whatever has brought it here.
    for (let traits = given | measured | TRAITS.OFF_GPU; ; ) {
      const route = routeOf(traits);
      const attempt =
        route === 'encoded, by the host'
          ? this.encoded()
          : route === 'flat in device space'
            ? this.inDeviceSpace(traits)
            : this.inOwnSpace(traits);
      if (typeof attempt !== 'number') return attempt;
      traits |= attempt;
    }
  }

  /**
   * Sets the boxes, `stretch` and the centre, and returns the traits that only the whole transform shows. Undefined if
   * nothing of the shape shows.
   */
  private measure(): number | undefined {
    const { shape, matrix: m, box } = this;
    const { space, scissor } = this.state;
    const { outline } = shape;
    const { stroke, pixelReach } = outline.style;
    const { x: ownX, y: ownY, halfWidth, halfHeight } = outline.centredBox(this.ownBox);
    if (m[0] * m[3] === m[1] * m[2] || !(halfWidth >= 0) || stroke?.width === 0) return undefined;
    if (pixelReach === Infinity) checkPathSuits(shape.path, shape.form);
    const x = m[0] * ownX + m[2] * ownY + m[4];
    const y = m[1] * ownX + m[3] * ownY + m[5];
    const boxX = reachAlong(0, m, halfWidth, halfHeight);
    const boxY = reachAlong(1, m, halfWidth, halfHeight);
    const size = Math.abs(x) + Math.abs(y) + boxX + boxY;
    if (!(size < MAX_PIXEL_EXTENT))
      throw new RangeError(`The transforms take a shape more than ${MAX_PIXEL_EXTENT} pixels away`);
    // The last term outweighs the rounding of a box with one far corner.
    const margin = pixelReach * space.pixelRatio + (shape.antialias ? space.tolerance : CRISP_REACH) + size * 1e-15;
    if (!setBox(box, x, y, boxX + margin, boxY + margin, scissor)) return undefined;
    this.x = x;
    this.y = y;
    this.stretch = maxStretch(m);
    const isDistorted = outline.path.hasCurves && !stroke && !isEven(m, this.stretch);
    return (Math.max(boxX, boxY) + margin > MAX_REACH ? TRAITS.HUGE : 0) | (isDistorted ? TRAITS.DISTORTED : 0);
  }

  /** Asks the scheduler whether the shape is to do without the flat path that it lacks. */
  private waits(traits: number, detail: number, zoom?: Zoom): boolean {
    const { records } = this;
    return Boolean(
      records && mayWait(traits) && this.options.live?.scheduler.defers(records, this.index, detail, zoom),
    );
  }

  private inOwnSpace(traits: number): Attempt {
    const { outline } = this.shape;
    const known = outline.findFlatPath(this.detail);
    if (!known && this.waits(traits, this.detail)) return TRAITS.WAITING;
    const flat = known ?? outline.addFlatPath(this.detail);
    const draw = this.drawOf(flat, this.matrix);
    if (
      draw &&
      flat.rounded &&
      takesClosedForm(this.closingTraits(traits), flat.rounded.radius * Math.abs(draw.matrix[0]))
    )
      draw.command |= ROUNDED;
    return draw;
  }

  /** The culler has judged the group's transform, and not the record's own. A record of fixed size has only that. */
  private closingTraits(traits: number): number {
    const { records, index } = this;
    if (!records || !isUpright(records.matrixAt(index))) return traits | TRAITS.TURNED;
    return records.flags[index] & ANCHORED ? traits & ~TRAITS.TURNED : traits;
  }

  private inDeviceSpace(traits: number): Attempt {
    const { shape } = this;
    const { space } = this.state;
    const { deviceCache, style } = shape.outline;
    const m: Matrix = [...this.matrix];
    // A non-scaling stroke is flattened in CSS pixels.
    const shrink = style.stroke?.nonScaling && shape.antialias ? 1 / space.pixelRatio : 1;
    const matrix = shrink === 1 ? m : multiply(scaling(shrink), m);
    const fit = {
      matrix,
      cutTo: traits & TRAITS.HUGE ? scaleRect(space.pane, shrink) : undefined,
      // That of the zoom step, so that a shape meets its neighbours that are flattened whole.
      tolerance: style.stroke?.nonScaling ? space.tolerance * shrink : (DEFAULT_TOLERANCE * this.stretch) / this.detail,
      crispRatio: shape.antialias ? undefined : space.pixelRatio,
    };
    const known = deviceCache.find(fit);
    if (!known && this.waits(traits, this.stretch, this.zoom)) return TRAITS.WAITING;
    const path = known ?? deviceCache.add(fit);
    const was = path.fit.matrix;
    // Inverting and multiplying would round, and whole pixels must stay whole.
    const toPixels: Matrix = isShifted(matrix, was)
      ? [1 / shrink, 0, 0, 1 / shrink, m[4] - was[4] / shrink, m[5] - was[5] / shrink]
      : multiply(m, path.toLocal);
    return this.drawOf(path.flat, toPixels);
  }

  private drawOf(flat: FlatPath, m: Matrix): Draw | undefined {
    const { unit, halfWidth, halfHeight } = flat;
    const x = m[0] * flat.x + m[2] * flat.y + m[4];
    const y = m[1] * flat.x + m[3] * flat.y + m[5];
    const reachX = unit * reachAlong(0, m, halfWidth, halfHeight);
    const reachY = unit * reachAlong(1, m, halfWidth, halfHeight);
    const box = emptyRect();
    if (flat.chunkCount === 0 || !setBox(box, x, y, reachX, reachY, this.state.scissor)) return undefined;
    const draw = new Draw(fillCommand(this.shape), box, this.state.space.shift);
    draw.geometry = flat;
    draw.matrix = withShift(m, x, y, unit);
    return draw;
  }

  private encoded(): Attempt {
    const { shape, matrix: m, stretch, encodeOptions: options } = this;
    const { space } = this.state;
    const { outline } = shape;
    const { stroke, rule, overlap } = outline.style;
    // A stroke that scales is made before the transform, in a copy of its own space that is as fine as the pixels.
    const isInOwnSpace = stroke ? !stroke.nonScaling : isEven(m, stretch);
    options.radius = stroke ? (stroke.width / 2) * (isInOwnSpace ? stretch : space.pixelRatio) : 0;
    // As the flat path will be, so that the shape does not change when it gets one.
    options.tolerance = isInOwnSpace ? (DEFAULT_TOLERANCE * stretch) / this.detail : space.tolerance;
    if (stroke && !this.suitsEncoder(stroke, outline.path)) return TRAITS.UNENCODABLE;
    const draw = (this.options.live as NonNullable<PlanOptions['live']>).pool.take();
    this.splitTransform(isInOwnSpace, draw.matrix as [...Matrix]);
    const path = stroke?.dash.length ? this.dashed(stroke) : outline.path;
    options.window = stroke && path.verbCount > MAX_WHOLE_VERBS ? this.windowFor(draw.matrix, stroke) : undefined;
    const encoded = draw.geometry as EncodedPath;
    if (!this.encoder.encode(path, stroke, options, encoded)) return TRAITS.UNENCODABLE;
    draw.command =
      fillCommand(shape) | (encoded.isSimple || overlap === 'fast' ? 0 : TANGLED) | (rule === 'evenodd' ? EVEN_ODD : 0);
    draw.shift = space.shift;
    copyRect(draw.box, this.box);
    return draw;
  }

  private suitsEncoder(stroke: StrokeStyle, path: PathData): boolean {
    if (this.encodeOptions.radius > MAX_RADIUS || stroke.align || hasStackedDashes(stroke)) return false;
    return !isDenseChart(path, stroke, stroke.nonScaling ? this.stretch / this.state.space.pixelRatio : 1);
  }

  /** Splits the shape's transform in two: `toEncoding`, which puts its centre on the origin, and the rest. */
  private splitTransform(isInOwnSpace: boolean, rest: [...Matrix]): void {
    const { matrix: m, stretch, toEncoding: first } = this;
    const { x, y } = this.ownBox;
    for (let i = 0; i < 4; i++) {
      first[i] = isInOwnSpace ? stretch * IDENTITY[i] : m[i];
      rest[i] = isInOwnSpace ? m[i] * (1 / stretch) : IDENTITY[i];
    }
    first[4] = -(first[0] * x + first[2] * y);
    first[5] = -(first[1] * x + first[3] * y);
    rest[4] = this.x;
    rest[5] = this.y;
  }

  /** The shape's path with a subpath for each dash. Dashes in CSS pixels are cut there, which changes `toEncoding`. */
  private dashed(stroke: StrokeStyle): PathData {
    const { path } = this.shape.outline;
    const { pixelRatio } = this.state.space;
    const { tolerance } = this.encodeOptions;
    if (!stroke.nonScaling) return dashedPath(path, stroke, tolerance / this.stretch);
    const inCssPixels = path.transformed(multiply(scaling(1 / pixelRatio), this.toEncoding));
    multiplyInto(this.toEncoding, scaling(pixelRatio), IDENTITY);
    return dashedPath(inCssPixels, stroke, tolerance / pixelRatio);
  }

  /** A long stroke is cut to the draw's tiles. So one that is too much for a batch can be drawn in parts of the window. */
  private windowFor(toPixels: Matrix, stroke: StrokeStyle): Rect | undefined {
    const toEncoding = invert(toPixels);
    const reach = (2 * this.encodeOptions.radius * strokeReach(stroke)) / stroke.width;
    return toEncoding && inflate(transformRect(toTiles(this.box), toEncoding), reach + 1);
  }
}

/** Sets `box` to the whole pixels within reach of a point and inside the scissor. Returns whether there are any. */
function setBox(box: Rect, x: number, y: number, reachX: number, reachY: number, scissor: Rect): boolean {
  box.xMin = Math.max(Math.floor(x - reachX), scissor.xMin);
  box.yMin = Math.max(Math.floor(y - reachY), scissor.yMin);
  box.xMax = Math.min(Math.ceil(x + reachX), scissor.xMax);
  box.yMax = Math.min(Math.ceil(y + reachY), scissor.yMax);
  return box.xMin < box.xMax && box.yMin < box.yMax;
}
