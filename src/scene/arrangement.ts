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

/** @internal The room that the arrangements among a label's parts take: a box for each frame. */
export function footprintOf(parts: Parent, matrix: Matrix): Footprint | undefined {
  const arrangements = [...arrangementsIn(parts)];
  const placement = arrangements[0]?.track.placeUnder(matrix);
  if (!placement) return undefined;
  const inks: Rect[] = [];
  for (const { pieces } of arrangements) {
    for (const { node, frame } of pieces) {
      inks[frame] ??= emptyRect();
      includeRect(inks[frame], node.extent);
    }
  }
  const [, , , , x, y] = anchorOf(placement, matrix);
  return {
    x,
    y,
    boxes: inks.flatMap((ink, frame) => (isEmpty(ink) ? [] : transformRect(ink, placement.frames[frame]))),
  };
}
