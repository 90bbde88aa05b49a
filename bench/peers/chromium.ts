import { mkdirSync, writeFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { build, type InlineConfig, type PreviewServer, preview } from 'vite';
import { aliases } from '../../aliases.js';
import { vendor } from '../../scripts/vendor.js';
import { launchChromium } from '../browser.js';
import type { Drawing } from '../drawing.js';
import type { PeerName } from './page.js';

const SITE = `${process.cwd()}/out/bench/site`;
/** Without it, Chromium draws Canvas2D on the CPU when the GPU is software. */
const ACCELERATE_CANVAS = ['--ignore-gpu-blocklist', '--enable-gpu-rasterization'];

/** One Chromium on one adapter, and a local server for the peers and the drawings. */
export class BenchBrowser {
  private constructor(
    private readonly server: PreviewServer,
    private readonly browser: Browser,
    readonly adapter: string,
  ) {}

  /** Uses the machine's GPU if Chromium finds one, and else SwiftShader. */
  static async open(drawings: readonly Drawing[]): Promise<BenchBrowser> {
    // Isolation gives pages a finer clock.
    const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
    const config: InlineConfig = {
      configFile: false,
      root: 'bench/peers',
      logLevel: 'error',
      resolve: { alias: aliases },
      plugins: [vendor()],
      build: { outDir: SITE, emptyOutDir: true, target: 'es2022' },
      preview: { host: '127.0.0.1', port: 0, headers },
    };
    await build(config);
    mkdirSync(`${SITE}/drawings`);
    for (const drawing of drawings) writeFileSync(`${SITE}/drawings/${drawing.name}.json`, JSON.stringify(drawing));
    const server = await preview(config);
    for (const kind of ['hardware', 'swiftshader'] as const) {
      const browser = await launchChromium(kind, ACCELERATE_CANVAS);
      const page = await browser.newPage();
      await page.goto(server.resolvedUrls?.local[0] as string);
      const adapter = await page.evaluate(() => window.bench.adapter());
      await page.close();
      if (adapter && (kind === 'swiftshader' || !/swiftshader/i.test(adapter))) {
        return new BenchBrowser(server, browser, `Chromium ${browser.version()}, ${adapter}`);
      }
      await browser.close();
    }
    await server.close();
    throw new Error('Chromium has no WebGPU adapter');
  }

  async newPage(): Promise<Page> {
    const page = await this.browser.newPage();
    await page.goto(this.server.resolvedUrls?.local[0] as string);
    return page;
  }

  async pageFor(peer: PeerName, { name }: Drawing): Promise<Page> {
    const page = await this.newPage();
    await page.evaluate((which) => window.bench.open(which), peer);
    await page.evaluate((url) => window.bench.fetch(url), `drawings/${name}.json`);
    return page;
  }

  async close(): Promise<void> {
    await this.browser.close();
    await this.server.close();
  }
}
