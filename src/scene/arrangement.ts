// Shapes of fixed size whose places depend on the view, as the glyphs of a road's name do.
import { type Matrix, multiply } from '../base/matrix.js';
import { emptyRect, includeRect, isEmpty, type Rect, transformRect } from '../base/rect.js';
import { Path } from '../geometry/path.js';
import { fillStyle } from '../geometry/style.js';
import type { BoundsQuery, Footprint, Parent } from './node.js';
import { Shape } from './shape.js';

/** @internal Some frames under one view. They lead to CSS pixels from an anchor, which is in the arrangement's coordinates. */
export interface Placement {
  readonly x: number;
  readonly y: number;
  readonly frames: readonly Matrix[];
}

/** @internal What places the frames. */
export interface Track {
  /** In the arrangement's coordinates. */
  readonly bounds: Rect;
  /** How far outside that a frame's origin may lie, in CSS pixels. */
  readonly slack: number;
  /** Undefined if nothing is to show. `matrix` leads to CSS pixels. The result is the same object while only its shift changes. */
  placeUnder(matrix: Matrix): Placement | undefined;
}

/** @internal A node that is in no group and never changes, and the index of its frame. */
export interface Piece {
  readonly node: Shape | Parent;
  readonly frame: number;
}

/** @internal From CSS pixels about a placement's anchor to the pixels that `m` leads to. */
export function anchorOf({ x, y }: Pick<Placement, 'x' | 'y'>, m: Matrix, pixelRatio = 1): Matrix {
  return [pixelRatio, 0, 0, pixelRatio, m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]];
}

/** @internal It has no transform of its own. Only a label makes one, among its parts. */
export class Arrangement extends Shape {
  constructor(
    readonly pieces: readonly Piece[],
    readonly track: Track,
  ) {
    super(new Path(), 'white', fillStyle({}), {});
    for (const { node } of pieces) node.measure();
  }

  /** Visits each piece with the transform from its frame to the CSS pixels that `matrix` leads to. */
  eachPiece(matrix: Matrix, visit: (piece: Piece, toPixels: Matrix) => void): void {
    const placement = this.track.placeUnder(matrix);
    if (!placement) return;
    const anchor = anchorOf(placement, matrix);
    for (const piece of this.pieces) visit(piece, multiply(anchor, placement.frames[piece.frame]));
  }

  override clone(): Arrangement {
    return new Arrangement(this.pieces, this.track);
  }

  override measure(): undefined {
    const { bounds, slack } = this.track;
    const ink = emptyRect();
    for (const { node } of this.pieces) includeRect(ink, node.extent);
    this.weight = Infinity;
    this.extent.clear();
    if (isEmpty(ink) || isEmpty(bounds)) return;
    const reach = Math.hypot(Math.max(-ink.xMin, ink.xMax), Math.max(-ink.yMin, ink.yMax));
    Object.assign(this.extent, bounds, { margin: reach + slack });
  }

  override growBounds(bounds: Rect, outer: Matrix, query: BoundsQuery): void {
    this.eachPiece(outer, ({ node }, toPixels) => node.addBounds(bounds, toPixels, query));
  }
}

function* arrangementsIn(group: Parent): Generator<Arrangement> {
  for (const node of group.members) {
    if (node instanceof Arrangement) yield node;
    else if (!(node instanceof Shape)) yield* arrangementsIn((node as Parent).masking?.content ?? (node as Parent));
  }
}

/** A label's parts never change. */
const inks = /* @__PURE__ */ new WeakMap<
  Parent,
  { readonly track: Track | undefined; readonly boxes: readonly Rect[] }
>();

/** The track of the arrangements among some parts, and the box around what each frame holds. */
function inksOf(parts: Parent): { track: Track | undefined; boxes: Rect[] } {
  const arrangements = [...arrangementsIn(parts)];
  const boxes: Rect[] = [];
  for (const { node, frame } of arrangements.flatMap(({ pieces }) => pieces)) {
    boxes[frame] ??= emptyRect();
    includeRect(boxes[frame], node.extent);
  }
  return { track: arrangements[0]?.track, boxes };
}

/** @internal The room that the arrangements among a label's parts take: a box for each frame. */
export function footprintOf(parts: Parent, matrix: Matrix): Footprint | undefined {
  const ink = inks.get(parts) ?? inksOf(parts);
  inks.set(parts, ink);
  const placement = ink.track?.placeUnder(matrix);
  if (!placement) return undefined;
  const [, , , , x, y] = anchorOf(placement, matrix);
  const boxes: Rect[] = [];
  ink.boxes.forEach((box, frame) => {
    if (!isEmpty(box)) boxes.push(transformRect(box, placement.frames[frame]));
  });
  return { x, y, boxes };
}
