// A Lottie file of our own: stars that turn, rings that are traced, and gradients that show through moving mattes.

const FRAMES = 120;
const EASING = { i: { x: [0.6], y: [1] }, o: { x: [0.4], y: [0] } };

const fixed = (k: unknown): object => ({ a: 0, k });
const moving = (from: number[], to: number[]): object => ({
  a: 1,
  k: [
    { t: 0, s: from, ...EASING },
    { t: FRAMES, s: to },
  ],
});
const colorAt = (i: number): number[] => [0, 2, 4].map((phase) => 0.5 + 0.4 * Math.sin(i + phase));

function layer(shapes: object[], x: number, y: number, motion: object, more: object = {}): object {
  const ks = {
    o: fixed(100),
    r: fixed(0),
    p: fixed([x, y, 0]),
    a: fixed([0, 0, 0]),
    s: fixed([100, 100, 100]),
    ...motion,
  };
  return { ty: 4, ks, shapes, ip: 0, op: FRAMES, st: 0, sr: 1, bm: 0, ...more };
}

const fill = (i: number): object => ({ ty: 'fl', c: fixed([...colorAt(i), 1]), o: fixed(85), r: 1 });
const stroke = (i: number, width: number): object => ({
  ty: 'st',
  c: fixed([...colorAt(i), 1]),
  o: fixed(100),
  w: fixed(width),
  lc: 2,
  lj: 2,
});
const disc = (size: number): object => ({ ty: 'el', p: fixed([0, 0]), s: fixed([size, size]), d: 1 });
const star = (points: number, radius: number, inner: object): object => ({
  ...{ ty: 'sr', sy: 1, d: 1, pt: fixed(points), p: fixed([0, 0]), r: fixed(0) },
  ...{ or: fixed(radius), os: fixed(30), ir: inner, is: fixed(30) },
});

function figure(i: number): object {
  const [x, y] = [50 + 100 * (i % 8), 50 + 100 * (i >> 3)];
  const trim = { ty: 'tm', s: fixed(0), e: moving([20], [100]), o: fixed(40 * i), m: 1 };
  if (i % 3 === 0) return layer([disc(74), trim, stroke(i, 9)], x, y, {});
  const inner = i % 3 === 1 ? fixed(20) : moving([12], [36]);
  return layer([star(5 + (i % 4), 44, inner), stroke(i + 3, 2), fill(i)], x, y, { r: moving([0], [360]) });
}

/** A matte, and the layer that shows through it. */
function matted(i: number): object[] {
  const [x, y] = [140 + 260 * i, 300];
  const stops = { p: 2, k: fixed([0, ...colorAt(i), 1, ...colorAt(i + 2)]) };
  const gradient = { ty: 'gf', t: 1, r: 1, o: fixed(100), s: fixed([-110, 0]), e: fixed([110, 0]), g: stops };
  const box = { ty: 'rc', d: 1, p: fixed([0, 0]), s: fixed([220, 220]), r: fixed(20) };
  return [
    layer([star(7, 125, fixed(70)), fill(0)], x, y, { r: moving([0], [200]) }, { td: 1 }),
    layer([box, gradient], x, y, {}, { tt: i === 1 ? 2 : 1 }),
  ];
}

export function lottieFile(width: number, height: number, mattes: number): object {
  const layers = [
    ...Array.from({ length: mattes }, (_, i) => matted(i)).flat(),
    ...Array.from({ length: 48 }, (_, i) => figure(i)),
  ];
  return {
    v: '5.7.0',
    fr: 60,
    ip: 0,
    op: FRAMES,
    w: width,
    h: height,
    assets: [],
    layers: layers.map((each, i) => ({ ...each, ind: i + 1 })),
  };
}
