// Blurs of rounded boxes, which take a closed form. The oracle integrates the Gaussian over the box, row by thin row.
import { Path, Scene } from 'pochoir';
import { renderToPixels } from 'pochoir/cpu';
import { loadSvg } from 'pochoir/svg';
import { expect, test } from 'vitest';
import { roundedBoxOf } from '../src/geometry/rounded-box.js';
import { renderer } from './support/gpu.js';
import { maxByteDifference, rect } from './support/pixels.js';

const SIZE = { width: 96, height: 96, background: 'white' };

/** The Gaussian's share below x, by Simpson's rule into a table. */
const below = (() => {
  const step = 1 / 512;
  const density = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  const table = [0];
  for (let x = -6; x < 6; x += step)
    table.push(table.at(-1) + (step / 6) * (density(x) + 4 * density(x + step / 2) + density(x + step)));
  return (x) => table[Math.round((Math.min(Math.max(x, -6), 6) + 6) / step)];
})();

/** The mean of the blur over one pixel, from 3 x 3 points. */
function ideal({ x, y, width, height, radius }, deviation, column, row) {
  let sum = 0;
  for (let i = 0; i < 9; i++) {
    const [px, py] = [column + ((i % 3) + 0.5) / 3, row + (Math.floor(i / 3) + 0.5) / 3];
    const [top, bottom] = [Math.max(y, py - 4 * deviation), Math.min(y + height, py + 4 * deviation)];
    const step = (bottom - top) / 80;
    for (let k = 0; k < 80 && step > 0; k++) {
      const v = top + (k + 0.5) * step;
      const past = Math.max(y + radius - v, v - (y + height - radius), 0);
      const inset = radius - Math.sqrt(radius * radius - past * past);
      const across = below((x + width - inset - px) / deviation) - below((x + inset - px) / deviation);
      sum += across * (below((v + step / 2 - py) / deviation) - below((v - step / 2 - py) / deviation));
    }
  }
  return sum / 9;
}

async function drawn(scene, options) {
  const { data } = await renderer.renderToPixels(scene, { ...SIZE, ...options });
  const { dispatches } = renderer.stats;
  expect(maxByteDifference(data, renderToPixels(scene, { ...SIZE, ...options }).data)).toBeLessThanOrEqual(1);
  return { data, dispatches };
}

/** One batch of plain stages, with both of cover's queues, and so no filter pass. */
const ONE_TRIP = 9;

test.each([
  [50, 30, 0, 3],
  [50, 30, 4, 3],
  [50, 30, 15, 0.5],
  [50, 30, 12, 1.5],
  [60, 60, 30, 2],
  [60, 60, 30, 9],
  [40, 40, 20, 20],
  [6, 6, 3, 4],
  [50, 30, 6.8, 4],
  [13.6, 13.6, 6.8, 4],
  [13.8, 13.8, 6.9, 4],
  [3, 70, 1.5, 1],
  [900, 900, 60, 5],
])(
  'a box of %d x %d with radius %d, blurred by %d, is within 3/255 of the Gaussian',
  async (width, height, radius, deviation) => {
    const box = { x: 20.3, y: 14.6, width, height, radius };
    const scene = new Scene();
    scene
      .group({ filter: `blur(${deviation}px)` })
      .fill(new Path().roundRect(box.x, box.y, width, height, radius), 'black');
    const { data, dispatches } = await drawn(scene);
    expect(dispatches).toBeLessThanOrEqual(ONE_TRIP);
    let worst = 0;
    for (let i = 0; i < 96 * 96; i += 5)
      worst = Math.max(worst, Math.abs(255 - data[4 * i] - 255 * ideal(box, deviation, i % 96, Math.floor(i / 96))));
    expect(worst).toBeLessThanOrEqual(3);
  },
);

const card = new Path().roundRect(25, 28, 44, 32, 7);
const CARDS = {
  'a translucent card': (group) => group.fill(card, '#f808'),
  'a card with content': (group) => [group.fill(card, 'ivory'), group.group().fill(rect(33, 35, 20, 9), '#00f8')],
  'a card with a border': (group) => [group.fill(card, 'ivory'), group.stroke(card, 'teal', { width: 3 })],
  'a faded card': (group) => Object.assign(group, { opacity: 0.6 }).fill(card, 'orange'),
  'a turned card': (group) => Object.assign(group, { transform: [0.9, 0.3, -0.3, 0.9, 20, -10] }).fill(card, 'orange'),
};

test.each(Object.keys(CARDS))('the shadow of %s is that of the filter graph', async (name) => {
  const [closed, general] = ['', 'opacity(1)'].map((more) => {
    const scene = new Scene();
    CARDS[name](scene.group({ filter: `drop-shadow(3px 5px 4px #000c) ${more}` }));
    return scene;
  });
  const [ours, expected] = [await drawn(closed), await drawn(general)];
  expect(ours.dispatches).toBeLessThanOrEqual(ONE_TRIP);
  expect(expected.dispatches).toBeGreaterThan(ONE_TRIP);
  expect(maxByteDifference(ours.data, expected.data)).toBeLessThanOrEqual(3);
});

test('content that reaches past its card casts its own shadow', async () => {
  const scene = new Scene();
  const group = scene.group({ filter: 'drop-shadow(0 20px 1px black)' });
  group.fill(card, 'ivory');
  group.fill(rect(60, 30, 30, 10), 'red');
  expect((await drawn(scene)).data[4 * (55 * 96 + 82)]).toBe(0);
});

test.each([
  '<feGaussianBlur stdDeviation="4"/>',
  '<feDropShadow dx="2" dy="3" stdDeviation="3" color-interpolation-filters="sRGB"/>',
  '<feDropShadow dx="2" dy="3" stdDeviation="3" flood-color="gold"/>',
  '<feGaussianBlur in="SourceAlpha" stdDeviation="3"/><feOffset dy="2"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge>',
])('%s on a box takes the closed form, and is cut to its region', async (primitive) => {
  const file = (more) =>
    `<svg xmlns="http://www.w3.org/2000/svg"><filter id="f">${primitive}${more}</filter><rect x="20" y="30" width="55" height="35" rx="8" fill="teal" filter="url(#f)"/></svg>`;
  const [ours, expected] = [
    await drawn((await loadSvg(file(''))).scene),
    await drawn((await loadSvg(file('<feColorMatrix color-interpolation-filters="sRGB"/>'))).scene),
  ];
  expect(ours.dispatches).toBeLessThanOrEqual(ONE_TRIP);
  expect(maxByteDifference(ours.data, expected.data)).toBeLessThanOrEqual(3);
});

test.each([
  ['M0 0H8V4H0Z', 0],
  ['M4 0A4 4 0 0 1 4 8A4 4 0 0 1 4 0', 4],
  ['M4 0C6.2091 0 8 1.7909 8 4S6.2091 8 4 8S0 6.2091 0 4S1.7909 0 4 0', 4],
  ['M0 0H8V4Z', undefined],
  ['M0 0H8V4H0V0H8V4H0Z', undefined],
  ['M0 0H8V4H0ZM1 1H2V2Z', undefined],
  ['M0 0H8V4H8V0Z', undefined],
  ['M4 0A4 2 0 0 1 4 4A4 2 0 0 1 4 0', undefined],
  ['M0 0H6A2 2 0 0 1 8 2V8H0Z', undefined],
])('the corners of %s have the radius %s', (data, radius) => {
  expect(roundedBoxOf(new Path(data).builder.data)?.radius).toEqual(radius && expect.closeTo(radius, 2));
});
