// Times the frames of existing libraries on our 2D context and on Chromium's own software one.
import { mkdirSync, writeFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import type { Pixels } from 'pochoir';
import { build, type InlineConfig, preview } from 'vite';
import { launchChromium } from '../browser.js';
import { decodePng } from '../decode-png.js';
import { median, ms, printTable, times } from '../report.js';
import { isNear } from '../score.js';
import { siteOf } from '../site.js';
import type { CaseName } from './cases.js';

export const LIBRARIES: readonly CaseName[] = [
  'Chart.js',
  'ECharts',
  'Konva',
  'pdf.js',
  'lottie-web',
  'lottie-web, mattes',
  'roughjs',
];
export const LIBRARY_SITE: InlineConfig = siteOf('libraries');
/** Without it, the buffers that a library makes for itself would be drawn through SwiftShader. */
export const SOFTWARE_CANVAS = '--disable-accelerated-2d-canvas';
const WARM_UP = 25;

/** What a page's canvas shows. It is also saved under a name. */
export async function shownIn(page: Page, name: string): Promise<Pixels> {
  const png = await page.locator('canvas').first().screenshot();
  mkdirSync('out/bench', { recursive: true });
  writeFileSync(`out/bench/${name.replace(/\W+/g, '-')}.png`, png);
  return decodePng(png);
}

export async function compareLibraries(rounds: number, names: readonly string[] = LIBRARIES): Promise<void> {
  await build(LIBRARY_SITE);
  const [server, browser] = [await preview(LIBRARY_SITE), await launchChromium('swiftshader', [SOFTWARE_CANVAS])];
  const rows: string[][] = [];
  try {
    for (const name of LIBRARIES.filter((known) => names.includes(known))) {
      const pages = [await browser.newPage(), await browser.newPage()];
      const samples: { calls: number; drawing: number }[][] = [[], []];
      for (const [i, page] of pages.entries()) {
        await page.goto(server.resolvedUrls?.local[0] as string);
        await page.evaluate(([which, isOurs]) => window.library.open(which, isOurs), [name, i === 0] as const);
      }
      for (let frame = 0; frame < WARM_UP + 3 * rounds; frame++) {
        for (const [i, page] of pages.entries()) {
          const sample = await page.evaluate((index) => window.library.frame(index), frame);
          if (frame >= WARM_UP) samples[i].push(sample);
        }
      }
      const [ours, theirs] = samples.map((all) => median(all.map(({ calls, drawing }) => calls + drawing)));
      const isRight = isNear(await shownIn(pages[0], `${name}-Pochoir`), await shownIn(pages[1], `${name}-Chromium`));
      const rendering = median(samples[0].map(({ drawing }) => drawing));
      rows.push([name, `${times(ours / theirs)}${isRight ? '' : ' (wrong)'}`, ms(ours), ms(rendering), ms(theirs)]);
      for (const page of pages) await page.close();
    }
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
  printTable(
    `Host time of a library's frame, ms (Chromium ${browser.version()}, SwiftShader)`,
    ['Library', 'Ratio', 'Pochoir', 'Of that, render', "Chromium's software canvas"],
    rows,
  );
}
