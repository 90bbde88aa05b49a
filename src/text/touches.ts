// Picks text. Only the glyphs near the probe are looked at.
import { invert, type Matrix, multiply } from '../base/matrix.js';
import { inflate, overlaps, transformRect } from '../base/rect.js';
import { Path } from '../geometry/path.js';
import { fillStyle, strokeStyle } from '../geometry/style.js';
import type { Probe } from '../scene/probe.js';
import type { Frames } from './frames.js';
import type { Layout } from './layout.js';
import type { CheckedStyle } from './options.js';

/** In heights of a line: how far a glyph's ink may lie from its own box. */
const OVERHANG = 2;

let unitSquare: Path | undefined;

/** Whether a probe touches the ink or the box of any cluster, so a click between two letters counts. `toPixels` goes on from the frames. */
export function touchesText(
  probe: Probe,
  { lines }: Layout,
  framesOf: Frames,
  toPixels: Matrix,
  { halo, along }: CheckedStyle,
): boolean {
  const toLocal = invert(toPixels);
  if (!toLocal) return false;
  unitSquare ??= new Path().rect(0, 0, 1, 1);
  const fill = fillStyle({});
  const square = unitSquare.outlineIn(fill);
  const probed = inflate(transformRect(probe.box, toLocal), halo?.width ?? 0);
  return lines.some((line) => {
    const height = line.ascent + line.descent;
    const window = inflate(probed, OVERHANG * height);
    if (!along && (line.y - line.ascent > window.yMax || line.y + line.descent < window.yMin)) return false;
    const frames = framesOf(line);
    return line.clusters.some(({ advance, typeface, glyphs, style: { size } }, i) => {
      const [, , , , left, top] = frames[i];
      if (!overlaps(inflate({ xMin: left, yMin: top, xMax: left, yMax: top }, Math.abs(advance) + height), window))
        return false;
      const frame = multiply(toPixels, frames[i]);
      if (probe.touches(square, multiply(frame, [advance, 0, 0, height, 0, -line.ascent]))) return true;
      const styles = halo && size > 0 ? [fill, strokeStyle({ width: (2 * halo.width) / size, join: 'round' })] : [fill];
      return glyphs.some(({ id, x, y }) =>
        styles.some(
          (style) =>
            typeface && probe.touches(typeface.pathOf(id).outlineIn(style), multiply(frame, [size, 0, 0, size, x, y])),
        ),
      );
    });
  });
}
