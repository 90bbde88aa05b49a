// A context's current path.
//
// The standard fixes each point on the canvas as it is added. Nearly always, a whole path is built and drawn under one
// transform. So it is kept in that one's coordinates, where it stays the same from frame to frame if only the transform changes.
import { IDENTITY, invert, isSameMatrix, type Matrix, multiply } from '../base/matrix.js';
import { Path } from '../geometry/path.js';
import { forwardingPens, type Pen, type PenMethod } from './canvas-path.js';

const scratch = /* @__PURE__ */ new Path();
const MixedPen = /* @__PURE__ */ forwardingPens<CurrentPath>((path, name, values) => path.addAcross(name, values));

export class CurrentPath {
  private readonly path = new Path();
  /** From its coordinates to the canvas's. */
  private space: Matrix = IDENTITY;
  /** The transform that commands now come under. */
  private matrix: Matrix = IDENTITY;
  private readonly mixedPen = new MixedPen(this);

  clear(): void {
    this.path.beginPath();
  }

  /** What takes commands under a transform, which must have an inverse. */
  penUnder(matrix: Matrix): Pen {
    if (matrix === this.space) return this.path;
    this.matrix = matrix;
    if (!this.path.builder.isEmpty && !isSameMatrix(matrix, this.space)) return this.mixedPen;
    this.space = matrix;
    return this.path;
  }

  /** The path in the coordinates of a transform, which must have an inverse. It is valid until the next command. */
  under(matrix: Matrix): Path {
    return isSameMatrix(matrix, this.space) ? this.path : new Path().addPath(this.path, this.towards(matrix));
  }

  /** Adds a command that comes under another transform than the path's own. It is drawn on its own, from the current point. */
  addAcross(name: PenMethod, values: unknown[]): void {
    const { builder } = this.path;
    if (name === 'closePath') {
      builder.close();
      return;
    }
    const there = this.towards(this.matrix);
    const { x, y } = builder;
    scratch.beginPath().moveTo(there[0] * x + there[2] * y + there[4], there[1] * x + there[3] * y + there[5]);
    Reflect.apply(scratch[name], scratch, values);
    builder.continueWith(scratch.builder.data.transformed(multiply(invert(this.space) as Matrix, this.matrix)));
  }

  private towards(matrix: Matrix): Matrix {
    return multiply(invert(matrix) as Matrix, this.space);
  }
}
