// Finds the repeats of a vector pattern that show, for drawing it as shapes.
//
// A small tile is cheapest as an image that is drawn once. A large one would cost its whole area, of which little may show.
import { invert, type Matrix, multiply, translation } from '../base/matrix.js';
import { type Rect, roundOut, transformRect } from '../base/rect.js';
import { Path } from '../geometry/path.js';
import { fillStyle } from '../geometry/style.js';
import type { Group } from '../scene/group.js';
import { type Paint, Shape } from '../scene/shape.js';
import { type Layer, plainLayer } from './draw-state.js';

/** What a paint repeats, if it is a vector pattern. */
export function tileOf(paint: Paint): Group | undefined {
  return typeof paint !== 'string' && paint.kind === 'image' ? (paint.tile as Group | undefined) : undefined;
}

/** The transforms of the repeats that may reach a box of pixels. */
export function repeatsIn(box: Rect, m: Matrix): Matrix[] {
  const { xMin, yMin, xMax, yMax } = roundOut(transformRect(box, invert(m) as Matrix));
  const repeats: Matrix[] = [];
  for (let row = 0; row < yMax - yMin; row++)
    for (let column = 0; column < xMax - xMin; column++)
      repeats.push(multiply(m, translation(xMin + column, yMin + row)));
  return repeats;
}

let unitSquare: Shape | undefined;

/** The layer that cuts one repeat to its tile. */
export function tileLayer({ members }: Group): Layer {
  unitSquare ??= new Shape(new Path().rect(0, 0, 1, 1), 'white', fillStyle({}), {});
  return { ...plainLayer('normal'), clipShape: unitSquare, members };
}
