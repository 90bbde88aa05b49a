import { IDENTITY, type Matrix, multiply } from '../geometry/matrix.js';
import { pathEpoch } from '../geometry/path-builder.js';
import type { Color } from '../scene/color.js';
import type { Gradient } from '../scene/gradient.js';
import { BLEND_MODES, type Group, MASK_TYPES } from '../scene/group.js';
import type { ImagePaint } from '../scene/image.js';
import type { Scene } from '../scene/scene.js';
import { Shape } from '../scene/shape.js';
import {
  BEGIN,
  CLIP_ONLY,
  CRISP,
  depthChange,
  END,
  END_MASK,
  END_SHARE,
  EVEN_ODD,
  FILL,
  MODE_SHIFT,
  OPAQUE,
  OUTLINED,
  SHADED,
  SHARE,
} from './ops.js';
import { type Outline, outlineOf } from './outline.js';
import type { Run } from './run.js';

const WHITE: Color = [1, 1, 1, 1];

/** Two channels of a premultiplied colour, 16 bits each, as WGSL's `pack2x16unorm` gives them. */
function packPair(low: number, high: number): number {
  return Math.round(low * 0xffff) | (Math.round(high * 0xffff) << 16);
}

function needsLayer(group: Group): boolean {
  return group.alpha < 1 || group.blend !== 'normal' || group.isolate || !!group.clipShape || !!group.masking;
}

/** A scene as a flat list of commands, kept until the scene changes. It does not depend on the view. */
export class DisplayList {
  readonly commands: number[] = [];
  readonly outlines: (Outline | undefined)[] = [];
  /** Six for each item: from its coordinates to the scene's. */
  readonly matrices: number[] = [];
  /** Two for each item: red and green, then blue and alpha. */
  readonly colors: number[] = [];
  /** By item, for those that are SHADED. */
  readonly paints = new Map<number, Gradient | ImagePaint>();
  /** From the BEGIN of each group's layer to its END. */
  readonly layerEnds = new Map<number, number>();
  /** From the BEGIN of a masked layer to the BEGIN of its mask, which ends just before the layer does. */
  readonly maskBegins = new Map<number, number>();
  /** The most layers that are open at once. */
  maxDepth = 0;
  hasSeamlessRuns = false;
  /** Found when a plan first asks for clusters. */
  runs: Map<number, Run> | undefined;
  readonly revision: number;
  readonly epoch: number;
  /** The shapes of the seamless run being gathered, from the bottom up. */
  private readonly run: [Shape, Matrix][] = [];
  private depth = 0;

  constructor(scene: Scene) {
    this.revision = scene.revision;
    this.addGroup(scene, IDENTITY, false);
    this.epoch = pathEpoch();
  }

  /** Returns whether the group blends with what is outside it. */
  private addGroup(group: Group, outer: Matrix, inRun: boolean): boolean {
    if (!group.shown || group.alpha === 0) return false;
    const matrix = multiply(outer, group.matrix);
    if (!needsLayer(group)) return this.addMembers(group, matrix, inRun);
    this.endRun();
    const begin = this.add(BEGIN, group.clipShape, matrix, WHITE, 1);
    const holdsBlends = this.addMembers(group, matrix, false);
    if (group.masking) {
      this.maskBegins.set(begin, this.add(BEGIN, undefined, matrix, WHITE, 1));
      this.addGroup(group.masking.content, matrix, false);
      const type = MASK_TYPES.indexOf(group.masking.type);
      this.add(END_MASK | (type << MODE_SHIFT), undefined, matrix, WHITE, 1);
    }
    const mode = BLEND_MODES.indexOf(group.blend);
    if (!holdsBlends && mode === 0 && group.alpha === 1 && !group.masking) this.commands[begin] |= CLIP_ONLY;
    const flags = this.commands[begin] & ~BEGIN;
    this.layerEnds.set(begin, this.add(END | flags | (mode << MODE_SHIFT), undefined, matrix, WHITE, group.alpha));
    return mode !== 0;
  }

  private addMembers(group: Group, matrix: Matrix, inRun: boolean): boolean {
    const shares = inRun || group.seamless;
    let blends = false;
    for (const member of group.members) {
      if (!(member instanceof Shape)) blends = this.addGroup(member, matrix, shares) || blends;
      else if (member.shown && shares) this.run.push([member, matrix]);
      else if (member.shown) this.addShape(FILL, member, matrix);
    }
    if (!inRun) this.endRun();
    return blends;
  }

  private endRun(): void {
    if (this.run.length === 0) return;
    for (const [shape, matrix] of this.run.reverse()) this.addShape(SHARE, shape, matrix);
    this.add(END_SHARE, undefined, IDENTITY, WHITE, 1);
    this.run.length = 0;
    this.hasSeamlessRuns = true;
  }

  private addShape(op: number, shape: Shape, outer: Matrix): void {
    const { paint, color, alpha } = shape;
    const opacity = color[3] * alpha;
    const matrix = multiply(outer, shape.matrix);
    if (typeof paint !== 'string') this.paints.set(this.add(op | SHADED, shape, matrix, color, opacity), paint);
    else if (opacity > 0 || op === SHARE)
      this.add(opacity === 1 && op === FILL ? OPAQUE | op : op, shape, matrix, color, opacity);
  }

  private add(command: number, shape: Shape | undefined, m: Matrix, color: Color, alpha: number): number {
    this.depth += depthChange(command);
    if (this.depth > this.maxDepth) this.maxDepth = this.depth;
    this.outlines.push(shape && outlineOf(shape));
    this.matrices.push(m[0], m[1], m[2], m[3], m[4], m[5]);
    this.colors.push(packPair(color[0] * alpha, color[1] * alpha), packPair(color[2] * alpha, alpha));
    const outlineFlags = shape
      ? OUTLINED |
        (shape.style.rule === 'evenodd' && shape.style.overlap === 'fast' ? EVEN_ODD : 0) |
        (shape.antialias ? 0 : CRISP)
      : 0;
    return this.commands.push(command | outlineFlags) - 1;
  }
}

export function displayListOf(scene: Scene): DisplayList {
  const known = scene.derived as DisplayList | undefined;
  if (known?.revision === scene.revision && known.epoch === pathEpoch()) return known;
  const list = new DisplayList(scene);
  scene.derived = list;
  return list;
}
