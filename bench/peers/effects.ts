import { median, ms, printTable, times } from '../report.js';
import { BenchBrowser } from './chromium.js';
import type { Sample } from './page.js';
import { isNear, pictureOf } from './race.js';

const NAMES = ['Pochoir', 'CanvasKit', 'Canvas2D'];

/** Zooms over shadows and over photos. A peer counts if its picture is near Pochoir's, which the tests check. */
export async function compareEffects(rounds: number): Promise<void> {
  const browser = await BenchBrowser.open([]);
  const rows: string[][] = [];
  try {
    for (const scene of ['cards', 'photos'] as const) {
      const results = [];
      for (const name of NAMES) {
        const page = await browser.newPage();
        await page.evaluate(([peer, which]) => window.bench.openEffects(peer, which), [name, scene] as const);
        const samples: Sample[] = [];
        for (let i = 0; i < rounds + 2; i++)
          samples.push(await page.evaluate((frame) => window.bench.frame(frame, false), i));
        const [host, total] = (['host', 'total'] as const).map((part) =>
          median(samples.slice(2).map((sample) => sample[part])),
        );
        results.push({ host, total, picture: await pictureOf(page, `${scene}-${name}`) });
        await page.close();
      }
      const [own, ...others] = results;
      const right = others.filter(({ picture }) => isNear(picture, own.picture));
      const cells = results.map(
        (result) => `${ms(result.total)}${result === own || right.includes(result) ? '' : ' (wrong)'}`,
      );
      rows.push([scene, ms(own.host), times(Math.min(...right.map(({ total }) => total)) / own.total), ...cells]);
    }
  } finally {
    await browser.close();
  }
  printTable(`Zooming over shadows and photos, ms (${browser.adapter})`, ['Scene', 'Host', 'Lead', ...NAMES], rows);
}
