import { median, ms, printTable, times } from '../report.js';
import { isNear } from '../score.js';
import { BenchBrowser } from './chromium.js';
import type { Sample } from './page.js';
import { pictureOf, timedViews, WARM_UP } from './race.js';

const NAMES = ['Pochoir', 'CanvasKit', 'Canvas2D'];

/** Zooms over shadows, photos and labels. A peer counts if its picture is near Pochoir's, which the tests check. */
export async function compareEffects(rounds: number): Promise<void> {
  const browser = await BenchBrowser.open([]);
  const rows: string[][] = [];
  try {
    for (const scene of ['cards', 'photos', 'labels', 'empty'] as const) {
      const results = [];
      for (const name of NAMES) {
        const page = await browser.newPage();
        await page.evaluate(([peer, which]) => window.bench.openEffects(peer, which), [name, scene] as const);
        const samples: Sample[] = [];
        const frames = timedViews(name === 'Pochoir' ? WARM_UP : 2, 2 * rounds + 1);
        for (const index of frames)
          samples.push(await page.evaluate((frame) => window.bench.frame(frame, false), index));
        const [host, total] = (['host', 'total'] as const).map((part) =>
          median(samples.slice(-2 * rounds - 1).map((sample) => sample[part])),
        );
        results.push({ host, total, picture: await pictureOf(page, `${scene}-${name}`) });
        await page.close();
      }
      const [own, ...others] = results;
      const right = others.filter(({ picture }) => isNear(picture, own.picture));
      const cells = results.map(
        (result) => `${ms(result.total)}${result === own || right.includes(result) ? '' : ' (wrong)'}`,
      );
      rows.push([
        scene,
        own.host.toFixed(2),
        times(Math.min(...right.map(({ total }) => total)) / own.total),
        ...cells,
      ]);
    }
  } finally {
    await browser.close();
  }
  printTable(
    `Zooming over shadows, photos and labels, ms (${browser.adapter})`,
    ['Scene', 'Host', 'Lead', ...NAMES],
    rows,
  );
}
