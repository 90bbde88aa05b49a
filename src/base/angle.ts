// Angles as CSS and SVG write them.

/** Each unit in radians. */
export const ANGLE_UNITS: Readonly<Record<string, number | undefined>> = {
  deg: Math.PI / 180,
  grad: Math.PI / 200,
  rad: 1,
  turn: 2 * Math.PI,
};
