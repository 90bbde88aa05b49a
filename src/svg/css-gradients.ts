// CSS's gradient functions, which paint the backgrounds of labels. Figma writes its angular gradients this way.
import { multiply, scaling, translation } from '../base/matrix.js';
import { splitWords } from '../filter/css.js';
import { type Color, parseColor as channelsOf } from '../scene/color.js';
import { type ColorStop, conicGradient, linearGradient, radialGradient } from '../scene/gradient.js';
import type { Paint } from '../scene/shape.js';
import { parseColor, usedColor } from './colors.js';
import type { Style } from './styles.js';
import { type Box, parseAngle, parseLength, parsePosition, resolve, splitAtCommas, type UnitBasis } from './values.js';

/** A gradient's place, before it has its colours. */
interface Layout {
  /** The share of the gradient that a word stands for. */
  offsetOf(word: string): number | undefined;
  paint(stops: ColorStop[]): Paint;
}

interface Stop {
  offset: number | undefined;
  readonly color: Color;
}

/** CSS mixes premultiplied colours, and gradients here mix straight ones. So a stretch that fades is cut into this many. */
const FADE_STEPS = 16;
const MAX_REPEATS = 256;

function offsetsAlong(length: number, basis: UnitBasis): Layout['offsetOf'] {
  return (word) => {
    const distance = parseLength(word, basis);
    return distance && resolve(distance, length) / length;
  };
}

/** Splits off the centre, which follows the word `at`. */
function centred(words: readonly string[], box: Box, basis: UnitBasis): [rest: string[], center?: [number, number]] {
  const at = words.includes('at') ? words.indexOf('at') : words.length;
  const place = parsePosition(words.slice(at + 1).join(' ') || 'center', basis);
  return [words.slice(0, at), place && [box.x + resolve(place[0], box.width), box.y + resolve(place[1], box.height)]];
}

function linear(words: readonly string[], { x, y, width, height }: Box, basis: UnitBasis): Layout | undefined {
  const towards = (side: string, opposite: string): number =>
    Number(words.includes(side)) - Number(words.includes(opposite));
  const angle =
    words[0] === 'to'
      ? Math.atan2(towards('right', 'left') * height, towards('top', 'bottom') * width)
      : parseAngle(words.join(' ') || '180deg');
  if (angle === undefined) return undefined;
  const length = Math.abs(width * Math.sin(angle)) + Math.abs(height * Math.cos(angle));
  const [from, to] = [-0.5, 0.5].map(
    (share) =>
      [x + width / 2 + share * length * Math.sin(angle), y + height / 2 - share * length * Math.cos(angle)] as const,
  );
  return { offsetOf: offsetsAlong(length, basis), paint: (stops) => linearGradient({ from, to, stops }) };
}

function radial(all: readonly string[], box: Box, basis: UnitBasis): Layout | undefined {
  const [words, center] = centred(all, box, basis);
  const sizes = words.flatMap((word) => parseLength(word, basis) ?? []);
  const named = words.filter((word) => /^(circle|ellipse|(closest|farthest)-(side|corner))$/.test(word));
  if (!center || sizes.length + named.length < words.length) return undefined;
  const pick = named.some((word) => word.startsWith('closest')) ? Math.min : Math.max;
  const toCorner = !named.some((word) => word.endsWith('side'));
  const [across, down] = [center[0] - box.x, center[1] - box.y];
  const sides = [
    pick(Math.abs(across), Math.abs(box.width - across)),
    pick(Math.abs(down), Math.abs(box.height - down)),
  ];
  const round = toCorner ? Math.hypot(...sides) : pick(...sides);
  const fitted = sides.map((side) => (named.includes('circle') ? round : toCorner ? Math.SQRT2 * side : side));
  const [rx, ry = rx] = sizes.length > 0 ? sizes.map((size, i) => resolve(size, i ? box.height : box.width)) : fitted;
  if (!(rx > 0 && ry > 0)) return undefined;
  // Stops may lie beyond the radius, so the gradient reaches over the whole box.
  const reach = Math.max(Math.hypot((Math.abs(across) + box.width) / rx, (Math.abs(down) + box.height) / ry), 1);
  const transform = multiply(translation(...center), scaling(reach * rx, reach * ry));
  const withinRadius = offsetsAlong(rx, basis);
  return {
    offsetOf(word) {
      const offset = withinRadius(word);
      return offset && offset / reach;
    },
    paint: (stops) => radialGradient({ center: [0, 0], radius: 1, transform, stops }),
  };
}

function conic(all: readonly string[], box: Box, basis: UnitBasis): Layout | undefined {
  const [words, center] = centred(all, box, basis);
  const from = words.length === 0 ? 0 : words.length === 2 && words[0] === 'from' ? parseAngle(words[1]) : undefined;
  if (!center || from === undefined) return undefined;
  return {
    offsetOf(word) {
      const angle = word.endsWith('%') ? (Math.PI * Number.parseFloat(word)) / 50 : parseAngle(word);
      return angle === undefined || Number.isNaN(angle) ? undefined : angle / (2 * Math.PI);
    },
    // CSS starts at the top.
    paint: (stops) => conicGradient({ center, startAngle: from - Math.PI / 2, stops }),
  };
}

/** Gives every stop an offset, in rising order. Those with none are spread evenly between their neighbours. */
function spread(stops: Stop[], [start, end]: readonly (number | undefined)[]): { offset: number; color: Color }[] {
  stops[0].offset ??= start;
  stops[stops.length - 1].offset ??= end;
  let offset = -Infinity;
  return stops.map((stop, i) => {
    const next = stop.offset === undefined ? stops.findIndex((later, k) => k > i && later.offset !== undefined) : i;
    const ahead = Math.max(stops[next].offset as number, offset);
    offset = next === i ? ahead : offset + (ahead - offset) / (next - i + 1);
    return { offset, color: stop.color };
  });
}

function mixed(from: Color, to: Color, share: number): string {
  const alpha = from[3] + (to[3] - from[3]) * share;
  const weight = alpha > 0 ? (share * to[3]) / alpha : 1 - share;
  return `color(srgb ${[0, 1, 2].map((i) => from[i] + (to[i] - from[i]) * weight).join(' ')} / ${alpha})`;
}

/** The part from 0 to 1 of a gradient whose stops may lie anywhere. */
function withinUnit(given: readonly { offset: number; color: Color }[], repeats: boolean): ColorStop[] {
  const [first, last] = [given[0], given[given.length - 1]];
  const period = last.offset - first.offset;
  const shifts =
    repeats && period > 1 / MAX_REPEATS
      ? Array.from({ length: Math.ceil(1 / period) + 1 }, (_, i) => (Math.floor(-first.offset / period) + i) * period)
      : [0];
  const stops = shifts.flatMap((shift) => given.map(({ offset, color }) => ({ offset: offset + shift, color })));
  const padded = [
    { ...first, offset: Math.min(stops[0].offset, 0) },
    ...stops,
    { ...last, offset: Math.max(stops[stops.length - 1].offset, 1) },
  ];
  return padded.slice(1).flatMap((to, i) => {
    const from = padded[i];
    const [start, end] = [Math.max(from.offset, 0), Math.min(to.offset, 1)];
    const steps = from.color[3] === to.color[3] ? 1 : FADE_STEPS;
    return Array.from({ length: start < end ? steps + 1 : 0 }, (_, step): ColorStop => {
      const offset = Math.min(start + ((end - start) * step) / steps, end);
      return [offset, mixed(from.color, to.color, (offset - from.offset) / (to.offset - from.offset))];
    });
  });
}

/** A gradient function as the paint of a box. Undefined if it is none, or has hints or a colour space for mixing. */
export function cssGradient(text: string, box: Box, style: Style, basis: UnitBasis): Paint | undefined {
  const [, repeating, kind, inside] =
    /^(repeating-)?(linear|radial|conic)-gradient\((.*)\)$/s.exec(text.toLowerCase()) ?? [];
  if (!kind) return undefined;
  const parts = splitAtCommas(inside).map(splitWords);
  const setting = parseColor(parts[0][0] ?? '') ? [] : (parts.shift() as string[]);
  const layout = (kind === 'linear' ? linear : kind === 'radial' ? radial : conic)(setting, box, basis);
  if (!layout || parts.length === 0) return undefined;
  const stops: Stop[] = [];
  for (const [word = '', ...places] of parts) {
    const [color, offsets] = [parseColor(word), places.map(layout.offsetOf)];
    if (!color || offsets.includes(undefined)) return undefined;
    for (const offset of places.length > 0 ? offsets : [undefined])
      stops.push({ offset, color: channelsOf(usedColor(color, style)) });
  }
  return layout.paint(withinUnit(spread(stops, ['0%', '100%'].map(layout.offsetOf)), Boolean(repeating)));
}
