import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodePng } from '../../bench/decode-png.js';
import { lottieFile } from '../../bench/libraries/lottie-file.js';
import { encodePng } from '../../src/node/index.js';
import { countNear, eventually, keep, look, serve } from '../support/browser.js';

const open = await serve({ configFile: 'examples/vite.config.ts', base: '/any/path/' });
const NIGHT = [31, 36, 48];
const shown = (page, color, tolerance) => async () => countNear(await look(page), color, tolerance);
const row = (page, name) => () =>
  page
    .locator('tr', { has: page.getByText(name, { exact: true }) })
    .locator('td')
    .last()
    .textContent();

const said = (page) => () => page.locator('output').textContent();
const ready = (page) => page.locator('.loading').waitFor({ state: 'hidden' });
const PHONE = { viewport: { width: 375, height: 720 }, hasTouch: true, isMobile: true };

function isInView(page, selector) {
  return page.locator(selector).evaluate((element) => {
    const { left, top, right, bottom, width } = element.getBoundingClientRect();
    return width > 0 && left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
  });
}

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
  await eventually(async () => (await look(page)).data.filter((value) => value < 200).length).toBeGreaterThan(50_000);
  await keep(page, 'index');
  expect(await page.locator('#sample').textContent()).toContain('new Viewport(');
  expect(await page.locator('.cards a').count()).toBe(11);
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
  const scale = (height - 32) / 610;
  await page.mouse.move(x + width / 2 + (150 - 487.5) * scale, y + height / 2 + (277 - 305) * scale);
  await eventually(() => page.locator('output').textContent()).toBe('Nye, Nevada');
  await keep(page, 'map');
  const seamless = await redSum();
  await page.getByLabel('Seamless').uncheck();
  await eventually(redSum).toBeLessThan(0.99 * seamless);
  await keep(page, 'map-with-seams');
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.wheel(0, -700);
  await eventually(land).toBeGreaterThan(0.95 * width * height);
  for (let i = 0; i < 2; i++) await drag(page, [0.5, 0.05], [0.5, 0.95]);
  await eventually(land).toBeLessThan(0.7 * width * height);
});

test('the viewer opens a dropped file, and shows warnings and errors as text', async () => {
  const page = await open('viewer/');
  await eventually(() => page.locator('output').textContent()).toMatch(/480 x 300, read in \d+ ms/);
  expect(await page.locator('li').allTextContents()).toEqual([]);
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
  await eventually(shown(page, [0, 255, 0])).toBe(0);
  expect([await said(page)(), await page.locator('li').count()]).toEqual(['', 0]);
  expect(await isInView(page, '[role=alert]')).toBe(true);

  // The same file opens twice, clears the error, and has its text set in the browser's own font.
  const text =
    '<svg viewBox="0 0 60 10"><text y="8" font-size="10" font-family="serif" fill="lime">little</text></svg>';
  for (const _ of [1, 2]) {
    await page.evaluate(() => document.querySelector('output').replaceChildren());
    await page.getByLabel('SVG file').setInputFiles({ name: 'a.svg', mimeType: '', buffer: Buffer.from(text) });
    await eventually(said(page)).toMatch(/^a.svg, 60 x 10/);
    expect(await page.getByLabel('SVG file').inputValue()).toBe('');
  }
  expect(await page.locator('[role=alert]').isVisible()).toBe(false);
  const width = await page.evaluate(
    () =>
      Object.assign(new OffscreenCanvas(1, 1).getContext('2d'), { font: '100px serif' }).measureText('little').width /
      10,
  );
  await page.getByLabel('Show tiles').uncheck();
  await eventually(async () => {
    const { data, width: side } = await look(page);
    const columns = data.reduce(
      (most, value, i) => (i % 4 === 0 && value < 9 ? Math.max(most, (i / 4) % side) : most),
      0,
    );
    return Math.abs(((columns - 16) * 60) / (side - 32) - width);
  }).toBeLessThan(0.5);
});

test("paths and text move around the page's own cube", async () => {
  const page = await open('embed/');
  await ready(page);
  await keep(page, 'embed');
  await eventually(shown(page, [31, 36, 48])).toBeGreaterThan(300_000);
  expect(await shown(page, [255, 255, 255], 0)()).toBeGreaterThan(1000);
  // The cube turns, so this face shows only at times.
  await eventually(shown(page, [190, 61, 44], 14)).toBeGreaterThan(5000);
  const { data } = await look(page);
  await eventually(async () => (await look(page)).data.some((value, i) => value !== data[i])).toBe(true);
});

test('the chart draws its cloud, streams its line, and names the sample under the pointer', async () => {
  const page = await open('chart/');
  await eventually(shown(page, [200, 64, 47], 30)).toBeGreaterThan(500);
  const { data } = await look(page);
  await eventually(async () => (await look(page)).data.some((value, i) => value !== data[i])).toBe(true);
  await page.getByLabel('Stream').uncheck();
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  // Halfway along, the cloud is centred on 50 + 22 sin(50 / 12), which is 31.2.
  await page.mouse.move(x + 40 + (width - 60) / 2, y + height - 32 - 0.312 * (height - 48));
  await eventually(said(page)).toMatch(/^(29|3[0-2])\.\d at (49|50)\.\d s$/);
  await keep(page, 'chart');
  const tooltip = page.getByRole('tooltip');
  // At 99.7 s, the cloud is centred on 69.8.
  await page.mouse.move(x + width - 23, y + height - 32 - 0.698 * (height - 48));
  await eventually(said(page)).toMatch(/at (99|100)\.\d s$/);
  const box = await tooltip.boundingBox();
  expect(box.x + box.width).toBeLessThanOrEqual(x + width + 0.5);
  await page.mouse.move(x + width / 2, y - 20);
  await tooltip.waitFor({ state: 'hidden' });

  await drag(page, [0.75, 0.5], [0.5, 0.5]);
  await page.mouse.move(x + 40 + (width - 60) / 2, y + height / 2);
  await eventually(said(page)).toMatch(/at 7[5-7]\.\d s$/);
  await page.mouse.wheel(0, -1000);
  await page.mouse.move(x + width - 40, y + height / 2 - 50);
  await eventually(said(page)).toMatch(/at 8[23]\.\d s$/);
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await keep(page, 'chart-zoomed');
  await page.setViewportSize({ width: 1170, height: 700 });
  await tooltip.waitFor({ state: 'hidden' });
});

test('the graph settles, pans and zooms by key, and names the node under the pointer', async () => {
  const page = await open('graph/');
  const red = shown(page, [200, 64, 47], 40);
  await eventually(red).toBeGreaterThan(2000);
  await keep(page, 'graph');
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  let step = 0;
  await eventually(async () => {
    await page.mouse.move(x + width / 2 + 9 * step++, y + height / 2);
    return said(page)();
  }).toMatch(/^Node \d+ has (1 link|([2-9]|\d\d+) links)$/);
  await page.locator('canvas').focus();
  for (let i = 0; i < 7; i++) await page.keyboard.press('+');
  await keep(page, 'graph-zoomed');
  await page.keyboard.press('0');
  for (let i = 0; i < 20; i++) await page.keyboard.press('ArrowLeft');
  await eventually(red).toBe(0);
});

test('the editor drags, reorders, combines, edits text, takes files, and saves what it shows', async () => {
  const page = await open('editor/');
  const [BOX, DISC, TEXT] = [
    [36, 86, 107],
    [240, 179, 90],
    [200, 64, 47],
  ];
  await eventually(shown(page, DISC)).toBeGreaterThan(20_000);
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const scale = (height - 32) / 500;
  const at = (left, top) => [x + width / 2 + (left - 400) * scale, y + height / 2 + (top - 250) * scale];
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const area = (color) => async () => (await shown(page, color)()) / scale ** 2;
  const save = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), press(name)]);
    return readFileSync(await download.path());
  };

  const whole = await area(DISC)();
  await page.mouse.click(...at(150, 160));
  await press('To front');
  await eventually(area(DISC)).toBeLessThan(0.8 * whole);
  await page.mouse.move(...at(150, 160));
  await page.mouse.down();
  await page.mouse.move(...at(370, 310), { steps: 2 });
  await page.mouse.up();
  // The box now has its corner on the disc's centre, and takes about a quarter out of it.
  await page.getByLabel('Select many').check();
  await page.mouse.click(...at(300, 240));
  await eventually(said(page)).toBe('2 selected');
  await press('Subtract');
  await eventually(area(BOX)).toBe(0);
  await eventually(async () => (await area(DISC)()) / whole).toBeCloseTo(0.75, 1);
  await press('Shadow');
  await page.getByLabel('Select many').uncheck();

  const letters = await area(TEXT)();
  await page.mouse.click(...at(500, 140));
  await page.getByLabel('Text', { exact: true }).fill('<b>Edit me</b>');
  await eventually(area(TEXT)).toBeGreaterThan(1.2 * letters);
  const picker = page.getByLabel('Photo or SVG file');
  await picker.setInputFiles({
    name: 'a.svg',
    mimeType: '',
    buffer: Buffer.from('<svg viewBox="0 0 4 1"><rect width="4" height="1" fill="lime"/></svg>'),
  });
  await eventually(area([0, 255, 0])).toBeGreaterThan(13_000);
  const photo = encodePng({
    width: 8,
    height: 1,
    data: Uint8Array.from({ length: 32 }, (_, i) => (i % 4 > 1 ? 255 : 0)),
  });
  await picker.setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer: Buffer.from(photo) });
  await eventually(area([0, 0, 255])).toBeGreaterThan(6000);
  await keep(page, 'editor');

  const svg = String(await save('Save SVG'));
  for (const part of ['filter:drop-shadow', 'aria-label="&#60;b&#62;Edit me', '<image']) expect(svg).toContain(part);
  expect(countNear(await decodePng(await save('Save PNG')), [0, 0, 255], 0)).toBe(240 * 30);
});

test('the editor shows what it adds, loses nothing by mistake, and undoes every edit', async () => {
  const page = await open('editor/');
  await ready(page);
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const scale = (height - 32) / 500;
  const click = (left, top) =>
    page.mouse.click(x + width / 2 + (left - 400) * scale, y + height / 2 + (top - 250) * scale);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  // Chromium allows only a few downloads in a row.
  await page.evaluate(() => {
    HTMLAnchorElement.prototype.click = function () {
      window.savedUrl = this.href;
    };
  });
  const saved = async () => {
    await press('Save SVG');
    return page.evaluate(async () => (await fetch(savedUrl)).text());
  };
  const order = (svg) => svg.match(/#24566b|#f0b35a|aria-label/g).join(' ');
  const states = [await saved()];
  const step = async (edit) => {
    await edit();
    states.push(await saved());
    expect(states.at(-1)).not.toBe(states.at(-2));
    return states.at(-1);
  };

  await page.getByLabel('Select many').check();
  for (const place of [
    [500, 140],
    [400, 330],
  ])
    await click(...place);
  expect(order(await step(() => press('To back')))).toBe('#f0b35a aria-label #24566b');
  await press('Intersect');
  await eventually(() => page.getByRole('alert').textContent()).toMatch(/Nothing would be left/);
  expect([await isInView(page, '[role=alert]'), await saved()]).toEqual([true, states.at(-1)]);
  expect(await page.locator('[role=alert]').isVisible()).toBe(false);
  await step(() => press('Shadow'));
  const united = await step(() => press('Unite'));
  expect([order(united), united.includes('drop-shadow')]).toEqual(['#f0b35a #24566b', true]);
  await step(() => page.keyboard.press('Delete'));
  await page.getByLabel('Select many').uncheck();

  await step(() => press('Text'));
  expect(await said(page)()).toBe('1 selected');
  const field = page.getByLabel('Text', { exact: true });
  const typed = await step(() => field.fill('Dvořák Łódź 東京'));
  // Inter's files give the Latin letters, and the browser sets the rest.
  expect(typed.match(/(?<=<text[^>]*>)[^<]*/g)).toEqual(['東京']);
  await keep(page, 'editor-letters');
  expect(await step(() => field.fill(''))).not.toContain('aria-label');
  await step(() => press('Box'));
  const boxes = await step(() => press('Box'));
  expect(new Set(boxes.match(/matrix\([^)]*\)|translate\([^)]*\)/g)).size).toBe(3);

  for (const state of states.toReversed().slice(1)) {
    await page.keyboard.press('Control+z');
    expect(await saved()).toBe(state);
  }
  await page.keyboard.press('Control+Shift+Z');
  expect(await saved()).toBe(states[1]);
});

test('the map names the county under a finger, and the one in its middle for the keyboard', async () => {
  const page = await open('map/', { ...PHONE, viewport: { width: 390, height: 720 } });
  await ready(page);
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  // The atlas has the middle of San Bernardino County near (138, 349) of its 975 x 610.
  const scale = (width - 32) / 975;
  await page.touchscreen.tap(x + width / 2 + (138 - 487.5) * scale, y + height / 2 + (349 - 305) * scale);
  await eventually(said(page)).toBe('San Bernardino, California');
  await page.getByLabel('Seamless').focus();
  await page.keyboard.press('Tab');
  await eventually(said(page)).toMatch(/^\w+, Kansas$/);
  await page.keyboard.press('ArrowLeft');
  await eventually(said(page)).toMatch(/, Colorado$/);
  for (let i = 0; i < 9; i++) await page.keyboard.press('+');
  await page.getByRole('application', { name: /map of the counties/ }).waitFor();
  await eventually(shown(page, NIGHT, 30)).toBeLessThan(5000);
  await keep(page, 'map-counties');
});

test('a PDF zooms sharply with no redraw, and a Lottie file plays', async () => {
  const page = await open('documents/');
  await eventually(said(page)).toBe('sample.pdf, 1 page');
  await eventually(shown(page, [36, 86, 107])).toBeGreaterThan(20_000);
  await keep(page, 'documents');
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const scale = (height - 32) / 600;
  // The smallest line of print starts at (40, 363) of the page's 800 x 600.
  await page.mouse.move(x + width / 2 + (42 - 400) * scale, y + 16 + 357.3 * scale);
  await page.mouse.wheel(0, -2000);
  await eventually(shown(page, [36, 86, 107])).toBe(0);
  const [dark, paper] = [await shown(page, NIGHT)(), await shown(page, [255, 255, 255])()];
  // Enlarged pixels would leave more of the picture grey than dark.
  expect(width * height - dark - paper).toBeLessThan(dark);
  await keep(page, 'documents-zoomed');

  const picker = page.getByLabel('PDF or Lottie file');
  await picker.setInputFiles({ name: 'a.txt', mimeType: '', buffer: Buffer.from('Hello') });
  await eventually(() => page.getByRole('alert').textContent()).toMatch(/neither a PDF/);
  await picker.setInputFiles({
    name: 'a.json',
    mimeType: '',
    buffer: Buffer.from(JSON.stringify(lottieFile(800, 600, 1))),
  });
  await eventually(said(page)).toBe('a.json');
  await eventually(async () => new Set((await look(page)).data).size).toBeGreaterThan(200);
  const { data } = await look(page);
  await eventually(async () => (await look(page)).data.some((value, i) => value !== data[i])).toBe(true);
});

test('the benchmark gives a table to copy', async () => {
  const page = await open('benchmark/');
  await page.getByRole('button', { name: 'Run' }).click();
  await eventually(said(page)).toBe('Done');
  expect((await page.locator('textarea').inputValue()).match(/\| [\d.]+ \| [\d.]+ \| [\d.]+x \|/g)).toHaveLength(6);
  expect((await page.locator('textarea').inputValue()).match(/\| Right: within [012]\/255/g)).toHaveLength(14);
  expect(await page.locator('#checks').innerText()).toMatch(/Adapter\s+google swiftshader/);
  await keep(page, 'benchmark');
});

test.each([
  '',
  'map',
  'chart',
  'editor',
  'graph',
  'viewer',
  'documents',
  'loupe',
  'embed',
  'benchmark',
  'kernel',
  'clippers',
])('the page "%s" fits a phone', async (name) => {
  const page = await open(name && `${name}/`, PHONE);
  if (name !== 'benchmark') expect(await page.locator('.loading').isVisible()).toBe(true);
  await ready(page);
  if (name === 'editor') await page.locator('canvas').scrollIntoViewIfNeeded();
  if (name !== 'benchmark')
    await eventually(async () => new Set((await look(page, 'canvas >> nth=0')).data).size).toBeGreaterThan(60);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  await keep(page, `phone-${name || 'index'}`);
});

test('two fingers zoom the viewer by how far they spread', async () => {
  const page = await open('viewer/', PHONE);
  const sun = shown(page, [255, 243, 214], 2);
  await eventually(sun).toBeGreaterThan(1000);
  const before = await sun();
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const session = await page.context().newCDPSession(page);
  const fingers = (gap) => [-gap, gap].map((offset, id) => ({ id, x: x + width / 2 + offset, y: y + height / 2 }));
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(40) });
  for (const gap of [60, 80])
    await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(gap) });
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await eventually(async () => Math.sqrt((await sun()) / before)).toBeCloseTo(2, 0.6);
});
