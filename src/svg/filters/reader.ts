// The attributes that filter primitives have in common.
import type { Operation } from '../../filter/graph.js';
import { type Color, parseColor } from '../../scene/color.js';
import { usedColor } from '../colors.js';
import type { Style } from '../styles.js';
import type { TreeBuilder } from '../tree.js';
import { type Box, keyword, type Length, parseLength, parseList, parseNumber } from '../values.js';
import type { Element } from '../xml.js';

/** Reads the attributes of a filter primitive, or of an element inside one. */
export class Reader {
  readonly style: Style;

  /** `units` is the box that `primitiveUnits` measures by: the unit square, or the element's bounding box. */
  constructor(
    readonly element: Element,
    readonly tree: TreeBuilder,
    readonly units: Box,
  ) {
    this.style = tree.styles.of(element);
  }

  get children(): Reader[] {
    return this.element.children.map((child) => new Reader(child, this.tree, this.units));
  }

  get isLinear(): boolean {
    return this.style['color-interpolation-filters'] === 'linearRGB';
  }

  number(name: string, fallback: number): number {
    return this.tree.document.attribute(this.element, name, parseNumber) ?? fallback;
  }

  /** A negative size is kept, since it switches the primitive off. */
  length(name: string): Length | undefined {
    return this.tree.document.attribute(this.element, name, (text) =>
      parseLength(text, this.tree.styles.basis(this.style)),
    );
  }

  numbers(name: string): number[] | undefined {
    return this.tree.document.attribute(this.element, name, (text) => (text ? parseList(text, parseNumber) : []));
  }

  /** One number for both axes, or one for each. */
  pair(name: string, fallback: number): [x: number, y: number] {
    const numbers = this.numbers(name) ?? [];
    if (numbers.length > 2) this.warn(`has more than two numbers in ${name}`);
    const [x = fallback, y = x] = numbers.length > 2 ? [] : numbers;
    return [x, y];
  }

  /** A pair of lengths, in user units. */
  inUserUnits([x, y]: readonly number[]): { x: number; y: number } {
    return { x: x * this.units.width, y: y * this.units.height };
  }

  /** The first choice is the default. */
  choice<const T extends string>(name: string, ...choices: T[]): T {
    return this.tree.document.attribute(this.element, name, keyword(...choices)) ?? choices[0];
  }

  color(property: 'flood-color' | 'lighting-color'): Color {
    const [r, g, b, a] = parseColor(usedColor(this.style[property], this.style));
    return [r, g, b, property === 'flood-color' ? a * this.style['flood-opacity'] : 1];
  }

  warn(message: string): void {
    this.tree.document.warn(this.element, message);
  }
}

/** Passes its input on. */
export const UNCHANGED: Operation = { kind: 'offset', x: 0, y: 0 };

export function flood([r, g, b, a]: Color): Operation {
  return { kind: 'matrix', values: [r, g, b, a].flatMap((channel) => [0, 0, 0, 0, channel]) };
}

export const TRANSPARENT = /* @__PURE__ */ flood([0, 0, 0, 0]);
