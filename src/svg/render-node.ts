// The tree between a file's elements and the scene, in which styles are computed and `use` is expanded.
import { IDENTITY, type Matrix } from '../base/matrix.js';
import type { Rect } from '../base/rect.js';
import type { Group } from '../scene/group.js';
import type { Paint } from '../scene/shape.js';
import type { Geometry } from './shapes.js';
import type { Style } from './styles.js';
import { type Box, type Length, resolve, type Size, wholeFor } from './values.js';
import type { Element } from './xml.js';

/** A ready-made part of a scene: an image or a colour glyph. Each use draws a copy, which counts as `cost` elements. */
export interface Picture {
  readonly group: Group;
  readonly cost: number;
}

/** Something to draw, with `use`, `switch`, viewports and the layout of text worked out. */
export interface RenderNode {
  readonly element: Element;
  readonly style: Style;
  /** What its percentages are taken of. */
  readonly viewport: Size;
  /** From its coordinates to its parent's. */
  matrix: Matrix;
  readonly children: readonly RenderNode[];
  readonly geometry?: Geometry;
  /** Paints text that the browser draws, in place of the geometry, which is only its box. It strokes if it is given a width. */
  readonly ink?: (group: Group, paint: Paint, strokeWidth?: number) => void;
  readonly picture?: Picture;
  /** A viewport's edge, in the node's own coordinates. */
  readonly overflowClip?: Box;
  /** The node is a part of the one above it, which has applied the element's effects and has its id. */
  readonly isInner?: boolean;
  /** Its bounding box, where that is not the box of its ink. */
  box?: Box;
  /** It is the shadow of some text, which is no part of a clip path. */
  readonly isShadow?: boolean;
  /** Worked out when first needed. */
  fillBounds?: Rect;
  strokeBounds?: Rect;
}

/** A node with nothing in it yet. All have the same fields, which keeps them fast to copy. */
export function emptyNode(element: Element, style: Style, viewport: Size): RenderNode {
  return {
    element,
    style,
    viewport,
    matrix: IDENTITY,
    children: [],
    geometry: undefined,
    ink: undefined,
    picture: undefined,
    overflowClip: undefined,
    isInner: false,
    box: undefined,
    isShadow: false,
  };
}

/** A length that has no direction, in user units. */
export function along(length: Length, { viewport }: RenderNode): number {
  return resolve(length, length.isPercent ? wholeFor('r', viewport) : 0);
}

export function strokeWidthOf(node: RenderNode): number {
  return along(node.style['stroke-width'], node);
}
