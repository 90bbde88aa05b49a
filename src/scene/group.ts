import { checkChoice } from '../geometry/check.js';
import type { FillRule } from '../geometry/contours.js';
import { checkPath, Path } from '../geometry/path.js';
import { type NodeOptions, SceneNode } from './node.js';
import { type FillOptions, type Paint, Shape, type StrokeOptions } from './shape.js';
import { fillStyle, strokeStyle } from './style.js';

/** How deep groups may nest. A mask counts as one level. */
const MAX_NESTING = 256;

export const BLEND_MODES = [
  'normal',
  'multiply',
  'screen',
  'overlay',
  'darken',
  'lighten',
  'color-dodge',
  'color-burn',
  'hard-light',
  'soft-light',
  'difference',
  'exclusion',
  'hue',
  'saturation',
  'color',
  'luminosity',
] as const;
/** A value of CSS's `mix-blend-mode`. */
export type BlendMode = (typeof BLEND_MODES)[number];

export const MASK_TYPES = ['alpha', 'luminance', 'linear-luminance'] as const;
/** What a mask is read for. `'linear-luminance'` converts its colours to linear light first. */
export type MaskType = (typeof MASK_TYPES)[number];

/** A path in the group's own coordinates, with the nonzero rule unless another is given. */
export type Clip = Path | { readonly path: Path; readonly rule?: FillRule };

/** Options of `group`. */
export interface GroupOptions extends NodeOptions {
  /** How the group mixes with what is beneath it. Default `'normal'`. */
  blend?: BlendMode;
  clip?: Clip;
  /** Shapes in the group that share a border share its pixels, with no leak and no darker line. */
  seamless?: boolean;
  /** Blend modes inside see only the group's own content. Opacity, a blend mode, a clip or a mask isolate it too. */
  isolate?: boolean;
}

function toClipShape(clip: Clip | undefined): Shape | undefined {
  if (clip === undefined || clip === null) return undefined;
  const { path, rule } = clip instanceof Path || typeof clip !== 'object' ? { path: clip, rule: undefined } : clip;
  return new Shape(checkPath(path), 'white', fillStyle({ rule }), {});
}

/** Holds shapes and groups, which are drawn in the order they were added. */
export class Group extends SceneNode {
  /** @internal */
  readonly members = new Set<Shape | Group>();
  /** @internal */
  clipShape: Shape | undefined;
  /** @internal */
  masking: { readonly content: Group; readonly type: MaskType } | undefined;
  private depth = 0;
  private blendMode: BlendMode;
  private isSeamless: boolean;
  private isIsolated: boolean;

  /** @internal */
  constructor(options: GroupOptions) {
    super(options);
    this.blendMode = checkChoice('blend mode', options.blend ?? 'normal', BLEND_MODES);
    this.clipShape = toClipShape(options.clip);
    this.isSeamless = Boolean(options.seamless);
    this.isIsolated = Boolean(options.isolate);
  }

  /** Adds a filled path on top. */
  fill(path: Path, paint: Paint, options: FillOptions = {}): Shape {
    return this.add(new Shape(path, paint, fillStyle(options), options));
  }

  /** Adds a stroked path on top. */
  stroke(path: Path, paint: Paint, options: StrokeOptions = {}): Shape {
    return this.add(new Shape(path, paint, strokeStyle(options), options));
  }

  /** Adds an empty group on top. */
  group(options: GroupOptions = {}): Group {
    return this.add(this.nested(options));
  }

  /**
   * Gives the group an empty mask, in place of any earlier one, and returns it to be drawn into.
   * The mask is in the group's own coordinates. Its `remove` unmasks the group.
   */
  mask(type: MaskType = 'alpha'): Group {
    checkChoice('mask type', type, MASK_TYPES);
    const content = this.nested({});
    this.masking?.content.remove();
    this.masking = { content, type };
    content.owner = this;
    this.touch();
    return content;
  }

  /** Removes every shape and group from this one. */
  clear(): void {
    for (const member of this.members) member.owner = undefined;
    this.members.clear();
    this.touch();
  }

  /** A copy of the list of members, from the bottom up. */
  get children(): (Shape | Group)[] {
    return [...this.members];
  }

  /** How the group mixes with what is beneath it. */
  get blend(): BlendMode {
    return this.blendMode;
  }

  set blend(blend: BlendMode) {
    this.blendMode = checkChoice('blend mode', blend, BLEND_MODES);
    this.touch();
  }

  /** The path that the group is cut to, in its own coordinates. */
  get clip(): { readonly path: Path; readonly rule: FillRule } | undefined {
    return this.clipShape && { path: this.clipShape.path, rule: this.clipShape.style.rule };
  }

  set clip(clip: Clip | undefined) {
    this.clipShape = toClipShape(clip);
    this.touch();
  }

  /** See {@link GroupOptions.seamless}. */
  get seamless(): boolean {
    return this.isSeamless;
  }

  set seamless(seamless: boolean) {
    this.isSeamless = Boolean(seamless);
    this.touch();
  }

  /** See {@link GroupOptions.isolate}. */
  get isolate(): boolean {
    return this.isIsolated;
  }

  set isolate(isolate: boolean) {
    this.isIsolated = Boolean(isolate);
    this.touch();
  }

  /** @internal */
  forget(node: SceneNode): void {
    if (node === this.masking?.content) this.masking = undefined;
    else this.members.delete(node as Shape | Group);
  }

  private nested(options: GroupOptions): Group {
    if (this.depth >= MAX_NESTING) throw new RangeError(`Groups may nest at most ${MAX_NESTING} deep`);
    const group = new Group(options);
    group.depth = this.depth + 1;
    return group;
  }

  private add<T extends Shape | Group>(node: T): T {
    node.owner = this;
    this.members.add(node);
    this.touch();
    return node;
  }
}
