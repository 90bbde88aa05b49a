// The primitive that erodes and dilates, which runs on the host.
import type { Matrix } from '../../base/matrix.js';
import { inflate } from '../../base/rect.js';
import type { Operation, Raster } from '../../filter/graph.js';
import { channelAt, scaleOf } from './raster.js';
import { type Reader, UNCHANGED } from './reader.js';

/** The largest value within `radius` along one axis, or with a `sign` of -1 the smallest. Its cost does not grow with the radius. */
function sweep(input: Raster, output: Raster, isAcross: boolean, radius: number, sign: number): void {
  const [start, length, lines] = isAcross
    ? [output.x, output.width, output.height]
    : [output.y, output.height, output.width];
  const [inputStart, inputLength] = isAcross ? [input.x, input.width] : [input.y, input.height];
  // One transparent pixel on each side stands for all that lie outside.
  const [first, last] = [inputStart - 1, inputStart + inputLength];
  const places = new Float64Array(inputLength + 2);
  const values = new Float32Array(inputLength + 2);
  for (let line = 0; line < lines; line++) {
    for (let channel = 0; channel < 4; channel++) {
      // A queue of the candidates, with the best at its head.
      for (let i = 0, next = first, head = 0, tail = 0; i < length; i++) {
        for (; next <= Math.min(start + i + radius, last); next++) {
          const value =
            sign *
            (isAcross
              ? channelAt(input, next, output.y + line, channel)
              : channelAt(input, output.x + line, next, channel));
          while (tail > head && values[tail - 1] <= value) tail--;
          places[tail] = next;
          values[tail++] = value;
        }
        while (head < tail && places[head] < start + i - radius) head++;
        output.data[4 * (isAcross ? line * length + i : i * lines + line) + channel] =
          head < tail ? sign * values[head] : 0;
      }
    }
  }
}

/** `feMorphology`. */
export function morphology(fe: Reader): Operation {
  const sign = fe.choice('operator', 'erode', 'dilate') === 'dilate' ? 1 : -1;
  const { x, y } = fe.inUserUnits(fe.pair('radius', 0));
  if (x < 0 || y < 0 || x + y === 0) return UNCHANGED;
  const radii = (matrix: Matrix): number[] => scaleOf(matrix).map((scale, i) => Math.round(scale * (i ? y : x)));
  return {
    kind: 'host',
    needs: (output, matrix) => inflate(output, Math.max(...radii(matrix))),
    run([input], output, matrix) {
      const [across, down] = radii(matrix);
      const between = {
        ...output,
        y: input.y,
        height: input.height,
        data: new Float32Array(4 * output.width * input.height),
      };
      sweep(input, between, true, across, sign);
      sweep(between, output, false, down, sign);
    },
  };
}
