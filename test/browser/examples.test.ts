import { expect, test } from 'vitest';
import { countNear, eventually, keep, look, serve } from '../support/browser.js';

const open = await serve({ configFile: 'examples/vite.config.ts' });
const NIGHT = [31, 36, 48];
const shown = (page, color, tolerance) => async () => countNear(await look(page), color, tolerance);
const row = (page, name) => () =>
  page
    .locator('tr', { has: page.getByText(name, { exact: true }) })
    .locator('td')
    .last()
    .textContent();

/** Drags between two places on the canvas, given as shares of its sides. */
async function drag(page, from, to) {
  const { x, y, width, height } = await page.locator('canvas').first().boundingBox();
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 2 });
  await page.mouse.up();
}

test('the front page leads to the examples', async () => {
  const page = await open('');
  await keep(page, 'index');
  expect(await page.locator('.cards a').count()).toBe(6);
  await page.getByRole('link', { name: 'Loupe', exact: true }).click();
  await eventually(() => page.locator('[aria-current]').textContent()).toBe('Loupe');
});

test('the kernel follows a dragged segment, and shades the area that it reports', async () => {
  const page = await open('kernel/');
  await eventually(row(page, 'Area')).toBe('0.5000');
  await eventually(shown(page, [240, 179, 90])).toBeGreaterThan(5000);
  await keep(page, 'kernel');
  await drag(page, [0.27, 0.9], [0, 0.6]);
  await drag(page, [0.73, 0.1], [0.99, 0.6]);
  await eventually(row(page, 'Area')).toBe('0.2000');
  await eventually(async () => (await shown(page, [240, 179, 90])()) / (620 / 3) ** 2).toBeCloseTo(0.19, 1);
});

test('the clippers show region codes and ends', async () => {
  const page = await open('clippers/');
  await eventually(row(page, 'Region codes')).toBe('1010 and 0000');
  expect(await row(page, 'Cohen-Sutherland')()).toBe('0.000, 0.200 to 0.600, 0.600');
  expect(await row(page, 'MSF')()).toBe('0.000, 0.200 to 1.000, 0.867');
  await eventually(shown(page, [140, 197, 189])).toBeGreaterThan(500);
  await keep(page, 'clippers');
  await drag(page, [0.53, 0.47], [0.1, 0.1]);
  await eventually(row(page, 'LSA')).toBe('outside');
});

test('the loupe shows a seam in Canvas2D and none in Pochoir', async () => {
  const page = await open('loupe/');
  const values = async (id) => (await page.locator(`#${id} span`).allTextContents()).map(Number);
  await eventually(() => values('our-values')).toEqual(Array(49).fill(255));
  expect(Math.min(...(await values('their-values')))).toBeLessThan(230);
  await eventually(async () => countNear(await look(page, '#ours'), NIGHT)).toBeGreaterThan(10_000);
  await keep(page, 'loupe');
  const { x, y, width } = await page.locator('#ours').boundingBox();
  await page.mouse.move(x + (37.5 * width) / 64, y + (15.5 * width) / 64);
  await eventually(async () => (await values('our-values')).slice(0, 7)).toEqual([0, 0, 0, 128, 255, 255, 255]);
});

test('the map hovers, switches its seams, zooms and pans', async () => {
  const page = await open('map/');
  const land = async () => {
    const pixels = await look(page);
    return countNear(pixels, [255], 255) - countNear(pixels, NIGHT) - countNear(pixels, [255, 255, 255]);
  };
  const redSum = async () => (await look(page)).data.reduce((sum, value, i) => (i % 4 ? sum : sum + value), 0);
  await eventually(land).toBeGreaterThan(250_000);
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  // The atlas has the middle of Nye County, Nevada, near (150, 277) of its 975 x 610.
  const scale = (0.94 * height) / 610;
  await page.mouse.move(x + width / 2 + (150 - 487.5) * scale, y + height / 2 + (277 - 305) * scale);
  await eventually(() => page.locator('output').textContent()).toBe('Nye');
  await keep(page, 'map');
  const seamless = await redSum();
  await page.getByLabel('Seamless').uncheck();
  await eventually(redSum).toBeLessThan(0.99 * seamless);
  await keep(page, 'map-with-seams');
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.wheel(0, -700);
  await eventually(land).toBeGreaterThan(0.97 * width * height);
  for (let i = 0; i < 2; i++) await drag(page, [0.5, 0.05], [0.5, 0.95]);
  await eventually(land).toBeLessThan(0.7 * width * height);
});

test('the viewer opens a dropped file, and shows warnings and errors as text', async () => {
  const page = await open('viewer/');
  await eventually(() => page.locator('output').textContent()).toMatch(/\d+ shapes, \d+ segments, [\d.]+ ms/);
  expect(await page.locator('li').allTextContents()).toEqual([expect.stringMatching(/^line \d+: <text> is not drawn/)]);
  await eventually(shown(page, [36, 86, 107])).toBeGreaterThan(100_000);
  await keep(page, 'viewer');
  const plain = await shown(page, [36, 86, 107])();
  await page.getByLabel('Show tiles').check();
  await eventually(shown(page, [36, 86, 107])).toBeLessThan(0.9 * plain);
  await keep(page, 'viewer-tiles');

  const drop = async (text) => {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'dropped.svg'));
      return transfer;
    }, text);
    await page.dispatchEvent('body', 'drop', { dataTransfer });
  };
  await drop('<svg viewBox="0 0 1 1"><rect width="1" height="1" fill="lime" stroke="&lt;b>bold&lt;/b>"/></svg>');
  await eventually(shown(page, [0, 255, 0])).toBeGreaterThan(300_000);
  expect(await page.locator('li').textContent()).toContain('<b>bold</b>');
  await drop('<svg>');
  await eventually(() => page.getByRole('alert').textContent()).toMatch(/Malformed XML/);
  expect(await shown(page, [0, 255, 0])()).toBeGreaterThan(300_000);
});

test("paths and text move around the page's own cube", async () => {
  const page = await open('embed/');
  await eventually(shown(page, [31, 36, 48])).toBeGreaterThan(300_000);
  expect(await shown(page, [255, 255, 255], 0)()).toBeGreaterThan(1000);
  expect(await shown(page, [190, 61, 44], 14)()).toBeGreaterThan(5000);
  await keep(page, 'embed');
  const { data } = await look(page);
  await eventually(async () => (await look(page)).data.some((value, i) => value !== data[i])).toBe(true);
});
