// The gradients of COLR glyphs as paints. Their stops may lie anywhere, so each is refitted to the range from 0 to 1.
import type { Color, ColorLine } from 'harfbuzzjs';
import type { Matrix } from '../base/matrix.js';
import {
  type ColorStop,
  conicGradient,
  type GradientOptions,
  linearGradient,
  radialGradient,
  SPREADS,
} from '../scene/gradient.js';
import type { Paint } from '../scene/shape.js';

export function cssOf({ red, green, blue, alpha }: Color): string {
  return `rgb(${red} ${green} ${blue} / ${alpha / 255})`;
}

function fitted(
  { colorStops, extend }: ColorLine,
  transform: Matrix,
  make: (options: GradientOptions, low: number, high: number) => Paint,
): Paint {
  if (colorStops.length === 0) return 'transparent';
  const offsets = colorStops.map(({ offset }) => offset);
  const low = Math.min(...offsets);
  const high = Math.max(...offsets, low + 1e-4);
  const stops = colorStops.map(({ offset, color }): ColorStop => [(offset - low) / (high - low), cssOf(color)]);
  return make({ stops, spread: SPREADS[extend], transform }, low, high);
}

/** The third point says which way the lines of one colour run. */
export function linear(line: ColorLine, transform: Matrix, [x0, y0, x1, y1, x2, y2]: readonly number[]): Paint {
  const [normalX, normalY] = [y2 - y0, x0 - x2];
  const along = ((x1 - x0) * normalX + (y1 - y0) * normalY) / (normalX ** 2 + normalY ** 2);
  const [dx, dy] = Number.isFinite(along) ? [normalX * along, normalY * along] : [x1 - x0, y1 - y0];
  return fitted(line, transform, (options, low, high) =>
    linearGradient({ ...options, from: [x0 + dx * low, y0 + dy * low], to: [x0 + dx * high, y0 + dy * high] }),
  );
}

export function radial(line: ColorLine, transform: Matrix, [x0, y0, r0, x1, y1, r1]: readonly number[]): Paint {
  const centreAt = (t: number): [number, number] => [x0 + (x1 - x0) * t, y0 + (y1 - y0) * t];
  const radiusAt = (t: number): number => Math.max(r0 + (r1 - r0) * t, 0);
  return fitted(line, transform, (options, low, high) =>
    radialGradient({
      ...options,
      focus: centreAt(low),
      focusRadius: radiusAt(low),
      center: centreAt(high),
      radius: radiusAt(high),
    }),
  );
}

export function sweep(line: ColorLine, transform: Matrix, [x, y, start, end]: readonly number[]): Paint {
  return fitted(line, transform, (options, low, high) => {
    const [from, to] = [low, high].map((t) => start + (end - start) * t);
    const stops =
      from <= to ? options.stops : options.stops.map(([offset, color]): ColorStop => [1 - offset, color]).reverse();
    return conicGradient({
      ...options,
      stops,
      center: [x, y],
      startAngle: Math.min(from, to),
      sweep: Math.max(Math.abs(to - from), 1e-6),
    });
  });
}
