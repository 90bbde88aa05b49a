// The viewport under real input. Nothing is drawn here, so its renderer only counts frames.
import { expect, test } from 'vitest';
import { eventually, serve } from '../support/browser.js';

const openSite = await serve({
  configFile: false,
  root: 'test/browser/site',
  build: { outDir: '../../../out/viewport-site', emptyOutDir: true },
});

/** Waits for the frame that is due. The first one sizes the viewport, which fits again and reports a resting mouse. */
const settle = (page) =>
  page.evaluate(async () => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  });

/** A canvas of 400 x 300 in the corner of a long page, with two boxes that meet at x = 200. */
async function open(options = {}, pageOptions = {}) {
  const page = await openSite('', { viewport: { width: 600, height: 500 }, ...pageOptions });
  await page.evaluate((options) => {
    document.body.style = 'margin: 0; height: 2000px';
    canvas.style = 'display: block; width: 400px; height: 300px';
    const scene = new Scene();
    for (const [i, id] of ['left', 'right'].entries())
      scene.fill(new Path().rect(100 + 100 * i, 100, 100, 100), 'red', { id });
    window.viewport = new Viewport(canvas, { render() {} }, scene, options);
    window.heard = [];
    for (const type of ['down', 'move', 'up', 'tap'])
      viewport.on(type, ({ shape }) => heard.push(`${type} ${shape?.id}`));
  }, options);
  await settle(page);
  return page;
}

const TOUCH = { hasTouch: true };
const viewOf = (page) => () => page.evaluate(() => viewport.view.map((entry) => Math.round(entry * 100) / 100 + 0));
const heardIn = (page) => page.evaluate(() => heard.splice(0));
const claimShapes = (page) =>
  page.evaluate(() => viewport.on('down', ({ shape, source }) => shape && source.preventDefault()));
const resize = (page, width, height) =>
  page.evaluate((size) => void Object.assign(canvas.style, size), { width: `${width}px`, height: `${height}px` });

/** Each step lists the fingers that are down. */
async function touch(page, ...steps) {
  const session = await page.context().newCDPSession(page);
  for (const [i, fingers] of [...steps, []].entries()) {
    const type =
      fingers.length === 0 ? 'touchEnd' : fingers.length > (steps[i - 1]?.length ?? 0) ? 'touchStart' : 'touchMove';
    await session.send('Input.dispatchTouchEvent', { type, touchPoints: fingers.map(([x, y], id) => ({ id, x, y })) });
  }
}

test('a tap takes the shape under the finger, or else the closest within 8 px', async () => {
  const page = await open({}, TOUCH);
  for (const place of [
    [197, 150],
    [197, 95],
    [203, 95],
    [197, 90],
  ])
    await page.touchscreen.tap(...place);
  expect((await heardIn(page)).filter((line) => line.startsWith('tap'))).toEqual([
    'tap left',
    'tap left',
    'tap right',
    'tap undefined',
  ]);
});

test('a release that never comes ends the press, and hovering does not pan', async () => {
  const page = await open();
  await page.evaluate(() => addEventListener('pointerup', (event) => event.stopPropagation(), { capture: true }));
  await page.mouse.click(150, 150);
  await page.mouse.move(250, 160);
  expect([await viewOf(page)(), await heardIn(page)]).toEqual([
    [1, 0, 0, 1, 0, 0],
    ['move left', 'down left', 'up right', 'move right'],
  ]);
});

test("a notch with Control is a small step, and a trackpad's pinch zooms by its scale, also in Safari's form", async () => {
  const page = await open();
  const scale = () => page.evaluate(() => viewport.scale);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -120);
  await eventually(scale).toBeCloseTo(1.35, 1);
  await page.mouse.wheel(0, 120);
  for (let i = 0; i < 10; i++) await page.mouse.wheel(0, -10 * Math.LN2);
  await eventually(scale).toBeCloseTo(2, 1);
  await page.evaluate(() => {
    viewport.view = [1, 0, 0, 1, 0, 0];
    for (const [type, scale] of [
      ['start', 1],
      ['change', 1.5],
      ['change', 3],
      ['end', 3],
      ['start', 1],
      ['change', 0.5],
    ])
      canvas.dispatchEvent(Object.assign(new Event(`gesture${type}`), { scale, clientX: 100, clientY: 50 }));
  });
  expect(await viewOf(page)()).toEqual([1.5, 0, 0, 1.5, -50, -25]);
});

test('a pinch that starts on two shapes ends the drag, and zooms', async () => {
  const page = await open({}, TOUCH);
  await claimShapes(page);
  await touch(
    page,
    [[150, 150]],
    [
      [150, 150],
      [250, 150],
    ],
    [
      [100, 150],
      [300, 150],
    ],
  );
  expect(await heardIn(page)).toEqual(['down left', 'up left']);
  expect(await viewOf(page)()).toEqual([2, 0, 0, 2, -200, -150].map((entry) => expect.closeTo(entry, -0.3)));
});

test('a resize keeps the middle, also after the canvas was hidden', async () => {
  const page = await open();
  await page.evaluate(() => viewport.zoomBy(2, 0, 0));
  await resize(page, 0, 0);
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
  await resize(page, 500, 200);
  await eventually(viewOf(page)).toEqual([2, 0, 0, 2, 50, -50]);
});

test('a resting mouse is told what the keys or the app have moved under it, and 0 fits again', async () => {
  const page = await open();
  await page.evaluate(() => viewport.fit({ xMin: 0, yMin: 0, xMax: 400, yMax: 300 }, { padding: 0 }));
  await page.mouse.click(170, 150);
  await settle(page);
  await heardIn(page);
  await page.keyboard.press('ArrowRight');
  expect(await heardIn(page)).toEqual(['move right']);
  await page.keyboard.press('0');
  expect([await heardIn(page), await viewOf(page)()]).toEqual([['move left'], [1, 0, 0, 1, 0, 0]]);
  await page.evaluate(() => viewport.panBy(0, 99));
  await eventually(() => heardIn(page)).toEqual(['move undefined']);
});

test('with no panZoom, a finger scrolls the page, unless the app drags a shape with it', async () => {
  const page = await open({ panZoom: false }, TOUCH);
  await claimShapes(page);
  const swipe = (x) => touch(page, ...[190, 160, 130, 100, 70].map((y) => [[x, y]]));
  await swipe(150);
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await swipe(50);
  await eventually(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
  expect(await viewOf(page)()).toEqual([1, 0, 0, 1, 0, 0]);
});

test('the wheel can pan', async () => {
  const page = await open({ wheel: 'pan' });
  await page.mouse.wheel(30, -20);
  await eventually(viewOf(page)).toEqual([1, 0, 0, 1, -30, 20]);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -10);
  await eventually(async () => (await viewOf(page)())[0]).toBe(1.11);
});

test('one axis zooms, while the other goes on filling the canvas', async () => {
  const page = await open({ zoomAxis: 'x' });
  await page.evaluate(() => viewport.fit(undefined, { padding: [0, 0, 100, 0] }));
  expect(await viewOf(page)()).toEqual([2, 0, 0, 2, -200, -200]);
  await page.evaluate(() => viewport.zoomBy(3));
  expect(await viewOf(page)()).toEqual([6, 0, 0, 2, -1000, -200]);
  await resize(page, 500, 400);
  await eventually(viewOf(page)).toEqual([6, 0, 0, 3, -950, -300]);
});

test('pans and zooms stay within the limits, and bad options throw', async () => {
  const page = await open({ limits: { xMin: 0, yMin: 0, xMax: 800, yMax: 300 } });
  const after = async (move) => [await page.evaluate(move), await viewOf(page)()][1];
  expect(await after(() => viewport.fit(undefined, { padding: 0 }))).toEqual([0.5, 0, 0, 0.5, 0, 75]);
  expect(await after(() => viewport.zoomBy(0.1))).toEqual([0.5, 0, 0, 0.5, 0, 75]);
  expect(await after(() => [viewport.zoomBy(4), viewport.panBy(9999, -9999)])).toEqual([2, 0, 0, 2, 0, -300]);
  for (const options of [{ zoomAxis: 'z' }, { wheel: true }, { limits: { xMin: 0 } }])
    await expect(page.evaluate((options) => new Viewport(canvas, {}, new Scene(), options), options)).rejects.toThrow(
      Object.keys(options)[0],
    );
});
