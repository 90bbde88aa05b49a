// The convolution primitive, which runs on the host.
import { inflate, intersect } from '../../base/rect.js';
import type { Operation } from '../../filter/graph.js';
import { LIMITS, refuse } from '../limits.js';
import type { Box } from '../values.js';
import { channelAt, clamp, eachPixel, pixelsOf, wrap } from './raster.js';
import { type Reader, TRANSPARENT } from './reader.js';

/** `feConvolveMatrix`, on the pixels of the picture. `source` is the region of its input. */
export function convolve(fe: Reader, source: Box): Operation {
  const [columns, rows] = fe.pair('order', 3).map(Math.trunc);
  if (columns * rows > LIMITS.kernelSize) refuse('the size of a filter kernel', LIMITS.kernelSize);
  const kernel = (fe.numbers('kernelMatrix') ?? []).reverse();
  const [targetX, targetY] = [fe.number('targetX', columns >> 1), fe.number('targetY', rows >> 1)].map(Math.trunc);
  if (kernel.length !== columns * rows || targetX < 0 || targetX >= columns || targetY < 0 || targetY >= rows) {
    fe.warn('gives nothing: its order, kernel and target do not agree');
    return TRANSPARENT;
  }
  const total = kernel.reduce((sum, weight) => sum + weight);
  const divisor = fe.number('divisor', 0) || (Math.abs(total) > 1e-6 ? total : 1);
  const bias = fe.number('bias', 0);
  const edge = fe.choice('edgeMode', 'duplicate', 'wrap', 'none');
  const keepsAlpha = fe.choice('preserveAlpha', 'false', 'true') === 'true';
  const within = (at: number, start: number, end: number): number =>
    edge === 'none' ? at : edge === 'wrap' ? wrap(at, start, end) : clamp(at, start, end - 1);
  return {
    kind: 'host',
    needs(output, matrix) {
      const [near, whole] = [inflate(output, Math.max(columns, rows)), pixelsOf(source, matrix)];
      return edge === 'wrap' ? whole : intersect(near, whole);
    },
    run([input], output, matrix) {
      const { xMin, yMin, xMax, yMax } = pixelsOf(source, matrix);
      const sums = new Float64Array(4);
      eachPixel(output, (x, y, at) => {
        sums.fill(0);
        for (let i = 0; i < kernel.length; i++) {
          const column = within(x - targetX + (i % columns), xMin, xMax);
          const row = within(y - targetY + Math.floor(i / columns), yMin, yMax);
          const alpha = channelAt(input, column, row, 3);
          const weight = kernel[i] / divisor / (keepsAlpha ? alpha : 1);
          for (let c = 0; c < 4 && alpha > 0; c++) sums[c] += weight * channelAt(input, column, row, c);
        }
        const alpha = keepsAlpha ? channelAt(input, x, y, 3) : clamp(sums[3] + bias);
        for (let c = 0; c < 3; c++)
          output.data[at + c] = keepsAlpha ? clamp(sums[c] + bias) * alpha : clamp(sums[c] + bias * alpha, 0, alpha);
        output.data[at + 3] = alpha;
      });
    },
  };
}
