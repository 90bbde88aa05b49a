// `Scene`, the root of a drawing.
import type { Rect } from '../base/rect.js';
import { hiddenIn } from './declutter.js';
import { Group, type GroupOptions } from './group.js';
import { closestOf } from './nearest.js';
import type { ViewOptions } from './node.js';
import { pick } from './pick.js';
import { type PickOptions, Probe } from './probe.js';
import type { Shape } from './shape.js';

/** The root group of a drawing. It holds nothing of any device, so any renderer can draw it. */
export class Scene extends Group {
  constructor(options: GroupOptions = {}) {
    super(options);
  }

  /**
   * The topmost visible shape at a point of the picture drawn with `view`. A shape's edge is part of it.
   * Clips and decluttering count; paints, opacity, masks, shadows and filters do not.
   */
  hitTest(x: number, y: number, options: PickOptions = {}): Shape | undefined {
    return this.search(Probe.atPoint(x, y, options)).next().value;
  }

  /** As `hitTest`, for all the shapes at the point. The topmost comes first. */
  hitTestAll(x: number, y: number, options: PickOptions = {}): Shape[] {
    return [...this.search(Probe.atPoint(x, y, options))];
  }

  /** The topmost shape under a point, or else the closest within `tolerance`. It suits a finger, which may miss a small shape. */
  nearest(x: number, y: number, options: PickOptions = {}): Shape | undefined {
    return closestOf((tolerance) => this.search(Probe.atPoint(x, y, { ...options, tolerance })), options.tolerance);
  }

  /** The shapes whose ink touches a rectangle of the picture drawn with `view`. The topmost comes first. */
  query(rect: Rect, options: ViewOptions = {}): Shape[] {
    return [...this.search(Probe.overRect(rect, options))];
  }

  override clone(): Scene {
    return this.copyInto(new Scene(this.groupOptions));
  }

  private search(probe: Probe): Generator<Shape, undefined> {
    this.refresh();
    return pick(this, probe.view, probe, hiddenIn(this, probe.view));
  }
}
