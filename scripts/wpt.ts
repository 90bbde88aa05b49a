// Runs web-platform-tests' html/canvas/offscreen on `pochoir/canvas`, and on Chromium's own context to tell which tests are sound.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, DOMMatrix, ImageData, loadImage, Path2D, registerFont } from 'pochoir/canvas';
import { launchChromium } from '../bench/browser.js';
import { type Host, runTest } from './wpt-harness.js';

const [root, filter = ''] = process.argv.slice(2);
if (!root) {
  console.error('Usage: npm run wpt -- <a checkout of web-platform-tests> [part of a name]');
  process.exit(2);
}
const folder = join(root, 'html/canvas/offscreen');
const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.worker.js') && !/^manual|size\.large/.test(name) && name.includes(filter))
  .sort();
const helpers = readFileSync(join(root, 'html/canvas/resources/canvas-tests.js'), 'utf8');
const sources = names.map((name) => `${helpers}\n${readFileSync(join(folder, name), 'utf8')}`);
const read = (url: string): Uint8Array<ArrayBuffer> => new Uint8Array(readFileSync(join(root, url)));

async function inNode(): Promise<string[]> {
  const host: Host = {
    globals: {
      OffscreenCanvas: function OffscreenCanvas(width: number, height: number) {
        return createCanvas(width, height);
      },
      ImageData,
      Path2D,
      DOMMatrix,
    },
    read: async (url) => new Blob([read(url)]),
    decode: (blob) => (blob instanceof Blob ? loadImage(blob) : Promise.reject(new TypeError('Expected a Blob'))),
    addFont: (family, url) => registerFont(read(url), { family }),
    onRejection(listener) {
      process.on('unhandledRejection', listener);
      return () => process.off('unhandledRejection', listener);
    },
  };
  const faults: string[] = [];
  for (const source of sources) faults.push(await runTest(source, host));
  return faults;
}

async function inChromium(): Promise<string[]> {
  const browser = await launchChromium('swiftshader');
  const page = await browser.newPage();
  await page.exposeFunction('read', (url: string) => [...read(url)]);
  // Only a script of the page's own reports its rejections.
  await page.addScriptTag({ content: `const runTest = ${runTest}; const host = (${browserHost})();` });
  const faults: string[] = [];
  for (const source of sources) faults.push(await page.evaluate(`runTest(${JSON.stringify(source)}, host)`));
  await browser.close();
  return faults;
}

/** This runs in the page. */
function browserHost(): Host {
  const bytesOf = async (url: string): Promise<Uint8Array<ArrayBuffer>> =>
    Uint8Array.from(await Reflect.get(window, 'read')(url));
  return {
    globals: {},
    read: async (url) => new Blob([await bytesOf(url)]),
    decode: (blob) => createImageBitmap(blob),
    addFont: async (family, url) => document.fonts.add(await new FontFace(family, await bytesOf(url)).load()),
    onRejection(listener) {
      const hear = ({ reason }: PromiseRejectionEvent): void => listener(reason);
      addEventListener('unhandledrejection', hear);
      return () => removeEventListener('unhandledrejection', hear);
    },
  };
}

const [ours, theirs] = [await inNode(), await inChromium()];
const sound = names.map((_, i) => i).filter((i) => !theirs[i]);
const failed = sound.filter((i) => ours[i]);
for (const i of failed) console.log(`${names[i]}: ${ours[i]}`);
console.log(
  `Of ${names.length} tests, Chromium passes ${sound.length}. Pochoir passes ${sound.length - failed.length} of those.`,
);
