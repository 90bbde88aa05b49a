import { checkFraction } from '../geometry/check.js';
import { type Matrix, type Transform, toMatrix } from '../geometry/matrix.js';
import type { Group } from './group.js';

/** What shapes and groups both take. */
export interface NodeOptions {
  /** From the node's coordinates to its parent's. */
  transform?: Transform;
  /** From 0 to 1. A group fades as one picture. Default 1. */
  opacity?: number;
  /** Default true. */
  visible?: boolean;
}

/** A shape or a group. Setting a property to a bad value throws and changes nothing. */
export abstract class SceneNode {
  /** @internal */
  owner: Group | undefined;
  /** @internal Counts changes. Only a scene's own count is kept up. */
  revision = 0;
  /** @internal */
  matrix: Matrix;
  /** @internal */
  alpha: number;
  /** @internal */
  shown: boolean;

  /** @internal */
  constructor(options: NodeOptions) {
    this.matrix = toMatrix('transform', options.transform);
    this.alpha = checkFraction('opacity', options.opacity ?? 1);
    this.shown = options.visible ?? true;
  }

  /** The group that holds this node. Undefined for a scene, and after `remove`. */
  get parent(): Group | undefined {
    return this.owner;
  }

  /** From the node's coordinates to its parent's. Reading gives a copy. */
  get transform(): Matrix {
    return [...this.matrix];
  }

  set transform(transform: Transform | undefined) {
    this.matrix = toMatrix('transform', transform);
    this.touch();
  }

  /** From 0 to 1. */
  get opacity(): number {
    return this.alpha;
  }

  set opacity(opacity: number) {
    this.alpha = checkFraction('opacity', opacity);
    this.touch();
  }

  /** A hidden node is neither drawn nor hit. */
  get visible(): boolean {
    return this.shown;
  }

  set visible(visible: boolean) {
    this.shown = visible;
    this.touch();
  }

  /** Takes the node out of its scene for good. Doing so again does nothing. */
  remove(): void {
    this.touch();
    this.owner?.forget(this);
    this.owner = undefined;
  }

  /** @internal */
  touch(): void {
    let root: SceneNode = this;
    while (root.owner) root = root.owner;
    root.revision++;
  }
}
