// The lighting primitives, which run on the host.
import { type Matrix, norm } from '../../base/matrix.js';
import { inflate, type Rect } from '../../base/rect.js';
import { toLinear } from '../../cpu/blend.js';
import type { Operation, Raster } from '../../filter/graph.js';
import type { Box } from '../values.js';
import { channelAt, clamp, eachPixel, pixelsOf, scaleOf } from './raster.js';
import { type Reader, TRANSPARENT } from './reader.js';

type Vector = readonly [x: number, y: number, z: number];

/** The direction from a point of the surface to the light, and the share of the light that arrives there. */
type Light = (point: Vector) => readonly [direction: Vector, strength: number];

const RADIANS = Math.PI / 180;

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function unit(x: number, y: number, z: number): Vector {
  const length = Math.sqrt(x * x + y * y + z * z) || 1;
  return [x / length, y / length, z / length];
}

const towards = (from: Vector, to: Vector): Vector => unit(to[0] - from[0], to[1] - from[1], to[2] - from[2]);

/** Reads a light source now, and places it among the pixels later. */
function lightOf(source: Reader): (matrix: Matrix) => Light {
  if (source.element.name === 'feDistantLight') {
    const [azimuth, elevation] = [source.number('azimuth', 0) * RADIANS, source.number('elevation', 0) * RADIANS];
    const direction: Vector = [
      Math.cos(azimuth) * Math.cos(elevation),
      Math.sin(azimuth) * Math.cos(elevation),
      Math.sin(elevation),
    ];
    return () => () => [direction, 1];
  }
  const { units } = source;
  const [position, target] = [
    ['x', 'y', 'z'],
    ['pointsAtX', 'pointsAtY', 'pointsAtZ'],
  ].map((names): Vector => {
    const [x, y, z] = names.map((name) => source.number(name, 0));
    return [units.x + x * units.width, units.y + y * units.height, (z * norm(units.width, units.height)) / Math.SQRT2];
  });
  const isSpot = source.element.name === 'feSpotLight';
  const exponent = source.number('specularExponent', 1);
  const cone = Math.cos(Math.min(Math.abs(source.number('limitingConeAngle', 90)), 90) * RADIANS);
  return (m) => {
    const [at, aim] = [position, target].map(
      ([x, y, z]): Vector => [
        m[0] * x + m[2] * y + m[4],
        m[1] * x + m[3] * y + m[5],
        (z * norm(...scaleOf(m))) / Math.SQRT2,
      ],
    );
    const axis = towards(at, aim);
    return (point) => {
      const direction = towards(point, at);
      const closeness = -dot(direction, axis);
      return [
        direction,
        !isSpot ? 1 : closeness > 0 && closeness >= cone ? closeness ** (exponent > 0 ? exponent : 1) : 0,
      ];
    };
  };
}

/** By Sobel's operator on the alpha channel, with the kernels cut short at the region's edges. */
function normalAt(input: Raster, x: number, y: number, region: Rect, height: number): Vector {
  const [left, right] = [Math.max(x - 1, region.xMin), Math.min(x + 1, region.xMax - 1)];
  const [top, bottom] = [Math.max(y - 1, region.yMin), Math.min(y + 1, region.yMax - 1)];
  let [across, down] = [0, 0];
  for (let row = top; row <= bottom; row++)
    across += (row === y ? 2 : 1) * (channelAt(input, right, row, 3) - channelAt(input, left, row, 3));
  for (let column = left; column <= right; column++)
    down += (column === x ? 2 : 1) * (channelAt(input, column, bottom, 3) - channelAt(input, column, top, 3));
  const [wide, tall] = [right - left, bottom - top];
  return unit((-2 * height * across) / ((tall + 2) * wide || 1), (-2 * height * down) / ((wide + 2) * tall || 1), 1);
}

/** `feDiffuseLighting` and `feSpecularLighting`. */
export function lighting(fe: Reader, region: Box): Operation {
  const source = fe.children.find(({ element }) => /^fe(Distant|Point|Spot)Light$/.test(element.name));
  if (!source) {
    fe.warn('gives nothing: it has no light');
    return TRANSPARENT;
  }
  const isSpecular = fe.element.name === 'feSpecularLighting';
  const constant = fe.number(isSpecular ? 'specularConstant' : 'diffuseConstant', 1);
  const exponent = clamp(fe.number('specularExponent', 1), 1, 128);
  const height = fe.number('surfaceScale', 1);
  const color = fe.color('lighting-color').map((channel) => (fe.isLinear ? toLinear(channel) : channel));
  const place = lightOf(source);
  return {
    kind: 'host',
    needs: (output) => inflate(output, 1),
    run([input], output, matrix) {
      const [light, pixels, { data }] = [place(matrix), pixelsOf(region, matrix), output];
      eachPixel(output, (x, y, at) => {
        const normal = normalAt(input, x, y, pixels, height);
        const [direction, strength] = light([x + 0.5, y + 0.5, height * channelAt(input, x, y, 3)]);
        const facing = isSpecular
          ? Math.max(dot(normal, unit(direction[0], direction[1], direction[2] + 1)), 0) ** exponent
          : dot(normal, direction);
        for (let c = 0; c < 3; c++) data[at + c] = clamp(constant * facing * strength * color[c]);
        data[at + 3] = isSpecular ? Math.max(data[at], data[at + 1], data[at + 2]) : 1;
      });
    },
  };
}
