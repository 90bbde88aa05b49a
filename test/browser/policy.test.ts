// Every browser entry, under a strict content security policy.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createCanvas } from '@napi-rs/canvas';
import { afterAll, expect, test } from 'vitest';
import { launchChromium } from '../../bench/browser.js';
import { fontBytes } from '../support/fonts.js';

const canvas = createCanvas(8, 8);
Object.assign(canvas.getContext('2d'), { fillStyle: 'lime' }).fillRect(0, 0, 8, 8);
const FORMATS = ['png', 'jpeg', 'gif', 'webp'];

/** Runs as the page's own script, since code that a driver evaluates is not bound by the policy. */
async function useEverything(formats, load) {
  const violations = [];
  addEventListener('securitypolicyviolation', ({ violatedDirective }) => violations.push(violatedDirective));
  const [core, cpu, geometry, svg, text, viewport] = await Promise.all(
    ['index', 'cpu', 'geometry', 'svg', 'text', 'viewport'].map(load),
  );
  const bytesOf = async (name) => new Uint8Array(await (await fetch(name)).arrayBuffer());
  const renderer = await core.createRenderer();
  const size = { width: 8, height: 8 };
  const uses = {
    async viewport() {
      const scene = new core.Scene();
      scene.fill(geometry.outlineStroke(new core.Path('M0 4H8'), { width: 8 }), 'lime');
      new viewport.Viewport(document.querySelector('canvas'), renderer, scene).destroy();
      return [cpu.renderToPixels(scene, size), await renderer.renderToPixels(scene, size)].every(
        ({ data }) => data[1] === 255,
      );
    },
  };
  for (const name of ['latin', 'woff', 'sans'])
    uses[name] = async () =>
      new text.Text('Text', { font: await text.loadFont(await bytesOf(`font/${name}`)) }).metrics.width > 20;
  for (const format of formats)
    uses[format] = async () => {
      const source = `<svg><style>image { filter: blur(0.1px) }</style><image href="image/${format}" width="8" height="8"/></svg>`;
      const { scene, warnings } = await svg.loadSvg(source, { resolve: bytesOf });
      return warnings[0] ?? (await renderer.renderToPixels(scene, size)).data[145] > 240;
    };
  const results = {};
  for (const [name, use] of Object.entries(uses)) results[name] = await use().catch(({ message }) => message);
  document.title = JSON.stringify({ results, violations: [...new Set(violations)] });
}

const server = createServer(async ({ url }, response) => {
  const { pathname, searchParams } = new URL(url, 'http://localhost');
  const [, kind, name] = pathname.split('/');
  response.setHeader(
    'content-security-policy',
    `default-src 'self'; script-src 'self' ${searchParams.get('allow') ?? ''}`,
  );
  response.setHeader('content-type', pathname.endsWith('.js') ? 'text/javascript' : 'text/html');
  if (kind === 'dist') response.end(readFileSync(`.${pathname}`));
  else if (kind === 'font') response.end(fontBytes(name));
  else if (kind === 'image') response.end(await canvas.encode(name));
  else if (kind === 'main.js')
    response.end(`(${useEverything})(${JSON.stringify(FORMATS)}, (name) => import('/dist/browser/' + name + '.js'))`);
  else response.end('<canvas></canvas><script type="module" src="main.js"></script>');
});
await new Promise((done) => server.listen(0, '127.0.0.1', done));
const browser = await launchChromium('swiftshader');
afterAll(() => Promise.all([browser.close(), server.close()]));

async function run(allow) {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/?allow=${allow}`);
  await expect.poll(() => page.title(), { timeout: 120_000 }).toMatch(/results/);
  return JSON.parse(await page.title());
}

const WITHOUT_WASM = { viewport: true, png: true, jpeg: true, gif: true, webp: true };

test("everything works with 'wasm-unsafe-eval'", async () => {
  expect(await run("'wasm-unsafe-eval'")).toEqual({
    results: { ...WITHOUT_WASM, latin: true, woff: true, sans: true },
    violations: [],
  });
});

test('without it, fonts say what is missing', async () => {
  const named = expect.stringMatching(/needs WebAssembly: add 'wasm-unsafe-eval'/);
  expect((await run('')).results).toEqual({ ...WITHOUT_WASM, latin: named, woff: named, sans: named });
});
