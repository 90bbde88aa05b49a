import { mkdirSync, writeFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { build, type PreviewServer, preview } from 'vite';
import { launchChromium } from '../browser.js';
import type { Drawing } from '../drawing.js';
import { siteOf } from '../site.js';
import type { PeerName } from './page.js';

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
    const config = siteOf('peers');
    const folder = `${config.build?.outDir}/drawings`;
    await build(config);
    mkdirSync(folder);
    for (const drawing of drawings) writeFileSync(`${folder}/${drawing.name}.json`, JSON.stringify(drawing));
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
