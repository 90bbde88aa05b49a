// The path that a `textPath` element follows.
import { IDENTITY, type Matrix, multiply, rotation, translation } from '../../base/matrix.js';
import { Path } from '../../geometry/path.js';
import { SHAPE_NAMES } from '../shapes.js';
import type { Style } from '../styles.js';
import type { TreeBuilder } from '../tree.js';
import { parseNumber, resolve, type Size } from '../values.js';
import { type Element, hrefOf } from '../xml.js';

/** The path of a `textPath`. */
export interface Track {
  readonly offset: number;
  /** The place and direction at a distance. Undefined beyond the ends. */
  frameAt(distance: number): Matrix | undefined;
}

function ownPath(text: string): Path | undefined {
  try {
    return new Path(text);
  } catch {
    return undefined;
  }
}

/** Undefined, with a warning, if the element has no path. */
export function trackOf(element: Element, style: Style, viewport: Size, tree: TreeBuilder): Track | undefined {
  const { document, styles } = tree;
  let path = document.attribute(element, 'path', ownPath);
  let claimed: number | undefined;
  if (!path || path.builder.isEmpty) {
    const target = document.follow(element, hrefOf(element) || '#', SHAPE_NAMES);
    // A path that is itself hidden still guides text.
    const shown = target && { ...target, declarations: target.declarations.filter(([name]) => name !== 'display') };
    const node = shown && tree.build(shown, style, viewport);
    if (!target || !node?.geometry) return undefined;
    path = node.matrix === IDENTITY ? node.geometry.path : new Path().addPath(node.geometry.path, node.matrix);
    claimed = document.attribute(target, 'pathLength', parseNumber);
  }
  tree.segments.spend(10 * path.builder.verbCount);
  const [track, length] = [path, path.length()];
  const start = styles.length(element, 'startOffset', style);
  const isReversed = element.attributes.get('side') === 'right';
  return {
    offset: start ? resolve(start, length) * (claimed && claimed > 0 && !start.isPercent ? length / claimed : 1) : 0,
    frameAt(distance) {
      if (!(distance >= 0 && distance <= length)) return undefined;
      const { x, y, angle } = track.pointAt(isReversed ? length - distance : distance);
      return multiply(translation(x, y), rotation(isReversed ? angle + Math.PI : angle));
    },
  };
}
