// The primitives that take each pixel from somewhere else.

import { multiply, translation } from '../../base/matrix.js';
import { encloses, inflate } from '../../base/rect.js';
import { renderToPixels } from '../../cpu/render.js';
import type { Operation } from '../../filter/graph.js';
import type { Scene } from '../../scene/scene.js';
import type { Box } from '../values.js';
import { channelAt, eachPixel, pixelsOf, scaleOf, wrap } from './raster.js';
import type { Reader } from './reader.js';

/** `feTile`. `tile` is the region of its input. */
export function tiling(tile: Box): Operation {
  return {
    kind: 'host',
    needs: (output, matrix) => (encloses(pixelsOf(tile, matrix), output) ? output : pixelsOf(tile, matrix)),
    run([input], output, matrix) {
      const { xMin, yMin, xMax, yMax } = pixelsOf(tile, matrix);
      eachPixel(output, (x, y, at) => {
        for (let c = 0; c < 4; c++) output.data[at + c] = channelAt(input, wrap(x, xMin, xMax), wrap(y, yMin, yMax), c);
      });
    },
  };
}

/** `feDisplacementMap`. */
export function displacement(fe: Reader): Operation {
  const scale = fe.inUserUnits([fe.number('scale', 0), fe.number('scale', 0)]);
  const channels = ['x', 'y'].map((axis) => 'RGBA'.indexOf(fe.choice(`${axis}ChannelSelector`, 'A', 'R', 'G', 'B')));
  return {
    kind: 'host',
    needs: (output, matrix) =>
      inflate(output, (Math.max(...scaleOf(matrix)) * Math.max(Math.abs(scale.x), Math.abs(scale.y))) / 2 + 1),
    run([input, map], output, m) {
      eachPixel(output, (x, y, at) => {
        const alpha = channelAt(map, x, y, 3);
        const [u, v] = channels.map((c) => (c === 3 || alpha === 0 ? alpha : channelAt(map, x, y, c) / alpha) - 0.5);
        const column = Math.round(x + m[0] * scale.x * u + m[2] * scale.y * v);
        const row = Math.round(y + m[1] * scale.x * u + m[3] * scale.y * v);
        for (let c = 0; c < 4; c++) output.data[at + c] = channelAt(input, column, row, c);
      });
    },
  };
}

/** `feImage`, from a scene in the filtered element's coordinates. */
export function drawing(scene: Scene): Operation {
  return {
    kind: 'host',
    needs: (output) => output,
    run(_, { x, y, width, height, data }, matrix) {
      const bytes = renderToPixels(scene, { width, height, view: multiply(translation(-x, -y), matrix) }).data;
      for (let i = 0; i < data.length; i++) data[i] = (bytes[i] / 255) * (i % 4 === 3 ? 1 : bytes[i | 3] / 255);
    },
  };
}
