import { mkdirSync } from 'node:fs';
import { build, preview } from 'vite';
import { afterAll, afterEach, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../bench/browser.js';
import { decodePng } from '../../bench/decode-png.js';

const browser = await launchChromium('swiftshader', ['--font-render-hinting=none', '--disable-lcd-text']);
const problems = [];
const pages = [];
afterAll(() => browser.close());
// WebGPU's validation errors arrive as console warnings.
afterEach(async () => {
  for (const page of pages.splice(0)) await page.close();
  expect(problems.splice(0)).toEqual([]);
});

/** Builds a site and serves it on this machine. Returns a function that opens one of its pages. */
export async function serve(config) {
  const full = { logLevel: 'error', preview: { host: '127.0.0.1', port: 0 }, ...config };
  await build(full);
  const server = await preview(full);
  afterAll(() => server.close());
  return async (path, { before, flags, ...options } = {}) => {
    const own = flags && (await launchChromium('swiftshader', flags));
    if (own) onTestFinished(() => own.close());
    const page = await (own ?? browser).newPage({ viewport: { width: 1180, height: 860 }, ...options });
    pages.push(page);
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()));
    await page.addInitScript(() => addEventListener('error', ({ message }) => console.error(message)));
    if (before) await page.addInitScript(before);
    await page.goto(server.resolvedUrls.local[0] + path);
    return page;
  };
}

/** Lets pass the console's complaints about a fault that the test has caused. */
export function forgive(pattern) {
  problems.splice(0, Infinity, ...problems.filter((problem) => !pattern.test(problem)));
}

/** What an element shows on screen. */
export async function look(page, selector = 'canvas') {
  return decodePng(await page.screenshot({ clip: await page.locator(selector).boundingBox(), scale: 'device' }));
}

/** Keeps a screenshot in out/screenshots, for people to look at. */
export function keep(page, name) {
  mkdirSync('out/screenshots', { recursive: true });
  return page.screenshot({ path: `out/screenshots/${name}.png` });
}

/** How many pixels are near a colour. */
export function countNear({ data }, color, tolerance = 6) {
  let count = 0;
  for (let i = 0; i < data.length; i += 4)
    if (color.every((value, channel) => Math.abs(data[i + channel] - value) <= tolerance)) count++;
  return count;
}

export const eventually = (read) => expect.poll(read, { timeout: 120_000, interval: 200 });
