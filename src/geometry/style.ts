// Checks the options of fills and strokes, and turns them into styles.
import { checkAtLeast, checkChoice, checkNumber, show } from '../base/check.js';
import type { FillRule } from './contours.js';
import { type LineCap, type LineJoin, type StrokeAlign, type StrokeStyle, strokeReach } from './stroke/style.js';
import type { Overlap, Style } from './styled-path.js';

/** The options that decide what a fill covers. */
export interface FillGeometry {
  /** Default `'nonzero'`. */
  rule?: FillRule;
  /** Default `'exact'`. `'fast'` suits a path that is past the limit on crossings. */
  overlap?: Overlap;
}

/** The options that decide what a stroke covers. */
export interface StrokeGeometry {
  /** Default 1. Width 0 draws nothing. */
  width?: number;
  /** Default `'butt'`. */
  cap?: LineCap;
  /** Default `'miter'`. */
  join?: LineJoin;
  /** The longest miter, in widths, before it is bevelled. Default 10, as in Canvas2D. */
  miterLimit?: number;
  /** Lengths of dashes and gaps in turn. An odd count is repeated. */
  dash?: readonly number[];
  /** How far into the pattern each subpath starts. */
  dashOffset?: number;
  /** Measures width and dashes in screen pixels, whatever the transforms and view. */
  nonScaling?: boolean;
  /** Extends each segment to a line without ends. The path may hold no curves. */
  unbounded?: boolean;
  /**
   * Default `'center'`. The others put the whole width on one side of the path. Just above a fill of the same path and
   * transform, such a stroke meets that with no fringe.
   */
  align?: StrokeAlign;
  /** Default `'exact'`. `'fast'` suits a path that is past the limit on crossings. */
  overlap?: Overlap;
}

const RULES = ['nonzero', 'evenodd'] as const;
const OVERLAPS = ['exact', 'fast'] as const;
const ALIGNMENTS = ['center', 'inside', 'outside'] as const;
const CAPS = ['butt', 'round', 'square'] as const;
const JOINS = ['miter', 'miter-clip', 'round', 'bevel'] as const;

/** What `shape.style` reads back: the kind of shape, and every option that decides what it covers. A centred stroke has no `align`. */
export type ShapeStyle =
  | Readonly<{ kind: 'fill'; antialias: boolean } & Required<FillGeometry>>
  | Readonly<
      { kind: 'stroke'; antialias: boolean } & Required<Omit<StrokeGeometry, 'align'>> & Pick<StrokeGeometry, 'align'>
    >;

function checkDash(dash: readonly number[]): number[] {
  if (typeof dash !== 'object' || !(Symbol.iterator in dash))
    throw new TypeError(`dash must be a list of lengths, got ${show(dash)}`);
  const lengths = Array.from(dash, (length) => checkAtLeast('A dash length', length, 0));
  if (!lengths.some((length) => length > 0)) return [];
  return lengths.length % 2 === 1 ? [...lengths, ...lengths] : lengths;
}

const fillStyles: Style[] = [];
let lastStroke: Style | undefined;

/** @internal */
export function fillStyle(options: FillGeometry): Style {
  const rule = checkChoice('fill rule', options.rule ?? 'nonzero', RULES);
  const overlap = checkChoice('overlap', options.overlap ?? 'exact', OVERLAPS);
  const index = 2 * RULES.indexOf(rule) + OVERLAPS.indexOf(overlap);
  fillStyles[index] ??= {
    rule,
    overlap,
    stroke: undefined,
    key: `${rule} ${overlap}`,
    reach: 0,
    pixelReach: 0,
    isRounded: false,
    isAligned: false,
  };
  return fillStyles[index];
}

/** @internal */
export function strokeStyle(options: StrokeGeometry): Style {
  const overlap = checkChoice('overlap', options.overlap ?? 'exact', OVERLAPS);
  const align = checkChoice('align', options.align ?? 'center', ALIGNMENTS);
  if (align !== 'center' && options.unbounded)
    throw new TypeError('An unbounded stroke has no inside or outside to be aligned to');
  const stroke: StrokeStyle = {
    width: checkAtLeast('The width of a stroke', options.width ?? 1, 0),
    cap: checkChoice('cap', options.cap ?? 'butt', CAPS),
    join: checkChoice('join', options.join ?? 'miter', JOINS),
    miterLimit: checkAtLeast('miterLimit', options.miterLimit ?? 10, 0),
    dash: options.dash && options.dash.length !== 0 ? checkDash(options.dash) : [],
    dashOffset: checkNumber('dashOffset', options.dashOffset ?? 0),
    nonScaling: Boolean(options.nonScaling),
    unbounded: Boolean(options.unbounded),
    ...(align !== 'center' && { align }),
  };
  const { width, cap, join, miterLimit, dash, dashOffset, nonScaling, unbounded } = stroke;
  const key = `${width} ${cap} ${join} ${miterLimit} ${dash.length > 0 ? dash : ''} ${dashOffset} ${nonScaling} ${unbounded} ${overlap} ${align}`;
  // Shapes of one style tend to come one after another.
  if (lastStroke?.key === key) return lastStroke;
  const reach = nonScaling ? 0 : strokeReach(stroke);
  const pixelReach = unbounded ? Infinity : strokeReach(stroke) - reach;
  lastStroke = {
    rule: 'nonzero',
    overlap,
    stroke,
    key,
    reach,
    pixelReach,
    isRounded: cap === 'round' || join === 'round',
    isAligned: align !== 'center',
  };
  return lastStroke;
}
