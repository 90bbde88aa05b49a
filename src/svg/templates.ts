// The elements that are drawn only by reference.
import { IDENTITY, invert, type Matrix } from '../base/matrix.js';
import { LIMITS, refuseNesting } from './limits.js';
import type { TreeBuilder } from './tree.js';
import { type Box, keyword, type Length, percent, resolve, type Size, wholeFor } from './values.js';
import { type Element, hrefOf } from './xml.js';

const parseUnits = keyword('userSpaceOnUse', 'objectBoundingBox');
const GRADIENTS = ['linearGradient', 'radialGradient'];

/** A gradient, pattern, filter, mask or clip path, with what it inherits through `href`. */
export class Template {
  /** The element, then those it inherits from. */
  readonly chain: Element[];

  constructor(
    readonly element: Element,
    private readonly tree: TreeBuilder,
  ) {
    const kinds = GRADIENTS.includes(element.name)
      ? GRADIENTS
      : ['pattern', 'filter'].includes(element.name)
        ? [element.name]
        : undefined;
    this.chain = [element];
    for (let last = element; kinds && last.attributes.has('href'); ) {
      const next = tree.document.follow(last, hrefOf(last), kinds);
      if (!next) break;
      if (this.chain.includes(next)) {
        tree.document.warn(last, 'inherits from itself');
        break;
      }
      if (this.chain.push(next) > LIMITS.depth) refuseNesting();
      last = next;
    }
  }

  attribute<T>(name: string, parse: (text: string) => T | undefined): T | undefined {
    return this.first((element) => this.tree.document.attribute(element, name, parse));
  }

  /** Whether the attribute `name` chooses the object's bounding box over user space. */
  usesBox(name: string, byDefault: boolean): boolean {
    const units = this.attribute(name, parseUnits);
    return units ? units === 'objectBoundingBox' : byDefault;
  }

  /** A coordinate, with percentages of `whole`. Only elements of the same kind pass these on. */
  distance(name: string, fallback: Length, whole: Size): number {
    const { styles } = this.tree;
    const length = this.first((element) =>
      element.name === this.element.name ? styles.length(element, name, styles.of(element)) : undefined,
    );
    return resolve(length ?? fallback, wholeFor(name, whole));
  }

  transform(name: string, { width, height }: Size): Matrix {
    const style = this.tree.styles.of(this.element);
    const parse = (text: string): Matrix | undefined =>
      this.tree.transformOf(text, style, { x: 0, y: 0, width, height });
    const isFromCss = style.transform !== 'none' && (name === 'transform' || !this.element.attributes.has('transform'));
    const matrix = (isFromCss ? parse(style.transform) : this.attribute(name, parse)) ?? IDENTITY;
    // A flattened clip path hides everything, but a flattened paint has no meaning.
    if (name === 'transform' || invert(matrix)) return matrix;
    this.tree.document.warn(this.element, `has a singular ${name}, which is ignored`);
    return IDENTITY;
  }

  private first<T>(read: (element: Element) => T | undefined): T | undefined {
    for (const element of this.chain) {
      const value = read(element);
      if (value !== undefined) return value;
    }
    return undefined;
  }
}

/** The size against which lengths in bounding-box units are measured. */
export const UNIT_SIZE: Size = { width: 1, height: 1 };

/** A rectangle given by `x`, `y`, `width` and `height`, in user space or as shares of `box`. */
export function regionOf(template: Template, fallbacks: readonly number[], viewport: Size, box: Box | undefined): Box {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name, i) =>
    template.distance(name, percent(fallbacks[i]), box ? UNIT_SIZE : viewport),
  );
  return box
    ? { x: box.x + x * box.width, y: box.y + y * box.height, width: width * box.width, height: height * box.height }
    : { x, y, width, height };
}
