import { checkNumber } from '../geometry/check.js';
import { type Transform, toMatrix } from '../geometry/matrix.js';
import { Group } from './group.js';
import { hitTest } from './hit-test.js';
import type { Shape } from './shape.js';

/** The root group of a drawing. It holds nothing of any device, so any renderer can draw it. */
export class Scene extends Group {
  /** @internal What later stages have worked out for this scene. */
  derived: unknown;

  constructor() {
    super({});
  }

  /**
   * The topmost visible shape at a point of the picture drawn with `view`.
   * Clips count; paints, opacity and masks do not.
   */
  hitTest(x: number, y: number, options: { view?: Transform } = {}): Shape | undefined {
    return hitTest(this, checkNumber('x', x), checkNumber('y', y), toMatrix('view', options.view));
  }
}
